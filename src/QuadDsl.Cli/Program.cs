using QuadDsl.Cli.Hosting;

namespace QuadDsl.Cli;

internal static class Program
{
    private static int Main(string[] args) => PrecompiledContext.TryRun(args) ?? Run(args);

    private static int Run(string[] args)
    {
        var profile = StartupProfile.Start(args);
        using var interruption = new Interruption();
        int code = Tool.Run(args, Terminal.OfProcess(interruption.Token));
        profile?.Finish(succeeded: code == ExitCode.Done);
        return code;
    }
}
