using System.Runtime.InteropServices;

namespace QuadDsl.Cli.Hosting;

/// <summary>Turns Ctrl+C, and a scheduler's SIGTERM, into cancellation. A second signal ends the process at once.</summary>
internal sealed class Interruption : IDisposable
{
    public const string Message = "Interrupted.";

    /// <summary>How long a command has to wind up. One that is waiting for input never sees the token.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration interrupt;
    private readonly PosixSignalRegistration terminate;

    public Interruption()
    {
        interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle);
        terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle);
    }

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        interrupt.Dispose();
        terminate.Dispose();
    }

    private static void ExitAfter(TimeSpan delay)
    {
        Thread.Sleep(delay);
        Console.Error.WriteLine($"quaddsl: {Message}");
        Environment.Exit(ExitCode.Failed);
    }

    private void Handle(PosixSignalContext signal)
    {
        signal.Cancel = true;
        var delay = source.IsCancellationRequested ? TimeSpan.Zero : Grace;
        var watchdog = new Thread(() => ExitAfter(delay)) { IsBackground = true };
        watchdog.Start();
        source.Cancel();
    }
}
