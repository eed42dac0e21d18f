using QuadDsl.Cli.Hosting;

namespace QuadDsl.Cli;

internal static class Program
{
    private static int Main(string[] args) => PrecompiledContext.TryRun(args) ?? Run(args);

    private static int Run(string[] args)
    {
        using var interruption = new Interruption();
        return Tool.Run(args, Terminal.OfProcess(interruption.Token));
    }
}
