namespace QuadDsl.Generators.Common;

/// <summary>QuadDsl's attributes, by their names without "Attribute".</summary>
internal enum AttributeKind
{
    Measure,
    Density,
    Where,
    Let,
    Basis,
    Functional,
    ApproximationWeight,

    /// <summary>It has no argument, so its text is empty.</summary>
    Normalize,
}

/// <summary>The string of the attribute at a position among its type's, with every line ending made LF.</summary>
internal sealed record AttributeText(AttributeKind Kind, string Text, int Position)
{
    public static readonly AttributeKind[] Kinds = (AttributeKind[])Enum.GetValues(typeof(AttributeKind));
}
