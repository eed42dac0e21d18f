using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using QuadDsl.Generators.Diagnostics;

namespace QuadDsl.Generators.Declarations;

/// <summary>Reads where a type stands, and whether the generator can add to it.</summary>
internal static class ShapeReader
{
    private static readonly string[] MemberNames = ["Basis", "Christoffel", "Dimension", "FunctionCount", "InducedDensity", "Representer"];

    public static TypeShape Read(INamedTypeSymbol type, Compilation compilation, List<Mistake> mistakes, CancellationToken cancellation)
    {
        var chain = Ancestors(type).Reverse().ToList();
        var types = chain.OfType<INamedTypeSymbol>().ToList();
        foreach (var part in types.Where(part => !Parts(part, cancellation).All(syntax => syntax.Modifiers.Any(SyntaxKind.PartialKeyword))))
        {
            mistakes.Add(new(Catalogue.NotPartial, null, $"'{part.Name}' must be partial, so that the generator can add to it."));
        }

        if (type.IsStatic || types[0].IsFileLocal)
        {
            mistakes.Add(new(Catalogue.UnsupportedType, null, type.IsStatic
                ? $"'{type.Name}' must not be static: a space is an instance."
                : $"'{types[0].Name}' must not be file-local: the generated part is in another file."));
        }

        string space = string.Join(".", chain.OfType<INamespaceSymbol>().Select(part => Escape(part.Name)));
        return new(
            FileName(chain),
            space.Length > 0 ? space : null,
            new(types.Select(Header)),
            type.IsRecord,
            mistakes.Count == 0,
            new(TakenNames(type, compilation, cancellation)));
    }

    public static IEnumerable<TypeDeclarationSyntax> Parts(INamedTypeSymbol type, CancellationToken cancellation) =>
        type.DeclaringSyntaxReferences.Select(reference => reference.GetSyntax(cancellation)).OfType<TypeDeclarationSyntax>();

    public static IEnumerable<INamedTypeSymbol> SelfAndBases(INamedTypeSymbol? type)
    {
        for (; type is not null; type = type.BaseType)
        {
            yield return type;
        }
    }

    /// <summary>The symbol itself, then the types and namespaces around it.</summary>
    public static IEnumerable<ISymbol> Ancestors(ISymbol symbol)
    {
        for (; symbol is not INamespaceSymbol { IsGlobalNamespace: true }; symbol = symbol.ContainingSymbol)
        {
            yield return symbol;
        }
    }

    // The @ is also for contextual keywords: a type may be called @record or @file.
    private static string Escape(string name) =>
        SyntaxFacts.GetKeywordKind(name) != SyntaxKind.None || SyntaxFacts.GetContextualKeywordKind(name) != SyntaxKind.None ? "@" + name : name;

    private static string Header(INamedTypeSymbol type)
    {
        string keyword = type.TypeKind == TypeKind.Interface ? "interface" : (type.IsRecord ? "record " : "") + (type.IsValueType ? "struct" : "class");
        string parameters = type.Arity == 0 ? "" : $"<{string.Join(", ", type.TypeParameters.Select(parameter => Escape(parameter.Name)))}>";
        return $"partial {keyword} {Escape(type.Name)}{parameters}";
    }

    /// <summary>Roslyn compares file names without case, so a name with a twin in another case is numbered.</summary>
    private static string FileName(List<ISymbol> chain) => string.Concat(chain.Select(symbol =>
    {
        int twins = ((INamespaceOrTypeSymbol)symbol.ContainingSymbol).GetMembers().OfType<INamespaceOrTypeSymbol>().Count(other =>
            string.Equals(other.Name, symbol.Name, StringComparison.OrdinalIgnoreCase) && string.CompareOrdinal(other.Name, symbol.Name) < 0);
        int arity = (symbol as INamedTypeSymbol)?.Arity ?? 0;
        return symbol.Name + (arity > 0 ? "`" + arity.ToString(CultureInfo.InvariantCulture) : "") + (twins > 0 ? "-" + twins.ToString(CultureInfo.InvariantCulture) : "") + ".";
    })) + "g.cs";

    /// <summary>A generated member must not collide with one of the user's, nor hide something that their code refers to.</summary>
    private static IEnumerable<string> TakenNames(INamedTypeSymbol type, Compilation compilation, CancellationToken cancellation)
    {
        var parts = Parts(type, cancellation).ToList();
        var mentions = parts.SelectMany(part => part.ChildNodes()).SelectMany(child => child.DescendantNodes(node => node is not AttributeSyntax))
            .OfType<SimpleNameSyntax>()
            .Where(name => MemberNames.Contains(name.Identifier.ValueText) && (name.Parent as MemberAccessExpressionSyntax)?.Name != name)
            .Where(name => compilation.GetSemanticModel(name.SyntaxTree).LookupSymbols(name.SpanStart, name: name.Identifier.ValueText).Any(IsOutside))
            .Select(name => name.Identifier.ValueText);
        var own = parts.SelectMany(part => part.ParameterList?.Parameters ?? []).Select(parameter => parameter.Identifier.ValueText)
            .Concat(type.TypeParameters.Select(parameter => parameter.Name))
            .Append(type.Name);
        var taken = new HashSet<string>(own.Concat(mentions));
        return MemberNames.Where(name => taken.Contains(name)
            || SelfAndBases(type).SelectMany(owner => owner.GetMembers(name)).Any(member => compilation.IsSymbolAccessibleWithin(member, type)));

        // Locals and the members of nested types hide a generated member, and not the other way round.
        bool IsOutside(ISymbol symbol) => !Ancestors(symbol).Contains(type, SymbolEqualityComparer.Default);
    }
}
