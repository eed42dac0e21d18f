using System.Numerics.Tensors;
using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Language;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>
/// Iterated adaptive integration over a chart. A <see cref="Survey"/> says where the integrand lives, a <see cref="Partition"/>
/// lays panels on each line, and <see cref="Refinement"/> adapts them. This class walks the axes and applies the rules.
/// </summary>
internal sealed class Integrator
{
    // The budget of one run, in stored values. Refinement stops there, and the run is abandoned at twice as many.
    private const long MostValues = 120_000_000;

    // What a node costs beside its table, in values.
    private const int NodeOverhead = 8;

    // An inner integral may have this share of the whole's tolerance however small it is; there are a few hundred.
    private const double InnerShare = 0.003;

    // An outer node is rounded to a double, so that inner breakpoints match it, unless that moves it by this share of its offset.
    private const double LargestRounding = 3e-14;
    private const double SmallestRoundedOffset = 1e-4;

    // Samplers and the analysis want ten digits.
    private const double SamplingTolerance = 1e-11;

    // No error is aimed for that is below the range of doubles.
    private const double LeastAllowed = 1e-300;

    private readonly IReadOnlyList<IntegralShape> shapes;
    private readonly Partition[] partitions;
    private readonly PatchEvaluator evaluator;
    private readonly Survey survey;
    private readonly ChartPoint point;
    private readonly RoundingLedger? ledger;
    private readonly CancellationToken cancellation;
    private readonly Matrix terms = new(0, 0);

    /// <summary>For each axis, the length of its longest first panel on the current line.</summary>
    private readonly double[] spans;

    /// <summary>A lower bound on each component's whole magnitude, against which an inner integral may be negligible.</summary>
    private double[] scale = [];
    private RuleChoice rules = null!;
    private PatchEvaluator? deepEvaluator;
    private double tolerance;
    private long values;

    /// <summary>Prepares to integrate some products of outputs, times polynomials.</summary>
    /// <param name="chart">The measure.</param>
    /// <param name="outputs">Expressions in the user's variables.</param>
    /// <param name="shapes">The products.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Integrator(Chart chart, IReadOnlyList<Named> outputs, IReadOnlyList<IntegralShape> shapes, CancellationToken cancellation)
    {
        this.shapes = shapes;
        this.cancellation = cancellation;
        Expressions = new ChartExpressions(chart, outputs);
        Continuous = chart.Axes.Count(axis => !axis.IsDiscrete);
        survey = new Survey(Expressions, shapes, cancellation);
        if (survey.Unseen.Count > 0 && chart.IsLine)
        {
            RequireConvergenceWhereExponentsCancel();
        }

        var breaks = new ChartBreaks(Expressions, survey.Hull);
        evaluator = new PatchEvaluator(Expressions, breaks.Graph);
        partitions = [.. breaks.Plans.Select((plan, level) => new Partition(Expressions, level, plan, breaks.Graph, survey))];
        SkipsCrossings = Array.Exists(breaks.Plans, plan => plan.SkipsCrossings);
        point = new ChartPoint(breaks.Graph, chart.VariableCount);
        spans = new double[chart.Axes.Length];

        // Where the measure fades, a polynomial can make a node count whose weight is next to nothing.
        bool fades = survey.Enclosure.HasExponentials || chart.Axes.Any(axis => axis.IsUnbounded);
        ledger = fades && shapes.Any(shape => shape.Degree > 0) ? null : new RoundingLedger(shapes);
    }

    public ChartExpressions Expressions { get; }

    public Chart Chart => Expressions.Chart;

    /// <summary>The number of continuous axes.</summary>
    public int Continuous { get; }

    /// <summary>The relative error that refinement aims for on each axis. Each further axis multiplies the cost of a digit.</summary>
    public double Aim => Continuous <= 1 ? 1e-14 : Continuous == 2 ? 2e-13 : 1e-12;

    /// <summary>The relative error above which refinement has failed, and the result is refused.</summary>
    public double Acceptable => Continuous <= 2 ? 1e-7 : 1e-5;

    /// <summary>See <see cref="BreakPlan.SkipsCrossings"/>.</summary>
    public bool SkipsCrossings { get; }

    /// <summary>The panels that the last run ended with on the outermost axis.</summary>
    public IReadOnlyList<Panel> Panels { get; private set; } = [];

