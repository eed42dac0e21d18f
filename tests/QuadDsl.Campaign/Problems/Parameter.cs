namespace QuadDsl.Campaign;

/// <summary>A number that is its name in a declaration's text, and its value in arithmetic.</summary>
internal sealed record Parameter(string Name, double Value)
{
    public static implicit operator double(Parameter parameter) => parameter.Value;

    public override string ToString() => Name;
}
