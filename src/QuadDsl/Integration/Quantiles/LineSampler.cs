using System.Runtime.CompilerServices;
using QuadDsl.Kernels;

namespace QuadDsl.Integration;

/// <summary>
/// The inverse distribution function of f·μ on a line, to about 1e-10 in probability. It starts from
/// the integrator's panels, so mass at singular points and in tails is where it belongs. The inverse
/// is a polynomial on each of many cells, as in Derflinger, Hörmann and Leydold (2010).
/// </summary>
internal sealed class LineSampler : IQuantiles
{
    private const int Degree = 6;
    private const double Tolerance = 1e-8;
    private const double Negligible = 1e-13;
    private const int MostPanels = 20_000;

    /// <summary>A cell is its anchor, its two ends, and then the nodes and coefficients of Newton's form.</summary>
    private const int CellSize = 3 + (2 * (Degree + 1));

    private static readonly double[] Lobatto = [.. Enumerable.Range(0, Degree + 1).Select(j => Math.Pow(double.SinPi(j / (2.0 * Degree)), 2))];

    private readonly double[] cells;
    private readonly GuideTable choice;

    /// <param name="integrator">The integrator, after a run on the line.</param>
    /// <param name="density">f at a patch's nodes.</param>
    /// <param name="name">f·μ, for the error if it is not finite.</param>
    public LineSampler(Integrator integrator, Func<Patch, double[]> density, string name)
    {
        var panels = Resolve(integrator, density, name);
        Mass = panels.Sum(panel => panel.Mass);
        List<double[]> found = [];
        foreach (var panel in panels.Where(panel => panel.Mass > 1e-18 * Mass))
        {
            // t runs so that x rises. At t = 0 a tail is infinite.
            double first = panel.Panel.Spacing == Spacing.Tail ? 1e-8 : 0;
            bool rises = (panel.Panel.Direction > 0) != (panel.Panel.Spacing == Spacing.Tail);
            Invert(panel, rises ? first : 1, rises ? 1 : first, 0, found);
        }

        if (found.Count == 0)
        {
            throw new InvalidProblemException($"{name} is zero, so it cannot be sampled.");
        }

        found = [.. found.OrderBy(cell => cell[0] + cell[1]).ThenBy(cell => cell[1])];
        cells = [.. found.SelectMany(cell => cell)];
        choice = new(found.Select(cell => cell[3 + Degree]));
    }

    public double Mass { get; }

    /// <summary>Replaces each probability by its quantile.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Map(Span<double> probabilities)
    {
        foreach (ref double value in probabilities)
        {
            value = At(value);
        }
    }

    [MethodImpl(Lanes.Inline)]
    public double At(double probability)
    {
        var (index, mass) = choice.At(probability);
        var cell = cells.AsSpan(index * CellSize, CellSize);
        double offset = Newton(cell, mass);
        offset = offset > cell[1] ? (offset < cell[2] ? offset : cell[2]) : cell[1];
        double x = cell[0] + offset;

        // The anchor may be a pole. A point too near it to be a double goes to the nearest on its own side.
        return x != cell[0] ? x : cell[2] > 0 ? Math.BitIncrement(x) : Math.BitDecrement(x);
    }

    /// <summary>Newton's form, written out: a loop would cost as much again.</summary>
    [MethodImpl(Lanes.Inline)]
    private static double Newton(ReadOnlySpan<double> cell, double mass)
    {
        double value = double.MultiplyAddEstimate(cell[CellSize - 1], mass - cell[8], cell[15]);
        value = double.MultiplyAddEstimate(value, mass - cell[7], cell[14]);
        value = double.MultiplyAddEstimate(value, mass - cell[6], cell[13]);
        value = double.MultiplyAddEstimate(value, mass - cell[5], cell[12]);
        value = double.MultiplyAddEstimate(value, mass - cell[4], cell[11]);
        return double.MultiplyAddEstimate(value, mass - cell[3], cell[10]);
    }

