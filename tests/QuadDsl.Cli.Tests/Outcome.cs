using System.Diagnostics;
using System.Globalization;

namespace QuadDsl.Cli.Tests;

/// <summary>What a run of the tool left behind.</summary>
internal sealed record Outcome(int Code, string Output, string Error)
{
    public string[] Header => Succeeded().Output.Split('\n')[0].Split(',');

    /// <summary>The rows of the CSV on standard output, read without the product's code.</summary>
    public double[][] Rows => [.. Succeeded().Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(ParseRow)];

    public static async Task<Outcome> Of(Process process)
    {
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        var output = process.StandardOutput.ReadToEndAsync(limit.Token);
        var error = process.StandardError.ReadToEndAsync(limit.Token);
        await process.WaitForExitAsync(limit.Token);
        return new Outcome(process.ExitCode, await output, await error);
    }

    /// <summary>Σ w f over the rows, whose last cell is the weight.</summary>
    public double Integrate(Func<double[], double> f) => Rows.Sum(row => row[^1] * f(row));

    public Outcome Succeeded()
    {
        Assert.True(Code == 0, $"Exit code {Code}: {Error}");
        return this;
    }

    /// <summary>Asserts a failure that gives no result and no stack trace, and whose message has each of these parts.</summary>
    public void Failed(int code, params string[] parts)
    {
        Assert.True(Code == code, $"Exit code {Code}, not {code}: {Error}");
        Assert.Equal("", Output);
        Assert.DoesNotMatch(@"(?m)^\s+at \S+\(", Error);
        Assert.All(parts, part => Assert.True(Error.Contains(part, StringComparison.Ordinal), $"'{part}' is not in: {Error}"));
    }

    private static double[] ParseRow(string line) =>
        Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture));
}
