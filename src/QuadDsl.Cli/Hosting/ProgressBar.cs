using Spectre.Console;

namespace QuadDsl.Cli.Hosting;

/// <summary>
/// Shows progress on standard error until it is disposed. It shows nothing when that is piped, and
/// nothing for a quick job, which so never loads Spectre.Console.
/// </summary>
internal sealed class ProgressBar : IProgress<QuadratureProgress>, IDisposable
{
    /// <summary>A job that ends sooner is quick: its bar would only flicker.</summary>
    private static readonly TimeSpan Delay = TimeSpan.FromSeconds(0.7);

    /// <summary>Often enough that the bar seems to move.</summary>
    private static readonly TimeSpan RefreshInterval = TimeSpan.FromSeconds(0.1);

    private readonly ManualResetEventSlim finished = new();
    private readonly Lock gate = new();
    private readonly Thread? painter;
    private QuadratureProgress latest;

    public ProgressBar(Terminal terminal, string stage)
    {
        latest = new QuadratureProgress(stage, Done: 0, Total: 0);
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

    private static string Describe(QuadratureProgress progress) => progress switch
    {
        { Total: > 0 } => $"{progress.Stage} {progress.Done:N0}/{progress.Total:N0}",
        { Done: > 0 } => $"{progress.Stage} {progress.Done:N0}",
        _ => progress.Stage,
    };

    private void PaintIfSlow(TextWriter error)
    {
        if (!finished.Wait(Delay))
        {
            Paint(error);
        }
    }

    private void Paint(TextWriter error)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(error),
            Interactive = InteractionSupport.Yes,
            Ansi = AnsiSupport.Yes,
        });

        // The bar hides the cursor, and a second Ctrl+C ends the process while the bar is up.
        void ShowCursor(object? sender, EventArgs e) => console.Cursor.Show();

        AppDomain.CurrentDomain.ProcessExit += ShowCursor;
        console.Progress()
            .AutoClear(true)
            .AutoRefresh(false)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new ElapsedTimeColumn())
            .Start(RefreshUntilFinished);
        AppDomain.CurrentDomain.ProcessExit -= ShowCursor;
    }

    private void RefreshUntilFinished(ProgressContext context)
    {
        var task = context.AddTask("…");
        do
        {
            lock (gate)
            {
                task.Description = Markup.Escape(Describe(latest));
                task.IsIndeterminate = latest.Total == 0;

                // The percentage stays below 100, where the task would count as finished, since another stage may follow.
                task.Value = 100.0 * latest.Done / Math.Max(latest.Total, latest.Done + 1);
            }

            context.Refresh();
        }
        while (!finished.Wait(RefreshInterval));
    }
}
