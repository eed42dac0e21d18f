using QuadDsl.Generators.Diagnostics;

namespace QuadDsl.Generators.Declarations;

/// <summary>All that the generator knows of one annotated type. It is compared by value, and holds nothing of Roslyn.</summary>
internal sealed record SpaceDeclaration(TypeShape Type, ValueList<AttributeText> Attributes, ValueList<Input> Inputs, ValueList<Mistake> Mistakes);

/// <summary>What it takes to write another part of a type.</summary>
/// <param name="FileName">The name of the generated file, unique in the compilation.</param>
/// <param name="Namespace">Null for the global namespace.</param>
/// <param name="Headers">Such as <c>partial class Outer&lt;T&gt;</c>, from the outermost type to the annotated one.</param>
/// <param name="IsRecord">Whether the parameters are properties.</param>
/// <param name="CanExtend">Whether another part would compile.</param>
/// <param name="TakenNames">The names that generated members must leave to the user.</param>
internal sealed record TypeShape(string FileName, string? Namespace, ValueList<string> Headers, bool IsRecord, bool CanExtend, ValueList<string> TakenNames);

internal enum AttributeKind
{
    Measure,
    Density,
    Where,
    Let,
    Basis,
    Functional,
    ApproximationWeight,
}

/// <summary>The string of the attribute at a position among its type's, with every line ending made LF.</summary>
internal sealed record AttributeText(AttributeKind Kind, string Text, int Position)
{
    public static readonly AttributeKind[] Kinds = (AttributeKind[])Enum.GetValues(typeof(AttributeKind));
}

internal enum InputKind
{
    Number,
    Text,
    Geometry,
    PointSet,
    Vector,
    Table,
    Rows,

    /// <summary>A parameter or constant of a type that the language cannot use.</summary>
    OtherType,

    /// <summary>A field or property that is not a constant.</summary>
    OtherMember,
}

/// <summary>A name from C#: a parameter of the primary constructor, or a constant with its value as invariant text.</summary>
internal sealed record Input(string Name, InputKind Kind, string? Constant = null);
