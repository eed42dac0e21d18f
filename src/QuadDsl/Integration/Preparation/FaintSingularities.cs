using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>
/// Cuts off a part of the domain where a function has a pole or no value, if the density there is below 1e-16 of its peak.
/// Strictly, 1/y has no integral under Normal(10, 1); but everybody knows what is meant by it.
/// </summary>
internal sealed class FaintSingularities
{
    // ln 1e-16; and the logarithm of the least double, below which a part of the domain goes without saying.
    private const double LogFaint = -36.8;
    private const double LogUnderflow = -745;

    // The cut is at this share of the way from the pole to the peak, or at the first of its halvings that is faint.
    private const double FirstShare = 1.0 / 16;
    private const int MostHalvings = 12;

    // A search ends at a box on which no exponent varies by more than this, and gives up after so many boxes.
    private const double Resolution = 0.5;
    private const int MostBoxes = 3000;

    private readonly Chart chart;
    private readonly ChartEnclosure enclosure;
    private readonly Tape pole;
    private readonly CancellationToken cancellation;

    private FaintSingularities(Chart whole, Node pole, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        this.pole = new Tape(pole);

        // A law that is independent of the pole has the same peak on either side of it.
        var pulled = whole.Pull([pole, whole.Condition, .. whole.Densities.Select(density => density.Node)]);
        HashSet<int> involved = [.. Graph.Variables(pulled)];
        foreach (var axis in whole.Axes.Where(axis => axis.Arguments.Any(argument => !argument.IsConstant)))
        {
            involved.UnionWith(Graph.Variables([axis.Density, .. axis.Arguments]));
        }

        chart = whole with { Axes = [.. whole.Axes.Select((axis, i) => involved.Contains(i) ? axis : axis with { Density = Node.One })] };
        enclosure = new ChartEnclosure(new ChartExpressions(chart, [new Named("", pole)]));
    }

    /// <summary>The domain without such parts, and with a caveat for each.</summary>
    public static Domain CutOff(Domain domain, IReadOnlyList<Named> outputs, CancellationToken cancellation)
    {
        bool canFade = domain.Densities.Count > 0
            || domain.Factors.Any(factor => factor is MultiNormalMeasure or LawMeasure { Axis.Density.IsConstant: false });
        if (!canFade || domain.AxisCount == 0 || domain.Factors.Any(factor => factor is SamplesMeasure or PolygonMeasure))
        {
            return domain;
        }

        Chart? chart = null;
        List<(string Name, string Place)> cuts = [];
        foreach (var pole in new Features(outputs.Select(output => output.Node)).Poles)
        {
            chart ??= domain.Chart();
            if (new FaintSingularities(chart, pole, cancellation).Find() is not var (sign, margin, logShare, place)
                || outputs.FirstOrDefault(output => FailsNear(output.Node, pole, place)) is not { Text: { } name })
            {
                continue;
            }

            var variables = Graph.Variables(pole);
            if (logShare > LogUnderflow)
            {
                cuts.Add((name, Text.Point(variables.ConvertAll(i => chart.Names[i]), [.. variables.Select(i => place[i].Simplest())])));
            }

            domain = new Domain(domain, condition: Graph.All([domain.Condition, Symbol.Less(margin, sign * pole.Symbol).Node]));
            chart = null;
        }

        var caveats = cuts.GroupBy(cut => cut.Name, cut => cut.Place).Select(places =>
            $"{places.Key} is unbounded or undefined near {string.Join(" and near ", places)}, where the density is below 1e-16 of "
            + "its peak. The domain was cut off before there; without the cut, an integral may not exist.");
        return cuts.Count == 0 ? domain : new Domain(domain) { Caveats = [.. caveats] };
    }

    private static bool FailsNear(Node output, Node pole, Interval[] place) => new Features([output]).Poles.Contains(pole)
        && new Tape(output).Run<Interval>(place)[0] is var range && (range.IsBroken || !double.IsFinite(range.Width));

    /// <summary>
    /// The pole's sign where the mass is, the size at which to cut, how faint the other side is, and a box where it
    /// begins.
    /// </summary>
    private (int Sign, double Margin, double LogShare, Interval[] Place)? Find()
    {
        var root = Root();
        if (!enclosure.HasExponentials
            || root.Bounds?.Outputs[0].Values is not { Low: < 0, High: > 0 }
            || Highest(_ => true, double.NegativeInfinity) is not { } peak)
        {
            return null;
        }

        double atPeak = pole.At(chart.PointAt(peak.Sample))[0].Value;
        int sign = atPeak > 0 ? 1 : -1;
        double logFaint = peak.Density.LogSample + LogFaint;
        bool Reaches(BoxBounds box, double margin) => !((sign * box.Outputs[0].Values).Low > margin);
        if (peak.Outputs[0].Values.HasZero
            || Highest(box => Reaches(box, 0), logFaint) is not { } beyond
            || !(beyond.Density.LogSize < logFaint)
            || !IsInhabited(box => Reaches(box, 0), sign))
        {
            return null;
        }

        double margin = FirstShare * Math.Abs(atPeak);
        for (int k = 0; k < MostHalvings && !(Highest(box => Reaches(box, margin), logFaint)?.Density.LogSize < logFaint); k++)
        {
            margin /= 2;
        }

        Interval[] place = [.. beyond.Coordinates.Zip(chart.Origin, (range, origin) => range + origin)];
        return (sign, margin, beyond.Density.LogSize - peak.Density.LogSample, place);
    }

    /// <summary>
    /// Whether the domain goes on past the pole.
    /// If it ends there, as a log-normal law does at 0, its integrals may well exist.
    /// </summary>
    private bool IsInhabited(Func<BoxBounds, bool> reaches, int sign)
    {
        bool IsPast(BoxBounds box) =>
            box.IsSampleInside && double.IsFinite(box.Density.LogSample) && sign * pole.At(chart.PointAt(box.Sample))[0].Value < 0;
        return Search(reaches).Any(IsPast);
    }

    /// <summary>
    /// Among the boxes that pass a test, the first that is resolved, or whose density is below a level as all others'
    /// then is.
    /// </summary>
    private BoxBounds? Highest(Func<BoxBounds, bool> passes, double logLevel) => Search(passes).FirstOrDefault(box =>
        (box.Density.Culprit is null && box.IsSampleInside)
        || (box.Density.LogSize < logLevel + LogUnderflow && box.Outputs[0].Values.HasZero));

    /// <summary>Branch and bound: the boxes that pass a test, by falling bounds on the density.</summary>
    private IEnumerable<BoxBounds> Search(Func<BoxBounds, bool> passes)
    {
        var open = new PriorityQueue<SurveyBox, double>([(Root(), 0)]);
        for (int count = 0; count < MostBoxes && open.TryDequeue(out var box, out _); count++)
        {
            cancellation.ThrowIfCancellationRequested();
            var bounds = box.Bounds!;
            yield return bounds;
            if (bounds.Density.Culprit is { } steepness && box.TryCut(chart, steepness, Resolution))
            {
                foreach (var half in box.Halves!.Select(Enclosed).Where(half => half.Bounds is not null && passes(half.Bounds)))
                {
                    open.Enqueue(half, -half.Bounds!.Density.LogSize);
                }
            }
        }
    }

    private SurveyBox Root() =>
        Enclosed(new SurveyBox([.. Enumerable.Repeat(Interval.Reachable, chart.VariableCount)], chart.Cells, new int[chart.VariableCount]));

    private SurveyBox Enclosed(SurveyBox box)
    {
        box.Bounds = enclosure.Enclose(box.Box, Cell.Whole, Resolution);
        return box;
    }
}
