using QuadDsl.Expressions;

namespace QuadDsl.Analysis;

/// <summary>
/// A set of directions in some variables. The slope of one, the lead, is ±1 and the others are ranges. So bundles tile
/// the surface of a cube, and a germ along one holds for all of its directions at once.
/// </summary>
internal sealed class DirectionBundle(Dictionary<int, Interval> slopes)
{
    // Splitting the ranges tightens the germs, but makes up to four times as many bundles for each variable.
    private const int MostVariablesToSplit = 3;
    private const double SplitWidth = 0.5;

    /// <summary>The bundles in which one variable leads.</summary>
    /// <param name="variables">The variables that move.</param>
    /// <param name="lead">The one that moves fastest.</param>
    /// <param name="allowed">The slopes that a variable may have: from −1 or 0, to 0 or 1.</param>
    /// <param name="split">Whether to split the ranges, if that is affordable.</param>
    public static IEnumerable<DirectionBundle> LedBy(List<int> variables, int lead, Func<int, Interval> allowed, bool split)
    {
        bool splits = split && variables.Count <= MostVariablesToSplit;
        List<Interval[]> combinations = [[]];
        foreach (int variable in variables)
        {
            var choices = Choices(allowed(variable), variable == lead, splits);
            combinations = [.. combinations.SelectMany(_ => choices, (earlier, choice) => earlier.Append(choice).ToArray())];
        }

        return combinations.Select(combination => new DirectionBundle(variables.Zip(combination).ToDictionary()));
    }

    public Interval Slope(int variable) => slopes[variable];

    /// <summary>A path: the germs of the variables that move, from their numbers and slopes, and the ranges of the rest.</summary>
    public Germ[] Path(Interval[] box, Func<int, Interval, Germ> germ) =>
        [.. box.Select((range, i) => slopes.TryGetValue(i, out var slope) ? germ(i, slope) : range)];

    /// <summary>A point in one typical direction: the variables that move as for <see cref="Path"/>, and the rest from a probe.</summary>
    public double[] Point(double[] probe, Func<int, double, double> coordinate)
    {
        double[] point = [.. probe];
        foreach (var (variable, slope) in slopes)
        {
            point[variable] = coordinate(variable, double.Lerp(slope.Low, slope.High, ProbePoints.GenericShare));
        }

        return point;
    }

    private static Interval[] Choices(Interval allowed, bool isLead, bool split)
    {
        if (isLead)
        {
            double[] ends = [allowed.Low, allowed.High];
            return [.. ends.Where(end => end != 0).Select(end => new Interval(end, end))];
        }

        if (!split)
        {
            return [allowed];
        }

        var lows = Enumerable.Range(0, (int)((allowed.High - allowed.Low) / SplitWidth)).Select(k => allowed.Low + (k * SplitWidth));
        return [.. lows.Select(low => new Interval(low, low + SplitWidth))];
    }
}