    /// <summary>The nodes on a panel in the last run.</summary>
    public int Order => rules.Kronrod.Rule.Nodes.Length;

    /// <summary>The integrand of the last run.</summary>
    public Integrand Integrand { get; private set; } = null!;

    /// <summary>Whether another method is at hand, so that a run is abandoned after a second or so.</summary>
    public bool MayGiveUp { get; init; }

    public bool IsExhausted => values > Budget;

    private long Budget => MayGiveUp ? MostValues / 8 : MostValues;

    /// <summary>Integrates expressions, and refuses a result that is not accurate.</summary>
    /// <param name="chart">The measure.</param>
    /// <param name="expressions">The expressions.</param>
    /// <param name="degree">The polynomial degree to expect in them.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static IntegralEstimates Integrate(Chart chart, IReadOnlyList<Named> expressions, int degree, CancellationToken cancellation)
    {
        var integrand = new PlainIntegrand(expressions, degree);
        var integrator = new Integrator(chart, expressions, integrand.Shapes, cancellation);
        return integrator.Checked(integrator.Run(integrand, integrator.Aim));
    }

    /// <summary>Integrates to a relative tolerance.</summary>
    /// <param name="integrand">What to integrate.</param>
    /// <param name="tolerance">The tolerance.</param>
    /// <param name="leastOrder">The fewest nodes on a panel.</param>
    /// <param name="rough">The nodes of an earlier run, which tell from the start what is negligible.</param>
    public IntegralEstimates Run(Integrand integrand, double tolerance, int leastOrder = 0, IEnumerable<Patch>? rough = null)
    {
        Integrand = integrand;
        this.tolerance = tolerance;
        rules = new RuleChoice(Expressions, integrand, tolerance, leastOrder, survey.Enclosure.HasExponentials);
        scale = Continuous > 1 && rough is not null ? integrand.Sum(rough).Magnitudes : new double[integrand.Count];
        values = 0;
        var total = new IntegralEstimates(integrand.Count);
        try
        {
            foreach (var cell in Chart.Cells.Where(cell => cell.Weight > 0))
            {
                for (int i = 0; i < cell.Values.Length; i++)
                {
                    point.Set(i, cell.Values[i]);
                }

                total.Add(Over(0, cell.Weight));
                TensorPrimitives.Max<double>(scale, total.Magnitudes, scale);
            }
        }
        catch (NotFiniteException fault)
        {
            throw fault.Error;
        }

        total.Unseen.AddRange(survey.Unseen);
        RequireNodes(total);
        return total;
    }

    /// <summary>Adds what is unseen to the errors of the last run's result, and returns it if it is accurate enough to use.</summary>
    public IntegralEstimates Checked(IntegralEstimates estimates)
    {
        var shortfall = Shortfall.Of(Chart, shapes, estimates.Unseen, estimates.Patches);
        shortfall?.RequireUsable();
        for (int k = 0; k < Integrand.Count; k++)
        {
            if (!(estimates.RelativeError(k) <= Acceptable * Integrand.Allowance(k)))
            {
                throw IntegrationException.DoesNotSettle(Integrand.Name(k), estimates.RelativeError(k));
            }
        }

        estimates.Shortfall = shortfall;
        Vectors.AddScaled(estimates.Errors, shortfall?.Share ?? 0, estimates.Magnitudes);
        return estimates;
    }

    /// <summary>The values at the Gauss nodes of one panel of a chart that is a line. Threads may share this.</summary>
    public Patch Line(Panel panel, int order)
    {
        var (offsets, weights) = panel.Place(Gauss.Legendre(order));
        return Evaluate(new ChartPoint(evaluator.Graph, Chart.VariableCount), panel, offsets, weights, SamplingTolerance);
    }

    /// <summary>Applies a rule on one panel, integrating over the later axes at each of its nodes.</summary>
    public PanelEstimate Apply(int level, Panel panel, double weight)
    {
        cancellation.ThrowIfCancellationRequested();
        bool isInnermost = level + 1 == partitions.Length;
        var exact = isInnermost && panel.Spacing == Spacing.Even ? rules.ExactOnInnermost : null;
        var (offsets, weights) = panel.Place(exact ?? rules.Kronrod.Rule);
        Vectors.Scale(weights, weight);
        var shares = exact is null && !panel.IsFixed ? rules.Kronrod.DifferenceShares : null;
        var piece = isInnermost ? OnNodes(panel, offsets, weights, shares) : OnLines(level, panel, offsets, weights, shares);
        for (int k = 0; k < piece.Errors.Length; k++)
        {
            piece.Errors[k] = rules.ErrorOf(Math.Abs(piece.Errors[k]), piece.Integrals.Magnitudes[k], panel);
        }

        return piece;
    }

