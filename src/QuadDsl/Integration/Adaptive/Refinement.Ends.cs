namespace QuadDsl.Integration;

/// <summary>What lies beyond the reach of doubles, at a singular point or in a tail: a power law, or divergence.</summary>
internal sealed partial class Refinement
{
    /// <summary>The ratio of the distances from which an exponent is read.</summary>
    private const double Step = 100;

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
                : piece.Estimates.Magnitudes[k] + cap.Estimates.Magnitudes[k];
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
    private void CheckEdges(IntegralEstimates total)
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
}
