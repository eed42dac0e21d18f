using System.Runtime.InteropServices;
using QuadDsl.Kernels;

namespace QuadDsl.Benchmarks;

/// <summary>A group of figures. Every class that implements this is found and run by <c>compare</c>.</summary>
internal interface IComparison
{
    /// <summary>The word that selects it on the command line.</summary>
    string Name { get; }

    IEnumerable<Figure> Measure();
}

/// <summary>A row of the table. <paramref name="Holds"/> is null if there is no target.</summary>
internal sealed record Figure(string Job, string Ours, string Other = "", string Result = "", string Target = "", bool? Holds = null)
{
    /// <summary>How many times faster we are, beside the least that we promise.</summary>
    public static Figure Ratio(string job, double ours, double other, double target) =>
        new(job, Timing.Text(ours), Timing.Text(other), $"{other / ours:0.0#}×", $"≥ {target}×", other / ours >= target);
}

/// <summary>Prints the comparisons as Markdown tables, and keeps a document's copies of them current.</summary>
internal static class Report
{
    private static readonly IComparison[] All =
    [
        .. typeof(Report).Assembly.GetTypes()
            .Where(type => type.IsClass && type.IsAssignableTo(typeof(IComparison)))
            .Select(type => (IComparison)Activator.CreateInstance(type)!)
            .OrderBy(comparison => comparison.Name, StringComparer.Ordinal),
    ];

    public static IEnumerable<string> Names => All.Select(comparison => comparison.Name);

    /// <summary>Runs the named comparisons, or all. The exit code is 1 if a target is missed.</summary>
    /// <param name="names">The comparisons.</param>
    /// <param name="document">If given, a Markdown file in which each table is written after the line "`compare NAME`:".</param>
    public static int Print(string[] names, string? document = null)
    {
        if (names.Except(Names).FirstOrDefault() is { } unknown)
        {
            Console.Error.WriteLine($"There is no comparison '{unknown}'. Choose from {string.Join(", ", Names)}.");
            return 2;
        }

        Console.WriteLine(
            $"{RuntimeInformation.FrameworkDescription}, {Environment.ProcessorCount} processors, {64 * Lanes.Width}-bit vectors");
        bool missed = false;
        foreach (var comparison in All.Where(comparison => names is [] || names.Contains(comparison.Name)))
        {
            Figure[] figures = [.. comparison.Measure()];
            missed |= figures.Any(figure => figure.Holds == false);
            string heading = $"`compare {comparison.Name}`:";
            string[] table = Table(figures);
            Console.WriteLine(string.Join('\n', ["", heading, "", .. table]));
            if (document is not null)
            {
                Replace(document, heading, table);
            }
        }

        return missed ? 1 : 0;
    }

    private static string[] Table(Figure[] figures)
    {
        static string[] Cells(Figure figure) =>
            [figure.Job, figure.Ours, figure.Other, figure.Result, figure.Target + (figure.Holds == false ? " (missed)" : "")];

        string[][] body = Array.ConvertAll(figures, Cells);
        string[][] rows = [["Job", "QuadDsl", "Compared with", "Result", "Target"], ["---", "---", "---", "---", "---"], .. body];
        bool IsUsed(int column) => Array.Exists(body, row => row[column] != "");
        return [.. rows.Select(row => $"| {string.Join(" | ", row.Where((_, column) => IsUsed(column)))} |")];
    }

    private static void Replace(string document, string heading, string[] table)
    {
        string[] lines = File.ReadAllLines(document);
        int after = Array.IndexOf(lines, heading) + 1;
        if (after == 0)
        {
            Console.Error.WriteLine($"{document} has no line {heading}");
            return;
        }

        string[] rest = [.. lines[after..].SkipWhile(line => line is "" or ['|', ..])];
        File.WriteAllText(document, string.Join('\n', [.. lines[..after], "", .. table, "", .. rest]).TrimEnd() + "\n");
    }
}