    /// <summary>
    /// Integrates over an end panel of the innermost axis by a Gauss–Laguerre rule in ln δ, whose nodes may lie nearer the anchor
    /// than any double. It suits δ·f = δ^exponent times a polynomial in ln δ. Null if the panel is on another axis.
    /// </summary>
    public IntegralEstimates? ApplyDeep(int level, Panel panel, double weight, double exponent, int order)
    {
        if (level + 1 < partitions.Length)
        {
            return null;
        }

        deepEvaluator ??= new PatchEvaluator(Expressions, new AnchoredGraph(Chart.VariableCount, evaluator.Graph.Switches, isDeep: true));
        var rule = Gauss.Laguerre(order);
        var inputs = point.Along(
            Chart.VariableCount - 1,
            panel.Anchor,
            [.. rule.Nodes.Select(_ => panel.Direction * panel.Far)],
            spareRows: 1);
        TensorPrimitives.Divide<double>(rule.Nodes, exponent, inputs.Row(inputs.Rows - 1));
        double[] weights = [.. rule.Nodes.Zip(rule.Weights, (t, own) => own * Math.Exp(t) / exponent * panel.Far * weight)];
        var patch = deepEvaluator.Evaluate(inputs, weights, PatchEvaluator.FineTolerance, isBlind: static _ => false);
        var integrals = Sum(patch);
        Record(patch, integrals);
        return integrals;
    }

    /// <summary>The error that a line may have in each component, given its magnitudes.</summary>
    public double[] AllowedErrors(int level, double[] magnitudes)
    {
        bool isWhole = level == 0 && Chart.Cells.Count == 1;
        var allowed = new double[magnitudes.Length];
        for (int k = 0; k < allowed.Length; k++)
        {
            scale[k] = isWhole ? magnitudes[k] : Math.Max(scale[k], magnitudes[k]);
            allowed[k] = Math.Max(LeastAllowed, tolerance * Integrand.Allowance(k) * Math.Max(magnitudes[k], InnerShare * scale[k]));
        }

        return allowed;
    }

