namespace QuadDsl.Cli.Input;

/// <summary>A line near the start of a file, with the lines after it if a quoted cell runs on.</summary>
/// <param name="Number">Its number, from 1.</param>
/// <param name="Text">Its text, without the line ending.</param>
internal sealed record TextLine(int Number, string Text)
{
    public bool IsComment { get; } = Lines.IsComment(Text);
}

/// <summary>A line with its trimmed cells.</summary>
internal sealed record SplitLine(TextLine Line, string[] Cells)
{
    public int Number => Line.Number;

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int FilledWidth { get; } = Array.FindLastIndex(Cells, cell => cell != "") + 1;
}
