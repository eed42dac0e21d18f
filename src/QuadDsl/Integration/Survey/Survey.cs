using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>
/// Finds where an integrand lives before any rule is applied, by branch and bound over all of a chart. A box is cut
/// until an enclosure shows that it is negligible, or that nothing can hide in it between the nodes of a rule.
/// Samples only say how large the integrals are at least. They never dismiss a box.
/// </summary>
/// <remarks>
/// The idea is that of rigorous integration (Johansson 2018, after Petras), with real enclosures in place of
/// complex ones: see <see cref="BoxEnclosure"/>. What the budget leaves undecided is in <see cref="Unseen"/>.
/// </remarks>
internal sealed class Survey
{
    /// <summary>How much an exponent may vary along one side of a box. A Gaussian peak then gets boxes of about five deviations.</summary>
    public const double MostVariation = 64;

    // ln 1e-290. An integral below this could not be the moment of any rule in doubles.
    private const double LogSmallestIntegral = -668;

    // The budget, in evaluations of one operation on one box: about a second. A long formula still gets some boxes.
    private const long MostWork = 6_000_000;
    private const int FewestBoxes = 2_000;
    private const int MostBoxes = 120_000;

    // So many boxes with an endless side are also sampled at sizes from 1e-36 to 1e36.
    private const int MostProbedBoxes = 24;
    private const double LargestProbe = 1e36;
    private const double ProbeRatio = 100;

    // Each round cuts the more promising half of the open boxes, and at least so many.
    private const int SmallestRound = 32;

    private readonly Chart chart;
    private readonly Significance[] integrals;
    private readonly bool isOfAnySize;
    private readonly CancellationToken cancellation;
    private readonly List<SurveyBox> leaves = [];
    private int boxesLeft;
    private int probesLeft = MostProbedBoxes;

    /// <param name="expressions">The measure and the outputs.</param>
    /// <param name="shapes">The integrals that are wanted.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <param name="isOfAnySize">Whether the integrals may lie outside the range of doubles, as one that is to be normalised may.</param>
    /// <exception cref="InvalidProblemException">An integral is too large for doubles.</exception>
    public Survey(
        ChartExpressions expressions,
        IReadOnlyList<IntegralShape> shapes,
        CancellationToken cancellation,
        bool isOfAnySize = false)
    {
        chart = expressions.Chart;
        this.isOfAnySize = isOfAnySize;
        this.cancellation = cancellation;
        Enclosure = new ChartEnclosure(expressions);
        integrals = [.. shapes.Select(shape => new Significance(shape, isOfAnySize ? double.NegativeInfinity : LogSmallestIntegral))];
        boxesLeft = (int)Math.Clamp(MostWork / expressions.Size, FewestBoxes, MostBoxes);

        var box = new Interval[chart.VariableCount];
        Array.Fill(box, Interval.Reachable);
        SurveyBox.FitToCells(box, chart.Cells);
        Root = new SurveyBox(box, chart.Cells, new int[box.Length]);
        Enclose(Root);
        if (!Enclosure.HasExponentials)
        {
            Root.IsKept = Root.Bounds is not null;
            return;
        }

        Refine();
        if (shapes.Any(shape => shape.Degree > 0))
        {
            Array.ForEach(integrals, integral => integral.FollowPolynomials());
            probesLeft = MostProbedBoxes;
            leaves.OrderByDescending(leaf => leaf.Bounds!.Density.LogSize).ToList().ForEach(Learn);
            Refine();
        }

        Conclude(Root);
    }

    public ChartEnclosure Enclosure { get; }

    public SurveyBox Root { get; }

    /// <summary>The boxes in which something may still hide.</summary>
    public List<UnseenMass> Unseen { get; } = [];

    /// <summary>The leaves in which some integral matters.</summary>
    public IEnumerable<SurveyBox> KeptLeaves => leaves.Where(leaf => leaf.IsKept);

    /// <summary>The user's variables, less the chart's origin, where the first integral had its best sample; null if it had none.</summary>
    public double[]? Peak => integrals[0].Peak;

    /// <summary>A box that holds those leaves.</summary>
    public Interval[] Hull => field ??= KeptLeaves.Any()
        ? KeptLeaves.Select(leaf => leaf.Box).Aggregate((hull, box) => [.. hull.Zip(box, (a, b) => a.Join(b))])
        : Array.ConvertAll(Root.Box, side => side.IsEmpty ? 0 : side);

    /// <summary>Whether a box was dismissed only because all that it holds is too small for doubles.</summary>
    public bool HasUnderflowed =>
        !Root.IsKept && leaves.Exists(leaf => integrals.Any(integral => double.IsFinite(leaf.Bounds!.LogSize(integral.Shape))));

    /// <summary>The logarithm of a rough estimate of one of the integrals, without a polynomial; −∞ if there is none.</summary>
    public double LogEstimate(int integral) => integrals[integral].LogScale;

