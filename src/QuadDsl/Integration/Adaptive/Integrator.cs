using System.Numerics.Tensors;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Language;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>Iterated adaptive integration over a chart. This part walks the axes; <see cref="Refinement"/> adapts on each.</summary>
internal sealed class Integrator
{
    private const long MostValues = 400_000_000;

    private readonly Partition[] partitions;
    private readonly double[] anchors;
    private readonly double[] offsets;

    /// <summary>For each axis, the length of its longest first panel.</summary>
    private readonly double[] spans;
    private readonly CancellationToken cancellation;
    private long values;

    /// <summary>Prepares to integrate anything that is built from these expressions.</summary>
    public Integrator(Chart chart, IReadOnlyList<Named> outputs, CancellationToken cancellation)
    {
        (Chart, this.cancellation) = (chart, cancellation);
        Evaluator = new(chart, outputs);

        // A density that may dip below zero gets panels between its zeros, so that the dip is seen.
        Interval[] anywhere = [.. Enumerable.Repeat(new Interval(double.NegativeInfinity, double.PositiveInfinity), chart.FirstAxis + chart.Axes.Length)];
        var signs = Evaluator.Expressions.Skip(1).Take(chart.Densities.Count).SelectMany(Features.Factors)
            .Where(factor => !(new Tape(factor).Run<Interval>(anywhere)[0].Low >= 0)).Select(factor => Node.Make(Operation.Sign, factor));
        var features = new Features([.. Evaluator.Expressions, .. signs, .. chart.Axes.SelectMany(axis => axis.Arguments.Concat(axis.IsDiscrete ? [] : [axis.Lower, axis.Upper]).Append(axis.Requirement.Node))]);
        partitions = [.. chart.Axes.Select((_, level) => new Partition(chart, level, features, Evaluator.Expressions[0]))];
        (anchors, offsets) = (new double[chart.FirstAxis + chart.Axes.Length], new double[chart.FirstAxis + chart.Axes.Length]);
        spans = new double[chart.Axes.Length];
        Continuous = chart.Axes.Count(axis => !axis.IsDiscrete);

        // Errors are estimated for the coarser of two rules and the finer is kept, so results are far better than these.
        bool rough = new Features(Evaluator.Expressions).Switches.Any(source => !source.IsSoft && source.Node.First < source.Node.Last);
        Aim = Continuous <= 1 ? 1e-14 : Continuous == 2 ? 3e-13 : rough ? 1e-8 : 3e-13;
    }

    public Chart Chart { get; }

    public PatchEvaluator Evaluator { get; }

    /// <summary>The number of continuous axes.</summary>
    public int Continuous { get; }

    /// <summary>The relative error that refinement aims for.</summary>
    public double Aim { get; }

    /// <summary>The relative error above which a result is refused.</summary>
    public double Acceptable => Continuous <= 2 ? 1e-7 : 1e-5;

    /// <summary>The panels that the last run ended with on the outermost axis.</summary>
    public IReadOnlyList<Panel> Panels { get; private set; } = [];

    internal Integrand Integrand { get; private set; } = null!;

    internal double Tolerance { get; private set; }

    internal int Order { get; private set; }

    /// <summary>A lower bound on each component's whole magnitude, against which an inner integral may be negligible.</summary>
    internal double[] Scale { get; private set; } = [];

    internal bool IsExhausted => values > MostValues;

    /// <summary>Integrates expressions, and refuses a result that is not accurate.</summary>
    public static IntegralEstimates Integrate(Chart chart, IReadOnlyList<Named> expressions, int degree, CancellationToken cancellation)
    {
        var (integrator, integrand) = (new Integrator(chart, expressions, cancellation), new PlainIntegrand(expressions, degree));
        try
        {
            return integrator.Checked(integrator.Run(integrand, integrator.Aim));
        }
        catch (DivergenceException divergence)
        {
            throw divergence.For(integrand);
        }
    }

    /// <summary>Integrates to a relative tolerance, with at least <paramref name="leastOrder"/> nodes on a panel.</summary>
    /// <exception cref="DivergenceException">A component has no finite integral.</exception>
    public IntegralEstimates Run(Integrand integrand, double tolerance, int leastOrder = 0)
    {
        (Integrand, Tolerance, Scale, values) = (integrand, tolerance, new double[integrand.Count], 0);
        Order = Math.Max(leastOrder, Math.Clamp((integrand.Degree / 2) + 2, Continuous <= 1 ? 14 : tolerance < 1e-10 ? 10 : 6, 40));
        var total = new IntegralEstimates(integrand.Count);
        try
        {
            foreach (var cell in Chart.Cells.Where(cell => cell.Weight > 0))
            {
                cell.Values.CopyTo(anchors, 0);
                total.Add(Over(0, cell.Weight, precise: false));
                Note(total.Magnitudes);
            }
        }
        catch (NotFiniteException fault)
        {
            throw fault.Error;
        }

        return total.State == NodeState.Lost ? throw new DivergenceException(0, "it overflows", Evaluator.Overflowed) : total;
    }

