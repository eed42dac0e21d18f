using QuadDsl.Expressions;

namespace QuadDsl.Integration;

/// <summary>One grid, without the nodes that the survey has dismissed.</summary>
internal sealed class Grid
{
    // The rounding error that a node may have, as in adaptive integration of as many variables.
    private const double Tolerance = 1e-12;

    // What lies beyond a cut tail is taken to be so many times its outermost nodes.
    private const double TailFactor = 10;

    // A pole whose least size is this many times below that at the nodes makes a peak between them.
    private const double PoleRatio = 16;

    private readonly ChartExpressions expressions;
    private readonly Survey survey;
    private readonly GridPlanner planner;
    private readonly (GridAxis Axis, int Count)[] axes;
    private readonly (double[] Offsets, double[] Weights)[] rules;

    /// <summary>The nodes at an end where a tail was cut.</summary>
    private readonly List<Patch> outermost;

    public Grid(
        ChartExpressions expressions,
        Survey survey,
        GridPlanner planner,
        (GridAxis Axis, int Count)[] axes,
        CancellationToken cancellation)
    {
        this.expressions = expressions;
        this.survey = survey;
        this.planner = planner;
        this.axes = axes;
        rules = Array.ConvertAll(axes, axis => axis.Axis.Place(axis.Count));
        var centre = Array.ConvertAll(axes, axis => axis.Axis.Centre);
        var inner = new PatchWriter(expressions, centre, cancellation) { Tolerance = Tolerance };
        var outer = new PatchWriter(expressions, centre, cancellation) { Tolerance = Tolerance };
        var offsets = new double[axes.Length];
        var point = new double[axes.Length];
        Walk(0, weight: 1, isOutermost: false);
        outermost = outer.Finish();
        Patches = [.. inner.Finish(), .. outermost];

        void Walk(int i, double weight, bool isOutermost)
        {
            if (i == axes.Length)
            {
                (isOutermost ? outer : inner).Add(offsets, weight);
                return;
            }

            var range = AxisPlan.Of(survey, i, point, double.PositiveInfinity).Range;
            bool isCut = planner.IsCut(i);
            for (int k = 0; k < axes[i].Count; k++)
            {
                offsets[i] = rules[i].Offsets[k];
                point[i] = centre[i] + offsets[i];
                if (point[i] >= range.Low && point[i] <= range.High)
                {
                    Walk(i + 1, weight * rules[i].Weights[k], isOutermost || (isCut && IsAtCut(i, k)));
                }
            }
        }
    }

    public List<Patch> Patches { get; }

    /// <summary>Whether the nodes see every exponential, and come near the least size of every pole.</summary>
    public bool IsSure(Features features)
    {
        var poles = ExponentialForm.Of([.. features.Poles]);
        Interval[] box = [.. survey.Hull];
        return axes.Index().All(entry => planner.Sees(entry.Item.Axis, entry.Index, entry.Item.Count) && Covers(entry.Index))
            && poles.All(pole => LeastAtNodes(pole) <= PoleRatio * new Tape(pole).Run<Interval>(box)[0].SmallestSize);
    }

    /// <summary>The relative error from rounding, from cut tails, and from nodes that doubles cannot hold.</summary>
    public double Loss(Convergence convergence, IReadOnlyList<IntegralShape> shapes)
    {
        var integrand = convergence.Integrand;
        var tails = integrand.Sum(outermost).Magnitudes;
        double tail = tails.Select((size, k) => size == 0 ? 0 : size / convergence.Integrals.Magnitudes[k] / integrand.Allowance(k)).Max();
        var shortfall = Shortfall.Of(expressions.Chart, shapes, [.. Patches.SelectMany(patch => patch.Unseen)], Patches);
        return (TailFactor * tail) + Patches.Max(patch => patch.NoiseOfSum) + (shortfall?.Share ?? 0);
    }

    private bool IsAtCut(int variable, int node)
    {
        var (range, axis) = (axes[variable].Axis.Range, expressions.Chart.Axes[variable]);
        return (node == 0 && range.Low > axis.Lower.Value) || (node == axes[variable].Count - 1 && range.High < axis.Upper.Value);
    }

    /// <summary>A tail may be cut only where it is algebraic: where no box of the survey begins beyond the cut.</summary>
    private bool Covers(int variable) => survey.KeptLeaves.All(leaf => !leaf.Box[variable].Meet(axes[variable].Axis.Range).IsEmpty);

    /// <summary>A descent along one axis after another, from the middle of the grid.</summary>
    private double LeastAtNodes(Node pole)
    {
        var tape = new Tape(pole);
        double[][] nodes = [.. rules.Zip(axes, (rule, axis) => Array.ConvertAll(rule.Offsets, offset => axis.Axis.Centre + offset))];
        var point = Array.ConvertAll(nodes, own => own[own.Length / 2]);
        double Size(int i, double x)
        {
            point[i] = x;
            return Math.Abs(tape.At(point)[0].Value);
        }

        for (int step = 0; step < 2 * point.Length; step++)
        {
            int i = step % point.Length;
            point[i] = nodes[i].MinBy(x => Size(i, x));
        }

        return Size(0, point[0]);
    }
}