    private void Enclose(SurveyBox box)
    {
        boxesLeft--;
        if (box.Cells.Count > 0)
        {
            box.Bounds = Enclosure.Enclose(
                box.Box,
                SampledCell(box),
                MostVariation,
                steepness => box.IsSmall(chart, steepness, MostVariation));
        }

        if (box.Bounds is not null)
        {
            leaves.Add(box);
            Learn(box);
        }
    }

    private static Cell SampledCell(SurveyBox box) => box.Cells[box.Cells.Count / 2];

    private void Learn(SurveyBox box)
    {
        double logCellWeight = Math.Log(SampledCell(box).Weight);
        foreach (var integral in integrals)
        {
            integral.Learn(box.Bounds!, logCellWeight);
        }

        if (probesLeft > 0 && box.Bounds!.Density.Culprit is null && Array.Exists(box.Box, IsEndless))
        {
            probesLeft--;
            foreach (var bounds in NearParts(box))
            {
                Array.ForEach(integrals, integral => integral.Learn(bounds, logCellWeight));
            }
        }
    }

    private static bool IsEndless(Interval side) => side.Width > Math.Sqrt(Interval.Farthest);

    /// <summary>
    /// An algebraic tail is never cut, and its one sample lies far out.
    /// These parts of it have their ends at every scale.
    /// </summary>
    private IEnumerable<BoxBounds> NearParts(SurveyBox box)
    {
        for (double size = 1 / LargestProbe; size <= LargestProbe; size *= ProbeRatio)
        {
            var part = Array.ConvertAll(
                box.Box,
                side => IsEndless(side) ? side.Meet(side.NearestToZero + new Interval(-size, size)) : side);
            if (Enclosure.Enclose(part, SampledCell(box), MostVariation) is { } bounds)
            {
                yield return bounds;
            }
        }
    }

    /// <summary>Estimates only rise, so a box that was once closed stays closed.</summary>
    private void Refine()
    {
        var open = leaves.FindAll(leaf => Hiding(leaf) is not null);
        while (open.Count > 0 && boxesLeft > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            RequireRepresentable();

            // Boxes near the mass go first. They raise the estimates, by which the far ones may then be dismissed uncut.
            open = [.. open.OrderByDescending(Promise)];
            int count = Math.Min(open.Count, Math.Max(SmallestRound, open.Count / 2));
            var next = open[count..];
            foreach (var box in open[..count])
            {
                if (boxesLeft > 0 && Hiding(box) is { } steepness && box.TryCut(chart, steepness, MostVariation))
                {
                    Array.ForEach(box.Halves!, Enclose);
                    next.AddRange(box.Halves!.Where(half => half.Bounds is not null));
                }
            }

            open = next.FindAll(box => Hiding(box) is not null);
        }

        leaves.RemoveAll(leaf => leaf.Bounds is null);
    }

    private double Promise(SurveyBox box) =>
        integrals.Max(integral => IntegralShape.LogProduct(box.Bounds!.LogEstimate(integral.Shape), -integral.LogScale));

    /// <summary>An exponential that may hide something that matters in a box; null if there is none.</summary>
    private Steepness? Hiding(SurveyBox box)
    {
        foreach (var integral in integrals)
        {
            var (logSize, culprit) = box.Bounds!.Hidden(integral.Shape);
            if (culprit is not null && integral.Matters(logSize, box.Bounds))
            {
                return culprit;
            }
        }

        return null;
    }

    /// <summary>Stops at an exponential growth, which would otherwise be followed to the end of the doubles.</summary>
    private void RequireRepresentable()
    {
        // An algebraic growth stays below this, and is left to the integrator, which can show that it diverges.
        const double LogBeyondPowers = 1e5;
        foreach (var integral in integrals.Where(integral => integral.LogScale > LogBeyondPowers))
        {
            bool isAtHorizon = integral.Peak!.Any(x => Math.Abs(x) > Math.Sqrt(Interval.Farthest));
            if (isAtHorizon || !isOfAnySize)
            {
                string place = Text.Point(chart.Names, chart.PointAt(integral.Peak!));
                throw isAtHorizon
                    ? IntegrationException.Diverges(integral.Shape.Name, $"it still grows at {place}")
                    : IntegrationException.OutOfRange(integral.Shape.Name, $"it is too large for doubles near {place}");
            }
        }
    }

    private void Conclude(SurveyBox box)
    {
        if (box.Halves is { } halves)
        {
            Array.ForEach(halves, Conclude);
            box.IsKept = halves[0].IsKept || halves[1].IsKept;
        }
        else if (box.Bounds is { } bounds)
        {
            box.IsKept = integrals.Any(integral => integral.Matters(bounds.LogSize(integral.Shape), bounds));
            if (Hiding(box) is not null)
            {
                Unseen.Add(UnseenMass.In(bounds, logShare: 0, "a search for narrow peaks and layers gave up"));
            }
        }
    }
}
