using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace QuadDsl.Generators.Reading;

/// <summary>Walks over Roslyn's symbols.</summary>
internal static class Symbols
{
    /// <summary>The declarations of a type, which is partial if it has several.</summary>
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
    public static IEnumerable<ISymbol> SelfAndContainers(ISymbol symbol)
    {
        for (; symbol is not INamespaceSymbol { IsGlobalNamespace: true }; symbol = symbol.ContainingSymbol)
        {
            yield return symbol;
        }
    }
}
