namespace QuadDsl.Integration;

/// <summary>Splits an integrator's panels until a Legendre series describes the density of f·μ on each.</summary>
/// <param name="integrator">The integrator, after a run on the line.</param>
/// <param name="density">f at a patch's nodes.</param>
internal sealed class DensityRefinement(Integrator integrator, Func<Patch, double[]> density)
{
    // The share of a panel's mass that its series may be wrong by. It is two digits better than the inverse that is made from it.
    private const double Tolerance = 0.01 * InverseInterpolation.Tolerance;

    // Rounding noise, from a nearly dependent basis, does not fall when a panel is split. An error is taken for noise if it is a small
    // share of the mass, yet neither half has gained a digit, and that twice in a row.
    private const double LargestNoise = 1e-2;
    private const double LeastGain = 0.1;
    private const int MostStalls = 2;

    // This bounds the work on a density that no splitting resolves.
    private const int MostPanels = 20_000;

    // An end that can recede no further is at the limit of doubles. If it still holds this share of the mass, the integral diverges.
    private const double DivergentShare = 1e-6;

    // An end recedes by at most this ratio at once, so that the panel it leaves behind spans no more digits than a double has.
    private const double LargestRecession = 1e16;

    /// <summary>The density on each panel, in no order.</summary>
    /// <param name="name">f·μ, for the error if it is not finite.</param>
    public List<PanelDensity> Run(string name)
    {
        var pending = new Queue<(PanelDensity Density, int Stalls)>(integrator.Panels.Select(panel => (Fit(panel), 0)));
        double total = pending.Sum(entry => entry.Density.Mass);
        List<PanelDensity> done = [];
        while (pending.Count > 0)
        {
            var (whole, stalls) = pending.Dequeue();
            bool isAccurate = whole.Error <= Math.Max(Tolerance * whole.Mass, InverseInterpolation.NegligibleError * total);
            if (isAccurate || stalls >= MostStalls || done.Count > MostPanels)
            {
                done.Add(whole);
                continue;
            }

            var halves = TrySplit(whole.Panel);
            if (halves is null)
            {
                if (whole.Panel.IsEnd && whole.Mass > DivergentShare * total)
                {
                    throw new InvalidProblemException($"{name} has no finite integral, so it cannot be sampled.");
                }

                done.Add(whole);
                continue;
            }

            int stallsOfHalves = HasStalled(whole, halves) ? stalls + 1 : 0;
            foreach (var half in halves)
            {
                pending.Enqueue((half, stallsOfHalves));
            }

            total += halves.Sum(half => half.Mass) - whole.Mass;
        }

        return done;
    }

    private static bool HasStalled(PanelDensity whole, PanelDensity[] halves) =>
        !whole.Panel.IsEnd && whole.Error < LargestNoise * whole.Mass && halves.Min(half => half.Error) > LeastGain * whole.Error;

    private PanelDensity Fit(Panel panel)
    {
        static double Mass(double value, double weight) => weight > 0 && double.IsFinite(value) ? value * weight : 0;

        var patch = integrator.Line(panel, PanelDensity.Order);
        return new PanelDensity(panel, [.. density(patch).Zip(patch.Weights, Mass)]);
    }

    /// <summary>The density on each half; null if the panel is too small, or a half comes too near a singular point.</summary>
    private PanelDensity[]? TrySplit(Panel panel)
    {
        if (!panel.CanSplit)
        {
            return null;
        }

        try
        {
            return Array.ConvertAll(panel.Split(LargestRecession), Fit);
        }
        catch (NotFiniteException)
        {
            return null;
        }
    }
}
