namespace QuadDsl.Cli.Hosting;

/// <summary>How a run ended. Scripts rely on these numbers.</summary>
internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>Anything that the other codes do not cover, such as Ctrl+C or a full disk.</summary>
    public const int Failed = 1;

    /// <summary>A flag, a declaration or a file is at fault.</summary>
    public const int BadInput = 2;

    /// <summary>The problem is valid, but no rule of the kind asked for was found.</summary>
    public const int NoRule = 3;
}
