namespace QuadDsl.Cli.Input;

/// <summary>What the user has said about a file of points. What is null is detected.</summary>
internal sealed record TableSettings
{
    /// <summary>The coordinates, each by name or by number from 1.</summary>
    public string[]? Columns { get; init; }

    /// <summary>The column of weights, by name or number, or "none".</summary>
    public string? Weight { get; init; }

    /// <summary>A space stands for any run of spaces and tabs.</summary>
    public char? Separator { get; init; }

    public char? DecimalMark { get; init; }

    /// <summary>The line that names the columns, from 1; 0 if there is none.</summary>
    public int? HeaderLine { get; init; }

    public string? Encoding { get; init; }

    /// <summary>The declared variables: these are the coordinates if the file has columns of these names.</summary>
    public IReadOnlyList<string> Variables { get; init; } = [];

    /// <summary>Names that the declaration uses, which help to tell a header from a title.</summary>
    public IReadOnlyCollection<string> Mentioned { get; init; } = [];

    /// <summary>Whether weights may be negative or complex.</summary>
    public bool IsSigned { get; init; }
}
