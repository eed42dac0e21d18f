using System.Diagnostics;
using System.Globalization;
using System.Text;
using QuadDsl.Cli.Hosting;

namespace QuadDsl.Cli.Tests;

/// <summary>A user at a shell: a scratch folder, an environment, and the tool, run in this process.</summary>
internal sealed class Session : IDisposable
{
    /// <summary>One cache for the whole test run, so that a declaration is compiled once.</summary>
    private static readonly string SharedCache = Path.Combine(AppContext.BaseDirectory, "cache");

    public string Folder { get; } = Directory.CreateTempSubdirectory("quaddsl-test-").FullName;

    public Dictionary<string, string?> Variables { get; } = new() { [CacheFolder.Variable] = SharedCache };

    public byte[] Input { get; set; } = [];

    public CancellationToken Cancellation { get; set; }

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    public Terminal Terminal(Stream output, TextWriter error) =>
        new(() => new Pipe(Input), output, error, Variables.GetValueOrDefault) { Cancellation = Cancellation };

    public Outcome Run(params string[] args)
    {
        // The tool's own process has no other culture.
        CultureInfo.CurrentCulture = CultureInfo.CurrentUICulture = CultureInfo.InvariantCulture;
        using var output = new MemoryStream();
        using var error = new StringWriter { NewLine = "\n" };
        int code = Tool.Run(args, Terminal(output, error));
        return new Outcome(code, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    /// <summary>Starts the tool as a process of its own, with all three streams piped.</summary>
    public Process Start(params string[] args)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(Tool).Assembly.Location, .. args])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Folder,
        };
        foreach (var (name, value) in Variables)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    /// <summary>Like a pipe, it cannot seek and gives a little at a time.</summary>
    private sealed class Pipe(byte[] bytes) : MemoryStream(bytes)
    {
        public override bool CanSeek => false;

        public override int Read(byte[] buffer, int offset, int count) => base.Read(buffer, offset, Math.Min(count, 4093));
    }
}
