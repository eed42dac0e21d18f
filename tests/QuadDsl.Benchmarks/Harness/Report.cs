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

/// <summary>Prints the comparisons as a Markdown table.</summary>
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
    public static int Print(string[] names)
    {
        if (names.Except(Names).FirstOrDefault() is { } unknown)
        {
            Console.Error.WriteLine($"There is no comparison '{unknown}'. Choose from {string.Join(", ", Names)}.");
            return 2;
        }

        Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {Environment.ProcessorCount} processors, {64 * Lanes.Width}-bit vectors\n");
        Console.WriteLine("| Job | QuadDsl | Compared with | Result | Target |\n|---|---|---|---|---|");
        bool missed = false;
        foreach (var figure in All.Where(comparison => names is [] || names.Contains(comparison.Name)).SelectMany(comparison => comparison.Measure()))
        {
            missed |= figure.Holds == false;
            Console.WriteLine($"| {figure.Job} | {figure.Ours} | {figure.Other} | {figure.Result} | {figure.Target}{(figure.Holds == false ? " (missed)" : "")} |");
        }

        return missed ? 1 : 0;
    }
}
