using System.Diagnostics;

namespace QuadDsl.Benchmarks;

internal static class Timing
{
    /// <summary>The median seconds of a call, over about a second, after as long again for the JIT to reach its last tier.</summary>
    public static double Median(Action action, int leastCalls = 5)
    {
        Repeat(action, 1);
        return Middle(Repeat(action, leastCalls));
    }

    /// <summary>The median seconds of two jobs that take turns, so that a drift in the machine's speed falls on both.</summary>
    public static (double First, double Second) Medians(Action first, Action second)
    {
        Repeat(first, 1);
        Repeat(second, 1);
        List<(double First, double Second)> times = [];
        for (double total = 0; total < 4 || times.Count < 15; total += times[^1].First + times[^1].Second)
        {
            times.Add((Once(first), Once(second)));
        }

        return (Middle(times.ConvertAll(time => time.First)), Middle(times.ConvertAll(time => time.Second)));
    }

    public static double Once(Action action)
    {
        long start = Stopwatch.GetTimestamp();
        action();
        return (Stopwatch.GetTimestamp() - start) / (double)Stopwatch.Frequency;
    }

    public static string Text(double seconds) => seconds switch
    {
        < 0.9995e-6 => $"{seconds * 1e9:G3} ns",
        < 0.9995e-3 => $"{seconds * 1e6:G3} µs",
        < 0.9995 => $"{seconds * 1e3:G3} ms",
        < 100 => $"{seconds:G3} s",
        _ => $"{seconds:F0} s",
    };

    private static double Middle(List<double> times) => times.Order().ElementAt(times.Count / 2);

    private static List<double> Repeat(Action action, int leastCalls)
    {
        List<double> times = [];
        for (double total = 0; total < 1 || times.Count < leastCalls; total += times[^1])
        {
            times.Add(Once(action));
        }

        return times;
    }
}