    /// <summary>Whether some magnitudes are all below a share of the whole's.</summary>
    public bool IsBelow(double[] magnitudes, double share)
    {
        for (int k = 0; k < magnitudes.Length; k++)
        {
            if (magnitudes[k] > share * scale[k])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A value of an axis's variable, for a message.</summary>
    public string Place(int level, double value, int digits = 6)
    {
        int own = Array.IndexOf(Chart.Coordinates, Node.Variable(Chart.FirstAxis + level));
        return own >= 0
            ? $"{Chart.Names[own]} = {Text.Of(Chart.Origin[own] + value, digits)}"
            : $"coordinate {level + 1} of {Chart.Axes[level].Text} = {Text.Of(value, digits)}";
    }

    /// <summary>The survey bounds the density and the outputs apart, so it cannot see that exp(x²/2) undoes a normal law.</summary>
    private void RequireConvergenceWhereExponentsCancel()
    {
        var length = Chart with { Axes = [Chart.Axes[0] with { Density = Node.One }], Densities = [] };
        foreach (var shape in shapes)
        {
            var second = shape.Second is int place ? Expressions.Outputs[place] : Node.One;
            var whole = ExponentialForm.Of([Graph.Product([Expressions.Density, Expressions.Outputs[shape.First], second])])[0];
            if (!Graph.Order([whole]).Exists(node => node.Operation == Operation.Exp))
            {
                Integrate(length, [new Named(shape.Name, whole)], degree: 0, cancellation);
            }
        }
    }

    private void RequireNodes(IntegralEstimates total)
    {
        if (total.Patches.Exists(patch => Array.Exists(patch.Weights, weight => weight > 0)))
        {
            return;
        }

        Shortfall.Of(Chart, shapes, total.Unseen, total.Patches)?.RequireUsable();
        if (survey.HasUnderflowed)
        {
            throw IntegrationException.OutOfRange(shapes[0].Name, "it underflows everywhere");
        }
    }

    private IntegralEstimates Over(int level, double weight)
    {
        List<UnseenMass> unseen = [];
        var panels = partitions[level].Panels(point, rules.MostVariation, weight, unseen);
        spans[level] = panels.Count > 0 ? panels.Max(panel => panel.Extent) : 0;
        var refinement = new Refinement(this, level, weight);
        var total = refinement.Run(panels);
        total.Unseen.AddRange(unseen);
        if (level == 0)
        {
            Panels = refinement.Panels;
        }

        return total;
    }

    private PanelEstimate OnLines(int level, Panel panel, double[] offsets, double[] weights, double[]? differenceShares)
    {
        int variable = Chart.FirstAxis + level;
        double size = Math.Abs(panel.Anchor.X);
        bool isFarOut = RoundingTape.Unit * size > LargestRounding * spans[level];
        var piece = new PanelEstimate(panel, new IntegralEstimates(Integrand.Count), new double[Integrand.Count]);
        for (int m = 0; m < offsets.Length; m++)
        {
            if (isFarOut || Math.Abs(offsets[m]) < SmallestRoundedOffset * size || (size == 0 && panel.Anchor.Vanishing.Length > 0))
            {
                point.Set(variable, panel.Anchor, offsets[m]);
            }
            else
            {
                point.Set(variable, panel.Anchor.X + offsets[m]);
            }

            var inner = Over(level + 1, weights[m]);
            piece.Integrals.Add(inner);
            for (int k = 0; differenceShares is not null && k < piece.Errors.Length; k++)
            {
                piece.Errors[k] += differenceShares[m] * inner[k];
            }
        }

        return piece;
    }

    /// <summary>More digits are spent only on a panel whose rounding errors matter to the whole.</summary>
    private PanelEstimate OnNodes(Panel panel, double[] offsets, double[] weights, double[]? differenceShares)
    {
        var patch = Evaluate(point, panel, offsets, weights, PatchEvaluator.RoughTolerance);
        var integrals = Sum(patch);
        double fine = Math.Max(PatchEvaluator.FineTolerance, tolerance);
        if (patch.Noise > fine && !IsBelow(integrals.Magnitudes, InnerShare * InnerShare * tolerance / patch.Noise))
        {
            patch = Evaluate(point, panel, offsets, weights, fine);
            integrals = Sum(patch);
        }

        ledger?.Add(patch);
        values += (long)patch.Count * (patch.Table.Rows + NodeOverhead) + Integrand.Count;
        if (values > (MayGiveUp ? Budget : 2 * Budget))
        {
            throw IntegrationException.OverBudget(Integrand.Name(0), "it has more fine structure than the integrator has nodes for");
        }

        var differences = new double[Integrand.Count];
        if (differenceShares is not null)
        {
            Products.Apply(terms, differenceShares, differences);
        }

        Record(patch, integrals);
        return new PanelEstimate(panel, integrals, differences);
    }

    private static void Record(Patch patch, IntegralEstimates integrals)
    {
        Vectors.AddScaled(integrals.Errors, patch.NoiseOfSum, integrals.Magnitudes);
        integrals.Patches.Add(patch);
        integrals.Unseen.AddRange(patch.Unseen);
    }

    private IntegralEstimates Sum(Patch patch)
    {
        Integrand.Terms(patch, terms);
        var integrals = new IntegralEstimates(Integrand.Count);
        integrals.Add(terms);
        int overflowed = Array.FindIndex(integrals.Magnitudes, magnitude => !double.IsFinite(magnitude));
        if (overflowed >= 0)
        {
            string place = Text.Point(Chart.Names, patch.Point(patch.Count / 2));
            throw new NotFiniteException(IntegrationException.OutOfRange(Integrand.Name(overflowed), $"it overflows near {place}"));
        }

        return integrals;
    }

    private Patch Evaluate(ChartPoint at, Panel panel, double[] offsets, double[] weights, double precision)
    {
        int variable = Chart.VariableCount - 1;
        bool isLineBlind = at.IsBlindBefore(variable);
        double blind = ChartPoint.BlindShare * Math.Abs(panel.Anchor.X);
        return evaluator.Evaluate(
            at.Along(variable, panel.Anchor, offsets),
            weights,
            precision,
            m => isLineBlind || Math.Abs(offsets[m]) < blind,
            ledger);
    }
}
