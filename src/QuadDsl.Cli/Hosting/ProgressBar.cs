using Spectre.Console;

namespace QuadDsl.Cli.Hosting;

/// <summary>
/// Shows progress on standard error until it is disposed. It shows nothing when that is piped, and
/// nothing for a quick job, which so never loads Spectre.Console.
/// </summary>
internal sealed class ProgressBar : IProgress<QuadratureProgress>, IDisposable
{
    private static readonly TimeSpan Delay = TimeSpan.FromSeconds(0.7), Refresh = TimeSpan.FromSeconds(0.1);

    private readonly ManualResetEventSlim finished = new();
    private readonly Lock gate = new();
    private readonly Thread? painter;
    private QuadratureProgress latest;

    public ProgressBar(Terminal terminal, string stage)
    {
        latest = new(stage, 0, 0);
        if (terminal.IsInteractive)
        {
            painter = new Thread(() => PaintIfSlow(terminal.Error)) { IsBackground = true };
            painter.Start();
        }
    }

    public void Report(QuadratureProgress value)
    {
        lock (gate)
        {
            latest = value;
        }
    }

    public void Dispose()
    {
        finished.Set();
        painter?.Join();
        finished.Dispose();
    }

    private void PaintIfSlow(TextWriter error)
    {
        if (!finished.Wait(Delay))
        {
            Paint(error);
        }
    }

    private void Paint(TextWriter error)
    {
        var console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(error), Interactive = InteractionSupport.Yes, Ansi = AnsiSupport.Yes });
        void ShowCursor(object? sender, EventArgs e) => console.Cursor.Show();

        AppDomain.CurrentDomain.ProcessExit += ShowCursor;
        console.Progress().AutoClear(true).AutoRefresh(false)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new ElapsedTimeColumn())
            .Start(context =>
            {
                var task = context.AddTask("…");
                do
                {
                    lock (gate)
                    {
                        string count = latest.Total > 0 ? $" {latest.Done:N0}/{latest.Total:N0}" : latest.Done > 0 ? $" {latest.Done:N0}" : "";
                        task.Description = Markup.Escape(latest.Stage + count);
                        task.IsIndeterminate = latest.Total == 0;
                        task.Value = 100.0 * latest.Done / Math.Max(latest.Total, latest.Done + 1);
                    }

                    context.Refresh();
                }
                while (!finished.Wait(Refresh));
            });
        AppDomain.CurrentDomain.ProcessExit -= ShowCursor;
    }
}
