using QuadDsl.Expressions;
using QuadDsl.Kernels;

namespace QuadDsl.Integration;

/// <summary>
/// What lies beyond the nodes at a singular point or in a tail: a power law, or divergence. If δ·f behaves
/// as δ^β, what is left beyond δ is δ·f/β; and unless β is positive, the integral diverges.
/// </summary>
internal sealed class EndBehaviour(Integrator integrator, int level, double weight)
{
    // The ratio of the distances from which an exponent is read.
    private const double Step = 100;

    // With a smaller exponent, most of the integral lies beyond the range of doubles.
    private const double LeastExponent = 1e-4;

    // Two readings of an exponent that differ by less than the first are a pure power law.
    // By less than the second they are at least no oscillation.
    private const double PureDrift = 1e-9;
    private const double SteadyDrift = 0.05;

    // Both rules miss much the same part of a strong singularity or a slow tail, so after this
    // many splits they are taken to differ by this many times less than their error.
    private const int SplitsOfStrongEnd = 2;
    private const double StrongEndFactor = 30;

    // The two Gauss–Laguerre rules for what lies nearer a singular point than doubles reach.
    private const int DeepNodes = 48;
    private const int FewerDeepNodes = 32;

    // A term that is too small to see at the nodes may still take over so many times nearer the end.
    private static readonly double[] FarRatios = [1e40, 1e100];

    /// <summary>Raises the error of an end panel by what its two rules cannot show.</summary>
    public void AddDoubt(PanelEstimate piece)
    {
        var panel = piece.Panel;
        if (panel.Depth > SplitsOfStrongEnd)
        {
            Vectors.Scale(piece.Errors, StrongEndFactor);
        }

        foreach (double ratio in integrator.Continuous <= 1 ? FarRatios : [])
        {
            double distance = panel.Spacing == Spacing.Tail ? panel.Near * ratio : panel.Far / ratio;
            if (distance is > 1 / Interval.Farthest and < Interval.Farthest && Probe(panel, distance) is { } hidden)
            {
                Vectors.AddScaled(piece.Errors, 1, hidden);
            }
        }
    }

    public bool FollowsPowerLaw(Panel panel, int component) => PowerLaw(Approach(panel), component).Drift < PureDrift;

    /// <summary>Replaces an end panel by one node that carries what the power law of one component leaves.</summary>
    /// <exception cref="InvalidProblemException">That law has no integral.</exception>
    public PanelEstimate Extrapolate(PanelEstimate piece, int component)
    {
        var panel = piece.Panel;
        var approach = Approach(panel);
        var (exponent, drift) = PowerLaw(approach, component);
        if (exponent <= LeastExponent && drift < SteadyDrift * Math.Max(1, -exponent))
        {
            throw IntegrationException.Diverges(integrator.Integrand.Name(component), panel.Spacing == Spacing.Tail
                ? $"the tail beyond {integrator.Place(level, panel.Anchor.X + (panel.Direction * panel.Near), digits: 2)} still grows"
                : $"it diverges at {integrator.Place(level, panel.Anchor.X)}");
        }

        if (!(exponent > LeastExponent && double.IsFinite(exponent)))
        {
            // No law was seen, so all of the panel is in doubt.
            Vectors.AddScaled(piece.Errors, 1, piece.Integrals.Magnitudes);
            return piece;
        }

        var cap = integrator.Apply(level, panel with { Spacing = Spacing.Cap, Near = panel.Edge, Far = panel.Edge / exponent }, weight);
        cap.IsSettled = true;
        var atEdge = approach[0]!;
        for (int k = 0; k < atEdge.Length; k++)
        {
            var (own, ownDrift) = PowerLaw(approach, k);
            if (atEdge[k] > 0)
            {
                cap.Errors[k] = own > 0 && double.IsFinite(ownDrift)
                    ? atEdge[k] * (Math.Abs((1 / own) - (1 / exponent)) + (ownDrift / (own * own * own)))
                    : piece.Integrals.Magnitudes[k] + cap.Integrals.Magnitudes[k];
            }
        }

        return TryDeeper(cap, panel, approach) ?? cap;
    }

    /// <summary>One node cannot serve components with different laws, as 1 and ln x under x^−0.99. Null if more do no better.</summary>
    private PanelEstimate? TryDeeper(PanelEstimate cap, Panel panel, double[]?[] approach)
    {
        var exponents = Enumerable.Range(0, cap.Errors.Length).Select(k => PowerLaw(approach, k).Exponent).Where(double.IsFinite);
        double slowest = exponents.Min();
        if (panel.Spacing != Spacing.Root || integrator.Continuous > 1 || !(slowest > LeastExponent))
        {
            return null;
        }

        try
        {
            if (integrator.ApplyDeep(level, panel, weight, slowest, FewerDeepNodes) is not { } coarse
                || integrator.ApplyDeep(level, panel, weight, slowest, DeepNodes) is not { Unseen: [] } fine)
            {
                return null;
            }

            double[] errors = [.. cap.Errors.Select((_, k) => Math.Abs(fine[k] - coarse[k]))];
            var deep = new PanelEstimate(cap.Panel, fine, errors) { IsSettled = true };
            var allowed = integrator.AllowedErrors(level: int.MaxValue, fine.Magnitudes);
            return deep.Share(allowed) < cap.Share(allowed) ? deep : null;
        }
        catch (NotFiniteException)
        {
            return null;
        }
    }

    /// <summary>β from the last step of an approach, and how much it differs from the step before.</summary>
    private static (double Exponent, double Drift) PowerLaw(double[]?[] approach, int component)
    {
        double Exponent(int k) => approach[k + 1] is { } outer && approach[k] is { } inner
            ? Math.Log(outer[component] / inner[component]) / Math.Log(Step)
            : double.NaN;
        return (Exponent(0), Math.Abs(Exponent(0) - Exponent(1)));
    }

    /// <summary>δ·|f| at an end panel's edge, and one and two steps back from it.</summary>
    private double[]?[] Approach(Panel panel) =>
        [.. Enumerable.Range(0, 3).Select(k => Probe(panel, panel.Edge * Math.Pow(Step, panel.Spacing == Spacing.Tail ? -k : k)))];

    /// <summary>δ·|f| at a distance δ from a panel's anchor: the integrand per unit of ln δ. Null if it has no value there.</summary>
    private double[]? Probe(Panel panel, double distance)
    {
        try
        {
            var cap = panel with { Spacing = Spacing.Cap, Near = distance, Far = distance };
            return integrator.Apply(level, cap, weight).Integrals.Magnitudes;
        }
        catch (NotFiniteException)
        {
            return null;
        }
    }
}
