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
internal sealed class Refinement(Integrator integrator, int level, double weight, bool precise)
{
    // An inner integral may have this share of the whole's tolerance however small it is; there are a few hundred.
    private const double InnerShare = 0.003;

    // The two rules miss much the same part of a strong singularity or a slow tail, so they differ by less than their error.
    private const double EndFactor = 30;

    /// <summary>The ratio of the distances from which an exponent is read.</summary>
    private const double Step = 100;

    private readonly int count = integrator.Integrand.Count;
    private readonly bool isAlone = integrator.Continuous <= 1;
    private List<Piece> pieces = [];

    public List<Panel> Panels => pieces.ConvertAll(piece => piece.Panel);

    public Tally Run(List<Panel> panels)
    {
        var total = new Tally(count);
        pieces = panels.ConvertAll(Estimate);
        pieces.ForEach(piece => Vectors.AddScaled(total.Errors, piece.Panel.Blur, piece.Tally.Magnitudes));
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
            if (level > 0 && Enumerable.Range(0, count).All(k => piece.Tally.Magnitudes[k] <= 1e-25 * integrator.Scale[k]))
            {
                piece.Tally.Patches.Clear();
            }

            total.Add(piece.Tally);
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
            Vectors.AddScaled(allowed, 1, piece.Tally.Magnitudes);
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
        piece.Tally = integrator.Apply(level, panel, order + Math.Max(3, order / 3), weight, precise, piece.See);
        if (panel.Spacing is Spacing.Whole or Spacing.Cap)
        {
            return piece;
        }

        var coarse = integrator.Apply(level, panel, order, weight, precise);
        double factor = panel.IsEnd && panel.Depth > 2 ? EndFactor : 1;
        for (int k = 0; k < count; k++)
        {
            piece.Errors[k] = factor * Math.Abs(piece.Tally[k] - coarse[k]);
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

    /// <summary>δ·|f| at a distance δ from a panel's anchor: the integrand per unit of ln δ.</summary>
    private double[]? Probe(Panel panel, double distance)
    {
        try
        {
            return integrator.Apply(level, panel with { Spacing = Spacing.Cap, Near = distance, Far = distance }, 1, weight, precise).Magnitudes;
        }
        catch (NotFiniteException)
        {
            return null;
        }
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
            if (panel.Spacing == Spacing.Tail && depth > 12 && halves[0].Tally.State <= NodeState.Faint && PowerLaw(Approach(panel), piece.Worst(allowed)).Drift < 1e-9)
            {
                return [Extrapolate(piece, allowed)];
            }

            // Splitting does nothing for rounding noise. Twice no gain at that level settles a panel, with its error on record.
            int worst = piece.Worst(allowed);
            bool stalled = halves.Sum(half => half.Errors[worst]) > 0.3 * piece.Errors[worst] && !panel.IsEnd
                && piece.Errors[worst] < 1e-9 * piece.Tally.Magnitudes[worst];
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

    /// <summary>
    /// Ends refinement towards a singular point or infinity by the power law that holds there. If
    /// δ·f behaves as δ^β, what is left is δ·f/β; and unless β is positive, the integral diverges.
    /// </summary>
    private Piece Extrapolate(Piece piece, double[] allowed)
    {
        var panel = piece.Panel;
        int worst = piece.Worst(allowed);
        var samples = Approach(panel);
        double exponent = PowerLaw(samples, worst).Exponent;
        if (!(exponent > 1e-4))
        {
            string name = integrator.Name(level);
            throw new DivergenceException(worst, panel.Spacing == Spacing.Tail
                ? $"the tail beyond {name} = {Text.Of(panel.Anchor + (panel.Direction * panel.Near), 2)} still grows"
                : $"it diverges at {name} = {Text.Of(panel.Anchor)}");
        }

        var cap = Estimate(panel with { Spacing = Spacing.Cap, Near = panel.Edge, Far = panel.Edge / exponent });
        cap.IsSettled = true;
        for (int k = 0; k < count; k++)
        {
            var (own, drift) = PowerLaw(samples, k);
            cap.Errors[k] = samples[0]![k] == 0 ? 0
                : own > 0 && double.IsFinite(drift) ? samples[0]![k] * (Math.Abs((1 / own) - (1 / exponent)) + (drift / (own * own * own)))
                : piece.Tally.Magnitudes[k] + cap.Tally.Magnitudes[k];
        }

        return cap;
    }

    /// <summary>δ·|f| at an end panel's edge, and one and two steps back from it.</summary>
    private double[]?[] Approach(Panel panel) => [.. Enumerable.Range(0, 3).Select(k => Probe(panel, panel.Edge * Math.Pow(Step, panel.Spacing == Spacing.Tail ? -k : k)))];

    /// <summary>β from the last step of an approach, and how much it differs from the step before.</summary>
    private static (double Exponent, double Drift) PowerLaw(double[]?[] approach, int component)
    {
        double Exponent(int k) => approach[k + 1] is { } outer && approach[k] is { } inner ? Math.Log(outer[component] / inner[component]) / Math.Log(Step) : double.NaN;
        return (Exponent(0), Math.Abs(Exponent(0) - Exponent(1)));
    }

    /// <summary>Where the density underflows or an expression overflows, the integrand must have died away first.</summary>
    private void CheckEdges(Tally total)
    {
        var (least, most) = (pieces.MinBy(piece => piece.Least.X)!.Least, pieces.MaxBy(piece => piece.Most.X)!.Most);
        var lost = pieces.SelectMany(piece => piece.Lost ?? []).ToList();
        if (lost.FindIndex(x => x > least.X && x < most.X) is >= 0 and var inside)
        {
            throw new DivergenceException(0, $"it overflows at {integrator.Name(level)} = {Text.Of(lost[inside])}", integrator.Evaluator.Overflowed);
        }

        foreach (var (edge, side) in (ReadOnlySpan<((double X, NodeState State), int)>)[(least, -1), (most, 1)])
        {
            bool cut = edge.State == NodeState.Faint || lost.Exists(x => side * (x - edge.X) > 0);
            if (!cut || (level > 0 && least.State == most.State && total.State == NodeState.Faint))
            {
                continue;
            }

            double reach = integrator.Chart.Axes[level].IsDiscrete ? 1 : Math.Min(Math.Abs(edge.X), most.X - least.X);
            var beyond = integrator.Apply(level, new(edge.X, 1, Spacing.Cap, 0, reach), 1, weight, precise).Magnitudes;
            for (int k = 0; k < count; k++)
            {
                if (beyond[k] > Math.Max(1e-11, integrator.Tolerance) * Math.Max(total.Magnitudes[k], integrator.Scale[k]))
                {
                    throw new DivergenceException(
                        k,
                        $"it has not died away at {integrator.Name(level)} = {Text.Of(edge.X, 3)}, where doubles overflow or underflow",
                        edge.State == NodeState.Faint ? null : integrator.Evaluator.Overflowed);
                }
            }
        }
    }

    private sealed class Piece(Panel panel, double[] errors)
    {
        public Panel Panel => panel;

        /// <summary>This axis's share of the error; the tally holds that of the inner ones.</summary>
        public double[] Errors => errors;

        public Tally Tally { get; set; } = null!;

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
