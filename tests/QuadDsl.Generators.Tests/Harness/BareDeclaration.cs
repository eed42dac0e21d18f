extern alias generator;

using generator::QuadDsl.Generators.Common;
using generator::QuadDsl.Generators.Declarations;
using generator::QuadDsl.Generators.Diagnostics;

namespace QuadDsl.Generators.Tests.Harness;

/// <summary>Declarations that are made without Roslyn, for tests that run the generator's own stages.</summary>
internal static class BareDeclaration
{
    private static readonly TypeShape Shape = new(
        "S.g.cs",
        Namespace: null,
        Headers: new ValueList<string>(["partial class S"]),
        IsRecord: false,
        CanExtend: true,
        TakenNames: new ValueList<string>([]));

    /// <summary>A class <c>S</c> with these attributes and a numeric parameter <c>p</c>.</summary>
    public static SpaceDeclaration Of(params (AttributeKind Kind, string Text)[] attributes) => new(
        Shape,
        new ValueList<AttributeText>(attributes.Select((attribute, i) => new AttributeText(attribute.Kind, attribute.Text, i))),
        new ValueList<Input>([new Input("p", InputKind.Number)]),
        new ValueList<Mistake>([]));
}
