using QuadDsl.Expressions;

namespace QuadDsl.Integration;

/// <summary>What a <see cref="Survey"/> asks of the panels along one axis, at given values of the earlier variables.</summary>
/// <param name="Range">Outside this everything is negligible. It is empty if all is, and infinite where a tail matters.</param>
/// <param name="Breakpoints">Places inside at which panels must end, so that none is too long to see what it crosses.</param>
internal sealed record AxisPlan(Interval Range, List<double> Breakpoints)
{
    /// <param name="survey">The survey.</param>
    /// <param name="variable">The axis, among the chart's variables.</param>
    /// <param name="point">The earlier variables.</param>
    /// <param name="mostVariation">How much an exponent may vary along one panel.</param>
    public static AxisPlan Of(Survey survey, int variable, ReadOnlySpan<double> point, double mostVariation)
    {
        List<Stretch> stretches = [];
        Collect(survey.Root, variable, point, mostVariation, stretches);
        if (stretches.Count == 0)
        {
            return new AxisPlan(Interval.Nothing, []);
        }

        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        foreach (var stretch in stretches)
        {
            low = Math.Min(low, stretch.Low);
            high = Math.Max(high, stretch.High);
        }

        bool fallsAway = low <= -Interval.Farthest || stretches.Exists(stretch => stretch.Low == low && stretch.High < 0 && stretch.IsTail);
        bool risesAway = high >= Interval.Farthest
            || stretches.Exists(stretch => stretch.High == high && stretch.Low > 0 && stretch.IsTail);
        var range = new Interval(fallsAway ? double.NegativeInfinity : low, risesAway ? double.PositiveInfinity : high);
        return new AxisPlan(range, Cut(stretches, low, high));
    }

    private static void Collect(SurveyBox box, int variable, ReadOnlySpan<double> point, double mostVariation, List<Stretch> stretches)
    {
        if (!box.IsKept)
        {
            return;
        }

        for (int i = 0; i < variable; i++)
        {
            if (point[i] < box.Box[i].Low || point[i] > box.Box[i].High)
            {
                return;
            }
        }

        if (box.Halves is null)
        {
            stretches.Add(new Stretch(box.Box[variable].Low, box.Box[variable].High, mostVariation / box.Bounds!.Slopes[variable]));
            return;
        }

        Collect(box.Halves[0], variable, point, mostVariation, stretches);
        Collect(box.Halves[1], variable, point, mostVariation, stretches);
    }

    /// <summary>Sweeps from left to right, making each panel as long as every stretch that it meets allows.</summary>
    private static List<double> Cut(List<Stretch> stretches, double low, double high)
    {
        List<double> breakpoints = [];
        stretches.RemoveAll(stretch => stretch.LongestPanel >= high - low);
        stretches.Sort((a, b) => a.Low.CompareTo(b.Low));
        double start = low;
        for (int first = 0; first < stretches.Count;)
        {
            if (stretches[first].High <= start)
            {
                first++;
                continue;
            }

            // A panel that is too long for a stretch already ends where that begins.
            double end = high;
            for (int k = first; k < stretches.Count && stretches[k].Low < end; k++)
            {
                var stretch = stretches[k];
                if (stretch.High > start)
                {
                    end = Math.Min(end, Math.Max(stretch.Low, Math.Max(start + stretch.LongestPanel, Math.BitIncrement(start))));
                }
            }

            if (end >= high)
            {
                break;
            }

            breakpoints.Add(end);
            start = end;
        }

        return breakpoints;
    }

    /// <summary>The side of one leaf along the axis.</summary>
    private readonly record struct Stretch(double Low, double High, double LongestPanel)
    {
        // Only an algebraic tail is kept over so many magnitudes in one box.
        private const double TailRatio = 1e6;

        /// <summary>Whether one panel to infinity serves it better than many that end where the box does.</summary>
        public bool IsTail => LongestPanel >= High - Low && High - Low > TailRatio * Math.Min(Math.Abs(Low), Math.Abs(High));
    }
}
