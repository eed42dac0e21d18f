namespace QuadDsl.Cli.Tests;

/// <summary>A test of signals or file modes, which Windows lacks.</summary>
internal sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Needs a Unix system." : null;
}
