using Microsoft.CodeAnalysis;
using QuadDsl.Generators.Common;
using QuadDsl.Generators.Declarations;
using QuadDsl.Generators.Diagnostics;

namespace QuadDsl.Generators.Reading;

/// <summary>A declaration, with the syntax that its diagnostics point into: the type's name and each attribute's argument.</summary>
internal sealed record Target(SpaceDeclaration Declaration, Location Name, ValueList<SyntaxNode> Arguments)
{
    public Diagnostic Locate(Mistake mistake)
    {
        var rule = mistake.Rule;
        var severity = rule.IsWarning ? DiagnosticSeverity.Warning : DiagnosticSeverity.Error;
        var descriptor = new DiagnosticDescriptor(rule.Id, rule.Title, "{0}", "QuadDsl", severity, isEnabledByDefault: true);
        var location = mistake.Span is { } span ? LiteralMap.Locate(Arguments[span.Source.Position], span.Start, span.End) : Name;
        return Diagnostic.Create(descriptor, location, mistake.Message);
    }
}
