using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace QuadDsl.Generators.Reading;

/// <summary>A generated member must not collide with one of the user's, nor hide something that their code refers to.</summary>
internal static class TakenNames
{
    private static readonly string[] Generated = ["Basis", "Christoffel", "Dimension", "FunctionCount", "InducedDensity", "Representer"];

    /// <summary>The names of generated members that a type must keep for itself.</summary>
    public static IEnumerable<string> Of(INamedTypeSymbol type, Compilation compilation, CancellationToken cancellation)
    {
        HashSet<string> taken = [type.Name, .. type.TypeParameters.Select(parameter => parameter.Name)];
        foreach (var part in Symbols.Parts(type, cancellation))
        {
            var parameters = part.ParameterList?.Parameters ?? [];
            taken.UnionWith(parameters.Select(parameter => parameter.Identifier.ValueText));

            var outward = Mentions(part).Where(name => RefersOutside(name, type, compilation));
            taken.UnionWith(outward.Select(name => name.Identifier.ValueText));
        }

        return Generated.Where(name => taken.Contains(name) || HasMember(type, name, compilation));
    }

    private static bool HasMember(INamedTypeSymbol type, string name, Compilation compilation) => Symbols.SelfAndBases(type)
        .SelectMany(owner => owner.GetMembers(name))
        .Any(member => compilation.IsSymbolAccessibleWithin(member, type));

    /// <summary>Where the name of a generated member stands in the user's code: not in an attribute, and not after a dot.</summary>
    private static IEnumerable<SimpleNameSyntax> Mentions(TypeDeclarationSyntax part) => part.ChildNodes()
        .SelectMany(child => child.DescendantNodes(node => node is not AttributeSyntax))
        .OfType<SimpleNameSyntax>()
        .Where(name => Generated.Contains(name.Identifier.ValueText))
        .Where(name => (name.Parent as MemberAccessExpressionSyntax)?.Name != name);

    /// <summary>Locals and the members of nested types hide a generated member, so only what is declared outside is at risk.</summary>
    private static bool RefersOutside(SimpleNameSyntax name, INamedTypeSymbol type, Compilation compilation) => compilation
        .GetSemanticModel(name.SyntaxTree)
        .LookupSymbols(name.SpanStart, name: name.Identifier.ValueText)
        .Any(symbol => !Symbols.SelfAndContainers(symbol).Contains(type, SymbolEqualityComparer.Default));
}