    /// <summary>Returns the last run's result if it is accurate enough to use.</summary>
    public IntegralEstimates Checked(IntegralEstimates estimates)
    {
        for (int k = 0; k < Integrand.Count; k++)
        {
            if (!(estimates.RelativeError(k) <= Acceptable * Integrand.Allowance(k)))
            {
                throw new InvalidProblemException(
                    $"The integral of {Integrand.Name(k)} does not settle: its estimated relative error stays at {Text.Of(estimates.RelativeError(k), 2)}. "
                    + "It may diverge, oscillate without end, or lose its digits to cancellation.");
            }
        }

        return estimates;
    }

    /// <summary>The values at the nodes of one panel of a chart that is a line.</summary>
    public Patch Line(Panel panel, int order)
    {
        var (nodes, weights) = panel.Rule(order);
        var table = new Matrix(1, nodes.Length);
        nodes.CopyTo(table.Row(0));
        return Evaluator.Evaluate([panel.Anchor], table, weights, NeedsPrecision(panel));
    }

    /// <summary>Applies a rule on one panel, integrating over the later axes at each of its nodes.</summary>
    internal IntegralEstimates Apply(int level, Panel panel, int order, double weight, bool precise, Action<double, NodeState>? seen = null)
    {
        cancellation.ThrowIfCancellationRequested();
        var (nodes, weights) = panel.Rule(order);
        int variable = Chart.FirstAxis + level;
        bool anchored = NeedsPrecision(panel);
        var estimates = new IntegralEstimates(Integrand.Count);
        if (level + 1 < partitions.Length)
        {
            for (int m = 0; m < nodes.Length; m++)
            {
                // Inner breakpoints are doubles, and match an outer variable that is one. So it is held apart only if it must be.
                bool apart = anchored && (Math.Abs(nodes[m]) < 1e-8 * Math.Abs(panel.Anchor) || Math.Abs(panel.Anchor) > 300 * spans[level]);
                (anchors[variable], offsets[variable]) = apart ? (panel.Anchor, nodes[m]) : (panel.Anchor + nodes[m], 0);
                var inner = Over(level + 1, weight * weights[m], precise || apart);
                seen?.Invoke(panel.Anchor + nodes[m], inner.State);
                estimates.Add(inner);
            }

            return estimates;
        }

        var table = new Matrix(anchors.Length, nodes.Length);
        for (int i = 0; i < variable; i++)
        {
            table.Row(i).Fill(offsets[i]);
        }

        nodes.CopyTo(table.Row(variable));
        anchors[variable] = panel.Anchor;
        TensorPrimitives.Multiply(weights, weight, weights);
        var patch = Evaluator.Evaluate(anchors, table, weights, precise || anchored, precise ? 1e-14 * Math.Abs(panel.Anchor) : 0);
        values += (long)patch.Count * (patch.Table.Rows + 8);
        Integrand.Add(patch, estimates);
        if (Array.FindIndex(estimates.Magnitudes, magnitude => !double.IsFinite(magnitude)) is >= 0 and var component)
        {
            throw new NotFiniteException(new DivergenceException(component, $"it overflows near {Text.Point(Chart.Names, patch.Point(patch.Count / 2))}"));
        }

        estimates.Patches.Add(patch);
        for (int m = 0; m < nodes.Length; m++)
        {
            seen?.Invoke(panel.Anchor + nodes[m], patch.States[m]);
            estimates.State = patch.States[m] > estimates.State ? patch.States[m] : estimates.State;
        }

        return estimates;
    }

    internal void Note(double[] magnitudes) => TensorPrimitives.Max<double>(Scale, magnitudes, Scale);

    /// <summary>The name of an axis's variable, if it is one of the user's.</summary>
    internal string Name(int level) => Array.FindIndex(Chart.Coordinates, x => x.Equals(Node.Variable(Chart.FirstAxis + level))) is >= 0 and var i && Chart.Origin[i] == 0
        ? Chart.Names[i]
        : $"coordinate {level + 1} of {Chart.Axes[level].Text}";

    /// <summary>Whether rounding a node to a double would move it by more than the tolerance allows, relative to its panel.</summary>
    private bool NeedsPrecision(Panel panel) => panel.Spacing != Spacing.Whole && (Continuous <= 1
        ? panel.Spacing == Spacing.Root || Math.Abs(panel.Anchor) > 32 * panel.Resolution || (panel.Anchor == 0 && panel.Resolution < 1e-3)
        : Math.Abs(panel.Anchor) * 1e-15 > Aim * panel.Resolution);

    private IntegralEstimates Over(int level, double weight, bool precise)
    {
        var point = new Anchored[anchors.Length];
        for (int i = 0; i < Chart.FirstAxis + level; i++)
        {
            point[i] = Anchored.At(anchors[i], offsets[i]);
        }

        var refinement = new Refinement(this, level, weight, precise);
        var panels = partitions[level].Panels(point);
        spans[level] = panels.Count > 0 ? panels.Max(panel => panel.Extent) : 0;
        var estimates = refinement.Run(panels);
        Panels = level == 0 ? refinement.Panels : Panels;
        return estimates;
    }
}
