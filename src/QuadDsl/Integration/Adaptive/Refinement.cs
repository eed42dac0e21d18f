using QuadDsl.Kernels;

namespace QuadDsl.Integration;

/// <summary>
/// Adaptive integration along one line: panels are split until the Gauss and the Kronrod rule agree on every
/// component, relative to the integral of its absolute value. The partition has seen to it that they cannot agree by missing something.
/// </summary>
/// <param name="integrator">Applies rules.</param>
/// <param name="level">The axis.</param>
/// <param name="weight">The product of the outer rules' weights.</param>
internal sealed class Refinement(Integrator integrator, int level, double weight)
{
    // The panels that refinement may add: on a line that is the whole problem, on the outermost of several axes, and on another.
    private const int MostOnOnlyAxis = 20_000;
    private const int MostOnOuterAxis = 2_000;
    private const int MostOnInnerAxis = 400;

    // A round splits the panels with more than half an even share of the error, and more than this share of the worst one's.
    private const double ShareOfWorst = 0.03;

    // An end recedes by at most these ratios at once. In several variables each step costs inner integrals, which get dearer near a pole.
    private const double RecessionOnOnlyAxis = 1e16;
    private const double RecessionOnAxisOfSeveral = 1e5;

    // Decades that an end recedes: in several variables at most; before a power law may be trusted;
    // before an invalid value is blamed on rounding.
    private const double MostDecadesInSeveral = 24;
    private const double DecadesForPowerLaw = 12;
    private const double DecadesNearEnd = 6;

    // Splitting does nothing for rounding noise. An error below the first share of the magnitude, of which halving leaves
    // more than the second share, has stalled. Twice in a row settles a panel, with its error on record.
    private const double LargestNoise = 1e-9;
    private const double StalledShare = 0.3;
    private const int MostStalls = 2;

    // The nodes of an inner panel with less than this share of every integral are not kept.
    private const double IrrelevantShare = 1e-25;

    private readonly int count = integrator.Integrand.Count;
    private readonly bool isOnlyAxis = integrator.Continuous <= 1;
    private readonly EndBehaviour ends = new(integrator, level, weight);
    private List<PanelEstimate> pieces = [];

    public List<Panel> Panels => pieces.ConvertAll(piece => piece.Panel);

    public IntegralEstimates Run(List<Panel> panels)
    {
        pieces = panels.ConvertAll(Estimate);
        int most = panels.Count + (level > 0 ? MostOnInnerAxis : isOnlyAxis ? MostOnOnlyAxis : MostOnOuterAxis);
        while (pieces.Count < most && !integrator.IsExhausted && Allowed() is { } allowed)
        {
            var shares = pieces.ConvertAll(piece => piece.IsSettled ? 0 : piece.Share(allowed));
            double threshold = Math.Max(0.5 / pieces.Count, ShareOfWorst * shares.Max());
            pieces = [.. pieces.SelectMany((piece, k) =>
                shares[k] >= threshold && !integrator.IsExhausted ? Improve(piece, allowed) : [piece])];
        }

        var total = new IntegralEstimates(count);
        foreach (var piece in pieces)
        {
            if (level > 0 && integrator.IsBelow(piece.Integrals.Magnitudes, IrrelevantShare))
            {
                piece.Integrals.Patches.Clear();
            }

            total.Add(piece.Integrals);
            Vectors.AddScaled(total.Errors, 1, piece.Errors);
        }

        return total;
    }

    /// <summary>The error allowed in each component; null if all are within it.</summary>
    private double[]? Allowed()
    {
        var magnitudes = new double[count];
        var errors = new double[count];
        foreach (var piece in pieces)
        {
            Vectors.AddScaled(magnitudes, 1, piece.Integrals.Magnitudes);
            if (!piece.IsSettled)
            {
                Vectors.AddScaled(errors, 1, piece.Errors);
            }
        }

        var allowed = integrator.AllowedErrors(level, magnitudes);
        for (int k = 0; k < count; k++)
        {
            if (!(errors[k] <= allowed[k]))
            {
                return allowed;
            }
        }

        return null;
    }

    private PanelEstimate Estimate(Panel panel)
    {
        var piece = integrator.Apply(level, panel, weight);
        if (panel.IsEnd)
        {
            ends.AddDoubt(piece);
        }

        return piece;
    }

    private PanelEstimate[] Improve(PanelEstimate piece, double[] allowed)
    {
        var panel = piece.Panel;
        int worst = piece.Worst(allowed);
        double decades = Math.Abs(Math.Log10(panel.Edge / panel.Extent));
        piece.IsSettled = true;
        if (panel.IsEnd && (!panel.CanSplit || (!isOnlyAxis && decades > MostDecadesInSeveral)))
        {
            return [ends.Extrapolate(piece, worst)];
        }

        if (!panel.CanSplit)
        {
            return [piece];
        }

        PanelEstimate[] halves;
        try
        {
            halves = Array.ConvertAll(panel.Split(isOnlyAxis ? RecessionOnOnlyAxis : RecessionOnAxisOfSeveral), Estimate);
        }
        catch (NotFiniteException) when (panel.IsEnd && decades > DecadesNearEnd)
        {
            return [ends.Extrapolate(piece, worst)];
        }

        bool leavesDoubles = panel.IsEnd && halves[0].Integrals.Unseen.Exists(part => part.IsNode);
        if (leavesDoubles && decades > DecadesForPowerLaw && ends.FollowsPowerLaw(panel, worst))
        {
            return [ends.Extrapolate(piece, worst)];
        }

        bool hasStalled = !panel.IsEnd
            && piece.Errors[worst] < LargestNoise * piece.Integrals.Magnitudes[worst]
            && halves[0].Errors[worst] + halves[1].Errors[worst] > StalledShare * piece.Errors[worst];
        foreach (var half in halves)
        {
            half.Stalls = hasStalled ? piece.Stalls + 1 : 0;
            half.IsSettled |= half.Stalls >= MostStalls;
        }

        return halves;
    }
}
