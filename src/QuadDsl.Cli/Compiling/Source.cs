namespace QuadDsl.Cli.Compiling;

/// <summary>C# to compile.</summary>
/// <param name="Path">The user's file; empty if the code was written from flags.</param>
/// <param name="Code">The C#.</param>
/// <param name="Literals">Where each flag went in the code.</param>
internal sealed record Source(string Path, string Code, IReadOnlyList<FlagLiteral> Literals)
{
    public bool IsFromFlags => Path == "";
}

/// <summary>A flag's text as a string literal.</summary>
/// <param name="Flag">The flag, such as <c>--basis</c>.</param>
/// <param name="Text">What the user wrote.</param>
/// <param name="Offsets">The position in the code of each character of the text, and of its end.</param>
internal sealed record FlagLiteral(string Flag, string Text, int[] Offsets)
{
    /// <summary>Whether a stretch of the code touches the text. One for the whole literal starts at its quote, before the text.</summary>
    public bool Overlaps(int start, int end) => start <= Offsets[^1] && end >= Offsets[0];

    /// <summary>The place in the text that is nearest to a position in the code.</summary>
    public int IndexInText(int position) => Math.Min(Offsets.Count(offset => offset < position), Text.Length);
}
