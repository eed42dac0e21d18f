namespace QuadDsl.Cli.Compiling;

/// <summary>C# to compile.</summary>
/// <param name="Path">The user's file; empty if the code was written from flags.</param>
/// <param name="Code">The C#.</param>
/// <param name="Literals">Where each flag went in the code.</param>
internal sealed record Source(string Path, string Code, IReadOnlyList<Literal> Literals);

/// <summary>A flag's text as a string literal.</summary>
/// <param name="Flag">The flag, such as <c>--basis</c>.</param>
/// <param name="Text">What the user wrote.</param>
/// <param name="Offsets">The position in the code of each character of the text, and of its end.</param>
internal sealed record Literal(string Flag, string Text, int[] Offsets);
