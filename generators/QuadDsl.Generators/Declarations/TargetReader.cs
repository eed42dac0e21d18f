using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using QuadDsl.Generators.Diagnostics;

namespace QuadDsl.Generators.Declarations;

/// <summary>Gathers a declaration from all the parts of a type.</summary>
internal static class TargetReader
{
    /// <summary>Reads the type, unless its first attribute is of another kind or on another part.</summary>
    public static Target? Read(GeneratorAttributeSyntaxContext found, AttributeKind kind, CancellationToken cancellation)
    {
        // The compiler itself reports the attributes on anything but a class.
        if (found.TargetSymbol is not INamedTypeSymbol { TypeKind: TypeKind.Class } type)
        {
            return null;
        }

        // Parts are taken by file name, since the order of files differs between builds.
        var attributes = type.GetAttributes()
            .Select(data => (Data: data, Kind: KindOf(data.AttributeClass), Syntax: data.ApplicationSyntaxReference?.GetSyntax(cancellation) as AttributeSyntax))
            .Where(attribute => attribute.Kind is not null && attribute.Syntax is not null)
            .OrderBy(attribute => attribute.Syntax!.SyntaxTree.FilePath.Replace('\\', '/'), StringComparer.Ordinal)
            .ToList();
        if (attributes.Count == 0 || attributes[0].Kind != kind || attributes[0].Syntax!.Parent?.Parent != found.TargetNode)
        {
            return null;
        }

        var mistakes = new List<Mistake>();
        var texts = attributes.Select((attribute, i) => new AttributeText(attribute.Kind!.Value, TextOf(attribute.Data), i)).ToList();
        var shape = ShapeReader.Read(type, found.SemanticModel.Compilation, mistakes, cancellation);
        return new(
            new(shape, new(texts), new(InputReader.Read(type, texts, found.SemanticModel.Compilation, cancellation)), new(mistakes)),
            ((TypeDeclarationSyntax)found.TargetNode).Identifier.GetLocation(),
            new(attributes.Select(attribute => (SyntaxNode?)attribute.Syntax!.ArgumentList?.Arguments.FirstOrDefault()?.Expression ?? attribute.Syntax)));
    }

    private static AttributeKind? KindOf(INamedTypeSymbol? attribute) =>
        attribute is { ContainingType: null, ContainingNamespace: { Name: "QuadDsl", ContainingNamespace.IsGlobalNamespace: true } }
            ? AttributeText.Kinds.Cast<AttributeKind?>().FirstOrDefault(kind => attribute.Name == $"{kind}Attribute")
            : null;

    private static string TextOf(AttributeData attribute) =>
        attribute.ConstructorArguments is [{ Kind: TypedConstantKind.Primitive, Value: string text }] ? text.Replace("\r\n", "\n").Replace('\r', '\n') : "";
}
