using QuadDsl.Kernels;

namespace QuadDsl.Integration;

/// <summary>
/// Adaptive integration along one axis: panels are split until two Gauss rules agree on every
/// component, relative to the integral of its absolute value.
/// </summary>
/// <param name="integrator">Evaluates rules.</param>
/// <param name="level">The axis.</param>
/// <param name="weight">The product of the outer rules' weights.</param>
/// <param name="precise">Whether an outer variable is held as an anchor and an offset.</param>
internal sealed partial class Refinement(Integrator integrator, int level, double weight, bool precise)
{
    // An inner integral may have this share of the whole's tolerance however small it is; there are a few hundred.
    private const double InnerShare = 0.003;

    // The two rules miss much the same part of a strong singularity or a slow tail, so they differ by less than their error.
    private const double EndFactor = 30;

    private readonly int count = integrator.Integrand.Count;
    private readonly bool isAlone = integrator.Continuous <= 1;
    private List<Piece> pieces = [];

    public List<Panel> Panels => pieces.ConvertAll(piece => piece.Panel);

    public IntegralEstimates Run(List<Panel> panels)
    {
        var total = new IntegralEstimates(count);
        pieces = panels.ConvertAll(Estimate);
        pieces.ForEach(piece => Vectors.AddScaled(total.Errors, piece.Panel.Blur, piece.Estimates.Magnitudes));
        int most = panels.Count + (level > 0 ? 400 : isAlone ? 20_000 : 2_000);
        while (pieces.Count < most && !integrator.IsExhausted && Allowed() is { } allowed)
        {
            var shares = pieces.ConvertAll(piece => piece.IsSettled ? 0 : piece.Share(allowed));
            double threshold = Math.Max(0.5 / pieces.Count, shares.Max() * 0.03);
            pieces = [.. pieces.SelectMany((piece, k) => shares[k] >= threshold ? Improve(piece, allowed) : [piece])];
        }

        foreach (var piece in pieces)
        {
            // An inner integral may reach far beyond all that matters, as for a conditional law. Those nodes are not kept.
            if (level > 0 && Enumerable.Range(0, count).All(k => piece.Estimates.Magnitudes[k] <= 1e-25 * integrator.Scale[k]))
            {
                piece.Estimates.Patches.Clear();
            }

            total.Add(piece.Estimates);
            Vectors.AddScaled(total.Errors, 1, piece.Errors);
        }

        if (total.State > NodeState.Lost)
        {
            CheckEdges(total);
        }

        return total;
    }

    /// <summary>The error allowed in each component; null if all are within it.</summary>
    private double[]? Allowed()
    {
        double[] allowed = new double[count], errors = new double[count];
        foreach (var piece in pieces)
        {
            Vectors.AddScaled(allowed, 1, piece.Estimates.Magnitudes);
            Vectors.AddScaled(errors, piece.IsSettled ? 0 : 1, piece.Errors);
        }

        bool done = true;
        for (int k = 0; k < count; k++)
        {
            integrator.Scale[k] = level == 0 && integrator.Chart.Cells.Count == 1 ? allowed[k] : Math.Max(integrator.Scale[k], allowed[k]);
            allowed[k] = Math.Max(1e-300, integrator.Tolerance * integrator.Integrand.Allowance(k) * Math.Max(allowed[k], InnerShare * integrator.Scale[k]));
            done &= errors[k] <= allowed[k];
        }

        return done ? null : allowed;
    }

    private Piece Estimate(Panel panel)
    {
        var piece = new Piece(panel, new double[count]);
        int order = integrator.Order;
        piece.Estimates = integrator.Apply(level, panel, order + Math.Max(3, order / 3), weight, precise, piece.See);
        if (panel.Spacing is Spacing.Whole or Spacing.Cap)
        {
            return piece;
        }

        var coarse = integrator.Apply(level, panel, order, weight, precise);
        double factor = panel.IsEnd && panel.Depth > 2 ? EndFactor : 1;
        for (int k = 0; k < count; k++)
        {
            piece.Errors[k] = factor * Math.Abs(piece.Estimates[k] - coarse[k]);
        }

        // A term that is too small to see at the nodes may still take over further on.
        foreach (double ratio in isAlone && panel.IsEnd ? [1e40, 1e100] : (ReadOnlySpan<double>)[])
        {
            double distance = panel.Spacing == Spacing.Tail ? panel.Near * ratio : panel.Far / ratio;
            if (distance is > 1e-150 and < 1e150 && Probe(panel, distance) is { } hidden)
            {
                Vectors.AddScaled(piece.Errors, 1, hidden);
            }
        }

        return piece;
    }

    private Piece[] Improve(Piece piece, double[] allowed)
    {
        var panel = piece.Panel;
        double depth = Math.Abs(Math.Log10(panel.Edge / panel.Extent));
        if (panel.IsEnd && (!panel.CanSplit || (!isAlone && depth > 24)))
        {
            return [Extrapolate(piece, allowed)];
        }

        piece.IsSettled = true;
        try
        {
            var halves = panel.CanSplit ? Array.ConvertAll(panel.Split(isAlone ? 1e16 : 1e5), Estimate) : [piece];
            if (panel.Spacing == Spacing.Tail && depth > 12 && halves[0].Estimates.State <= NodeState.Faint && PowerLaw(Approach(panel), piece.Worst(allowed)).Drift < 1e-9)
            {
                return [Extrapolate(piece, allowed)];
            }

            // Splitting does nothing for rounding noise. Twice no gain at that level settles a panel, with its error on record.
            int worst = piece.Worst(allowed);
            bool stalled = halves.Sum(half => half.Errors[worst]) > 0.3 * piece.Errors[worst] && !panel.IsEnd
                && piece.Errors[worst] < 1e-9 * piece.Estimates.Magnitudes[worst];
            foreach (var half in halves)
            {
                half.Stalls = stalled ? piece.Stalls + 1 : 0;
                half.IsSettled |= half.Stalls >= 2;
            }

            return halves;
        }
        catch (NotFiniteException) when (panel.IsEnd && depth > 6)
        {
            return [Extrapolate(piece, allowed)];
        }
    }

    private sealed class Piece(Panel panel, double[] errors)
    {
        public Panel Panel => panel;

        /// <summary>This axis's share of the error; the estimates hold that of the inner ones.</summary>
        public double[] Errors => errors;

        public IntegralEstimates Estimates { get; set; } = null!;

        public bool IsSettled { get; set; }

        public int Stalls { get; set; }

        public (double X, NodeState State) Least { get; private set; } = (double.PositiveInfinity, default);

        public (double X, NodeState State) Most { get; private set; } = (double.NegativeInfinity, default);

        public List<double>? Lost { get; private set; }

        public void See(double x, NodeState state)
        {
            if (state == NodeState.Lost)
            {
                (Lost ??= []).Add(x);
            }
            else if (state != NodeState.Outside)
            {
                (Least, Most) = (x < Least.X ? (x, state) : Least, x > Most.X ? (x, state) : Most);
            }
        }

        public int Worst(double[] allowed)
        {
            int worst = 0;
            for (int k = 1; k < errors.Length; k++)
            {
                worst = errors[k] / allowed[k] > errors[worst] / allowed[worst] ? k : worst;
            }

            return worst;
        }

        public double Share(double[] allowed) => Worst(allowed) is var k ? errors[k] / allowed[k] : 0;
    }
}