    /// <summary>Splits panels until a Legendre series describes the density on each.</summary>
    private static List<PanelDensity> Resolve(Integrator integrator, Func<Patch, double[]> density, string name)
    {
        PanelDensity Fit(Panel panel)
        {
            var patch = integrator.Line(panel, PanelDensity.Order);
            return new(panel, [.. density(patch).Zip(patch.Weights, (value, weight) => weight > 0 && double.IsFinite(value) ? value * weight : 0)]);
        }

        var pending = new Queue<(PanelDensity Density, int Stalls)>(integrator.Panels.Select(panel => (Fit(panel), 0)));
        double total = pending.Sum(entry => entry.Density.Mass);
        List<PanelDensity> done = [];
        while (pending.TryDequeue(out var entry))
        {
            var (next, panel) = (entry.Density, entry.Density.Panel);
            bool resolved = next.Error <= Math.Max(0.01 * Tolerance * next.Mass, Negligible * total);
            resolved |= entry.Stalls >= 2 || done.Count > MostPanels;
            var halves = resolved || !panel.CanSplit ? null : TrySplit(panel);
            if (halves is null)
            {
                done.Add(!resolved && panel.IsEnd && next.Mass > 1e-6 * total ? throw new InvalidProblemException($"{name} has no finite integral, so it cannot be sampled.") : next);
                continue;
            }

            // Rounding noise, from a nearly dependent basis, does not fall when a panel is split.
            bool stalled = !panel.IsEnd && next.Error < 1e-2 * next.Mass && halves.Min(half => half.Error) > 0.1 * next.Error;
            Array.ForEach(halves, half => pending.Enqueue((half, stalled ? entry.Stalls + 1 : 0)));
            total += halves.Sum(half => half.Mass) - next.Mass;
        }

        return done;

        PanelDensity[]? TrySplit(Panel panel)
        {
            try
            {
                return Array.ConvertAll(panel.Split(1e16), Fit);
            }
            catch (NotFiniteException)
            {
                return null;
            }
        }
    }

    /// <summary>Interpolates the offset as a function of mass between two values of t, halving until that is accurate.</summary>
    private void Invert(PanelDensity density, double from, double to, int depth, List<double[]> found)
    {
        var panel = density.Panel;
        double start = density.Below(from), sign = Math.Sign(to - from);
        (double Mass, double Offset) Point(double share) => double.Lerp(from, to, share) is var t
            ? (panel.Spacing == Spacing.Cap ? share * density.Mass : sign * (density.Below(t) - start), panel.Direction * panel.At(t).Distance)
            : default;
        var cell = new double[CellSize];
        Span<double> masses = cell.AsSpan(3, Degree + 1), terms = cell.AsSpan(4 + Degree);
        for (int j = 0; j <= Degree; j++)
        {
            (masses[j], terms[j]) = Point(Lobatto[j]);
        }

        (cell[0], cell[1], cell[2]) = (panel.Anchor, terms[0], terms[Degree]);
        double allowed = Math.Max(Math.Max(Tolerance * masses[Degree], Negligible * Mass), density.Error * Math.Abs(to - from));
        if (masses[Degree] <= allowed || depth > 40 || panel.Spacing == Spacing.Cap)
        {
            terms[1..].Clear();
            terms[1] = (cell[2] - cell[1]) / masses[Degree];
            found.AddRange(masses[Degree] > 0 ? [cell] : []);
            return;
        }

        for (int order = 1; order <= Degree; order++)
        {
            for (int j = Degree; j >= order; j--)
            {
                terms[j] = masses[j] > masses[j - order] ? (terms[j] - terms[j - 1]) / (masses[j] - masses[j - order]) : double.NaN;
            }
        }

        for (int j = 0; j < Degree; j++)
        {
            var (mass, offset) = Point((Lobatto[j] + Lobatto[j + 1]) / 2);
            double slope = (masses[j + 1] - masses[j]) / (Newton(cell, masses[j + 1]) - Newton(cell, masses[j]));
            if (!(Math.Abs((Newton(cell, mass) - offset) * slope) <= allowed))
            {
                Invert(density, from, (from + to) / 2, depth + 1, found);
                Invert(density, (from + to) / 2, to, depth + 1, found);
                return;
            }
        }

        found.Add(cell);
    }
}
