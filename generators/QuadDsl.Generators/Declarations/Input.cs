namespace QuadDsl.Generators.Declarations;

/// <summary>The C# type of an input.</summary>
internal enum InputKind
{
    Number,
    Text,
    Geometry,
    PointSet,

    /// <summary><c>double[]</c>.</summary>
    Vector,

    /// <summary><c>double[,]</c>.</summary>
    Table,

    /// <summary><c>double[][]</c>.</summary>
    Rows,

    /// <summary>A parameter or constant of a type that the language cannot use.</summary>
    OtherType,

    /// <summary>A field or property that is not a constant.</summary>
    OtherMember,
}

/// <summary>A name from C#: a parameter of the primary constructor, or a constant with its value as invariant text.</summary>
internal sealed record Input(string Name, InputKind Kind, string? Constant = null)
{
    public bool IsUsable => Kind is not (InputKind.OtherType or InputKind.OtherMember);

    public bool IsUsableParameter => IsUsable && Constant is null;
}
