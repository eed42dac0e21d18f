using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using QuadDsl.Generators.Common;
using QuadDsl.Generators.Declarations;
using QuadDsl.Generators.Diagnostics;

namespace QuadDsl.Generators.Reading;

/// <summary>Gathers a declaration from all the parts of a type.</summary>
internal static class TargetReader
{
    private static readonly Dictionary<string, AttributeKind> KindsByName = AttributeText.Kinds.ToDictionary(kind => $"{kind}Attribute");

    /// <summary>Reads the type, unless its first attribute is of another kind or on another part.</summary>
    public static Target? Read(GeneratorAttributeSyntaxContext found, AttributeKind kind, CancellationToken cancellation)
    {
        // The compiler itself reports the attributes on anything but a class.
        if (found.TargetSymbol is not INamedTypeSymbol { TypeKind: TypeKind.Class } type)
        {
            return null;
        }

        var attributes = AttributesOf(type, cancellation);
        if (attributes.Count == 0 || attributes[0].Kind != kind || attributes[0].Part != found.TargetNode)
        {
            return null;
        }

        var compilation = found.SemanticModel.Compilation;
        var texts = new ValueList<AttributeText>(attributes.Select((attribute, i) => new AttributeText(attribute.Kind, attribute.Text, i)));
        var mistakes = new ValueList<Mistake>(ShapeReader.Mistakes(type, cancellation));
        var shape = ShapeReader.Read(type, canExtend: mistakes.Count == 0, compilation, cancellation);
        var inputs = new ValueList<Input>(InputReader.Read(type, texts, compilation, cancellation));
        return new Target(
            new SpaceDeclaration(shape, texts, inputs, mistakes),
            ((TypeDeclarationSyntax)found.TargetNode).Identifier.GetLocation(),
            new ValueList<SyntaxNode>(attributes.Select(attribute => attribute.Argument)));
    }

    private static List<AppliedAttribute> AttributesOf(INamedTypeSymbol type, CancellationToken cancellation)
    {
        var attributes = new List<AppliedAttribute>();
        foreach (var data in type.GetAttributes())
        {
            var kind = KindOf(data.AttributeClass);
            if (kind is not null && data.ApplicationSyntaxReference?.GetSyntax(cancellation) is AttributeSyntax syntax)
            {
                attributes.Add(new AppliedAttribute(kind.Value, data, syntax));
            }
        }

        // Parts are taken by file name, since the order of files differs between builds.
        return [.. attributes.OrderBy(attribute => attribute.Path, StringComparer.Ordinal)];
    }

    private static AttributeKind? KindOf(INamedTypeSymbol? attribute)
    {
        var space = attribute?.ContainingSymbol as INamespaceSymbol;
        if (space is not { Name: "QuadDsl", ContainingNamespace.IsGlobalNamespace: true })
        {
            return null;
        }

        return KindsByName.TryGetValue(attribute!.Name, out var kind) ? kind : null;
    }

    /// <summary>One of QuadDsl's attributes, where the user wrote it.</summary>
    private sealed record AppliedAttribute(AttributeKind Kind, AttributeData Data, AttributeSyntax Syntax)
    {
        public string Path => Syntax.SyntaxTree.FilePath.Replace('\\', '/');

        /// <summary>The part of the type that has the list with this attribute.</summary>
        public SyntaxNode? Part => Syntax.Parent?.Parent;

        /// <summary>The argument; the whole attribute if it has none.</summary>
        public SyntaxNode Argument => (SyntaxNode?)Syntax.ArgumentList?.Arguments.FirstOrDefault()?.Expression ?? Syntax;

        public string Text => Data.ConstructorArguments is [{ Kind: TypedConstantKind.Primitive, Value: string text }]
            ? text.Replace("\r\n", "\n").Replace('\r', '\n')
            : "";
    }
}
