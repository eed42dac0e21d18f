using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using QuadDsl.Generators.Common;
using QuadDsl.Generators.Declarations;
using QuadDsl.Generators.Diagnostics;

namespace QuadDsl.Generators.Reading;

/// <summary>Reads where a type stands, and whether the generator can add to it.</summary>
internal static class ShapeReader
{
    /// <summary>What keeps another part of the type from compiling.</summary>
    public static IEnumerable<Mistake> Mistakes(INamedTypeSymbol type, CancellationToken cancellation)
    {
        var types = FromOutermost(type).OfType<INamedTypeSymbol>().ToList();
        foreach (var each in types)
        {
            if (!Symbols.Parts(each, cancellation).All(part => part.Modifiers.Any(SyntaxKind.PartialKeyword)))
            {
                string message = $"'{each.Name}' must be partial, so that the generator can add to it.";
                yield return new Mistake(Catalogue.NotPartial, null, message);
            }
        }

        if (type.IsStatic)
        {
            yield return new Mistake(Catalogue.UnsupportedType, null, $"'{type.Name}' must not be static: a space is an instance.");
        }
        else if (types[0].IsFileLocal)
        {
            string message = $"'{types[0].Name}' must not be file-local: the generated part is in another file.";
            yield return new Mistake(Catalogue.UnsupportedType, null, message);
        }
    }

    public static TypeShape Read(INamedTypeSymbol type, bool canExtend, Compilation compilation, CancellationToken cancellation)
    {
        var chain = FromOutermost(type);
        string space = string.Join(".", chain.OfType<INamespaceSymbol>().Select(part => Escape(part.Name)));
        return new TypeShape(
            FileName: string.Join(".", chain.Select(FileNamePart)) + ".g.cs",
            Namespace: space.Length > 0 ? space : null,
            Headers: new ValueList<string>(chain.OfType<INamedTypeSymbol>().Select(Header)),
            type.IsRecord,
            canExtend,
            new ValueList<string>(TakenNames.Of(type, compilation, cancellation)));
    }

    private static List<ISymbol> FromOutermost(INamedTypeSymbol type) => [.. Symbols.SelfAndContainers(type).Reverse()];

    private static string Escape(string name)
    {
        // The @ is also for contextual keywords: a type may be called @record or @file.
        bool isKeyword = SyntaxFacts.GetKeywordKind(name) != SyntaxKind.None
            || SyntaxFacts.GetContextualKeywordKind(name) != SyntaxKind.None;
        return isKeyword ? "@" + name : name;
    }

    private static string Header(INamedTypeSymbol type)
    {
        string keyword = type switch
        {
            { TypeKind: TypeKind.Interface } => "interface",
            { IsRecord: true, IsValueType: true } => "record struct",
            { IsRecord: true } => "record class",
            { IsValueType: true } => "struct",
            _ => "class",
        };
        string header = $"partial {keyword} {Escape(type.Name)}";
        var parameters = type.TypeParameters.Select(parameter => Escape(parameter.Name));
        return type.Arity == 0 ? header : $"{header}<{string.Join(", ", parameters)}>";
    }

    private static string FileNamePart(ISymbol symbol)
    {
        string part = symbol.Name;
        if (symbol is INamedTypeSymbol { Arity: > 0 } generic)
        {
            part += "`" + generic.Arity.ToString(CultureInfo.InvariantCulture);
        }

        // Roslyn compares file names without case, so a name with a twin in another case is numbered.
        var siblings = ((INamespaceOrTypeSymbol)symbol.ContainingSymbol).GetMembers().OfType<INamespaceOrTypeSymbol>();
        int earlierTwins = siblings
            .Where(other => string.Equals(other.Name, symbol.Name, StringComparison.OrdinalIgnoreCase))
            .Count(other => string.CompareOrdinal(other.Name, symbol.Name) < 0);
        if (earlierTwins > 0)
        {
            part += "-" + earlierTwins.ToString(CultureInfo.InvariantCulture);
        }

        return part;
    }
}
