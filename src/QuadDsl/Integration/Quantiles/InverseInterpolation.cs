using static QuadDsl.Integration.QuantileCell;

namespace QuadDsl.Integration;

/// <summary>
/// Inverts a distribution function that is known on panels. Mass and position are computed at a few points of a stretch,
/// and position is interpolated as a function of mass, so no equation is ever solved. A stretch is halved until the error
/// between those points, measured in mass, is small (Derflinger, Hörmann and Leydold, 2010).
/// </summary>
/// <param name="totalMass">The mass of all the panels.</param>
internal sealed class InverseInterpolation(double totalMass)
{
    /// <summary>The share of its own mass that a cell may be wrong by. It would take 1e16 draws to notice.</summary>
    public const double Tolerance = 1e-8;

    /// <summary>An error below this share of the total mass is as small as that of the integrals themselves.</summary>
    public const double NegligibleError = 1e-13;

    // Uniform random numbers are 1e-16 apart, so a panel with less than this share of the mass is all but never hit.
    private const double UnreachableMass = 1e-18;

    // A tail is infinite at t = 0. It is cut off here, 1e16 times as far out as it starts.
    private const double TailCutOff = 1e-8;

    // After so many halvings a stretch spans 1e-12 of its panel, and differences of mass within it are mostly rounding error.
    private const int MostHalvings = 40;

    /// <summary>The Chebyshev–Lobatto points of [0, 1].</summary>
    private static readonly double[] Nodes =
        [.. Enumerable.Range(0, Degree + 1).Select(j => Math.Pow(double.SinPi(j / (2.0 * Degree)), 2))];

    private readonly List<double[]> cells = [];

    /// <summary>The cells that cover the panels, in ascending order. Each is a <see cref="QuantileCell"/>.</summary>
    public List<double[]> Run(List<PanelDensity> panels)
    {
        foreach (var density in panels.Where(density => density.Mass > UnreachableMass * totalMass))
        {
            // The distance from the anchor grows with t, except in a tail. A stretch runs so that x rises.
            bool isTail = density.Panel.Spacing == Spacing.Tail;
            double first = isTail ? TailCutOff : 0;
            bool risesWithT = (density.Panel.Direction > 0) != isTail;
            Cover(risesWithT ? new Stretch(density, first, 1) : new Stretch(density, 1, first), halvings: 0);
        }

        // Cells next to an anchor may start at the same double. Their offsets tell them apart.
        return [.. cells.OrderBy(cell => cell[QuantileCell.Anchor] + cell[LowEnd]).ThenBy(cell => cell[LowEnd])];
    }

    /// <summary>A cell with the offset at each node where its coefficients will be.</summary>
    private static double[] Tabulate(Stretch stretch)
    {
        var cell = new double[Size];
        for (int j = 0; j <= Degree; j++)
        {
            var (mass, offset) = stretch.At(Nodes[j]);
            cell[Masses + j] = mass;
            cell[Coefficients + j] = offset;
        }

        cell[QuantileCell.Anchor] = stretch.Density.Panel.Anchor.X;
        cell[LowEnd] = cell[Coefficients];
        cell[HighEnd] = cell[Coefficients + Degree];
        return cell;
    }

    /// <summary>Spreads a cell's mass evenly between its ends.</summary>
    private static void MakeLinear(double[] cell)
    {
        cell.AsSpan(Coefficients + 1).Clear();
        cell[Coefficients + 1] = (cell[HighEnd] - cell[LowEnd]) / cell[Mass];
    }

    /// <summary>Turns the offsets into divided differences. Masses that do not rise give NaN, which fails the test of accuracy.</summary>
    private static void MakeNewtonForm(double[] cell)
    {
        var masses = cell.AsSpan(Masses, Degree + 1);
        var differences = cell.AsSpan(Coefficients, Degree + 1);
        for (int order = 1; order <= Degree; order++)
        {
            for (int j = Degree; j >= order; j--)
            {
                double rise = masses[j] - masses[j - order];
                differences[j] = rise > 0 ? (differences[j] - differences[j - 1]) / rise : double.NaN;
            }
        }
    }

    /// <summary>Tests a cell midway between its nodes. An error in position, times the density, is one in mass.</summary>
    private static bool IsAccurate(double[] cell, Stretch stretch, double allowed)
    {
        for (int j = 0; j < Degree; j++)
        {
            double before = cell[Masses + j];
            double after = cell[Masses + j + 1];
            double density = (after - before) / (Offset(cell, after) - Offset(cell, before));
            var (mass, offset) = stretch.At((Nodes[j] + Nodes[j + 1]) / 2);
            double error = Math.Abs((Offset(cell, mass) - offset) * density);
            if (!(error <= allowed))
            {
                return false;
            }
        }

        return true;
    }

    private void Cover(Stretch stretch, int halvings)
    {
        var cell = Tabulate(stretch);

        // No interpolant is more accurate than the series that it is made from.
        double wanted = Math.Max(Tolerance * cell[Mass], NegligibleError * totalMass);
        double allowed = Math.Max(wanted, stretch.Error);
        if (cell[Mass] <= allowed || halvings > MostHalvings || stretch.Density.Panel.Spacing == Spacing.Cap)
        {
            if (cell[Mass] > 0)
            {
                MakeLinear(cell);
                cells.Add(cell);
            }

            return;
        }

        MakeNewtonForm(cell);
        if (IsAccurate(cell, stretch, allowed))
        {
            cells.Add(cell);
            return;
        }

        double middle = (stretch.From + stretch.To) / 2;
        Cover(new Stretch(stretch.Density, stretch.From, middle), halvings + 1);
        Cover(new Stretch(stretch.Density, middle, stretch.To), halvings + 1);
    }

    /// <summary>The part of a panel between two values of its parameter t.</summary>
    private readonly record struct Stretch(PanelDensity Density, double From, double To)
    {
        private readonly double massAtStart = Density.Below(From);

        /// <summary>This part's share of the error of the panel's series.</summary>
        public double Error => Density.Error * Math.Abs(To - From);

        /// <summary>The mass from the start, and the offset from the anchor, at a share of the way.</summary>
        public (double Mass, double Offset) At(double share)
        {
            var panel = Density.Panel;
            double t = double.Lerp(From, To, share);
            double offset = panel.Direction * panel.At(t).Distance;

            // A cap is a single node, and has no series.
            double mass = panel.Spacing == Spacing.Cap ? share * Density.Mass : Math.Sign(To - From) * (Density.Below(t) - massAtStart);
            return (mass, offset);
        }
    }
}
