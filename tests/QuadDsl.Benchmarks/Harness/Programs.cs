using System.Diagnostics;
using System.Globalization;
using System.Runtime.Intrinsics.X86;

namespace QuadDsl.Benchmarks;

/// <summary>The programs that the benchmarks start. Each call returns what was printed.</summary>
internal static class Programs
{
    /// <summary>
    /// The seconds that the NumPy peer reports for a job, with OpenBLAS's best kernels. It runs under
    /// the Python named by <c>QUADDSL_PYTHON</c>, or else the system's.
    /// </summary>
    public static double Peer(int threads, params object[] arguments)
    {
        string python = Environment.GetEnvironmentVariable("QUADDSL_PYTHON") ?? "/usr/bin/python3";
        var start = new ProcessStartInfo(python, [Beside("peer/numpy_peer.py"), .. Words(arguments)]);
        start.Environment["OPENBLAS_NUM_THREADS"] = $"{threads}";
        start.Environment.Remove("OPENBLAS_L2_SIZE");
        if (Avx512F.IsSupported)
        {
            start.Environment["OPENBLAS_CORETYPE"] = "SkylakeX";
        }

        return double.Parse(Run(start).Trim().Split('\n')[^1], CultureInfo.InvariantCulture);
    }

    /// <summary>Runs <c>quaddsl</c>, with its cache in a folder of the caller's.</summary>
    public static string Tool(ScratchFolder folder, params object[] arguments) =>
        Run(new("dotnet", [Beside("quaddsl.dll"), .. Words(arguments)]) { Environment = { ["QUADDSL_CACHE"] = folder.PathOf("cache") } });

    /// <summary>Runs this program afresh, so that its peak memory is that of one job.</summary>
    public static string Self(params object[] arguments) => Dotnet(typeof(Programs).Assembly.Location, arguments);

    public static string Dotnet(string assembly, params object[] arguments) => Run(new("dotnet", [assembly, .. Words(arguments)]));

    private static string Beside(string file) => Path.Combine(AppContext.BaseDirectory, file);

    private static IEnumerable<string> Words(object[] arguments) => arguments.Select(argument => $"{argument}");

    private static string Run(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{start.FileName} {string.Join(' ', start.ArgumentList)} failed: {errors.Result}");
        }

        return output;
    }
}
