using QuadDsl.Kernels;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>A density on one panel, as a Legendre series in the panel's parameter t.</summary>
internal sealed class PanelDensity
{
    public const int Order = 24;

    /// <summary>P[n](2t − 1) · (2n + 1) at each Gauss node, a row for each n.</summary>
    private static readonly double[][] Analysis = Tabulate();

    /// <summary>The Legendre coefficients of the distribution function.</summary>
    private readonly double[] integral = new double[Order + 2];

    /// <param name="panel">The panel.</param>
    /// <param name="masses">The density times the weight, at each node of the panel's rule.</param>
    public PanelDensity(Panel panel, double[] masses)
    {
        (Panel, Mass) = (panel, masses.Sum());
        for (int n = 0; n < Order && panel.Spacing != Spacing.Cap; n++)
        {
            double coefficient = Vectors.Dot(Analysis[n], masses);
            Error += n >= Order - 3 ? Math.Abs(coefficient) / Order : 0;

            // ∫P[n] = (P[n+1] − P[n−1]) / (2n + 1), and dt is half of the Legendre variable's.
            integral[n + 1] += coefficient / ((4 * n) + 2);
            integral[Math.Max(n - 1, 0)] += (n == 0 ? 1 : -1) * coefficient / ((4 * n) + 2);
        }
    }

    public Panel Panel { get; }

    public double Mass { get; }

    /// <summary>The estimated error of <see cref="Below"/>.</summary>
    public double Error { get; }

    /// <summary>The mass from 0 to t.</summary>
    public double Below(double t)
    {
        double x = (2 * t) - 1, next = 0, after = 0;
        for (int n = Order; n >= 0; n--)
        {
            (next, after) = (integral[n] + ((2.0 * n + 1) / (n + 1) * x * next) - ((n + 1.0) / (n + 2) * after), next);
        }

        return next;
    }

    private static double[][] Tabulate()
    {
        var nodes = Gauss.Legendre(Order).Nodes;
        var rows = Array.ConvertAll(nodes, _ => new double[Order]);
        for (int k = 0; k < Order; k++)
        {
            double x = (2 * nodes[k]) - 1, now = 1, before = 0;
            for (int n = 0; n < Order; n++)
            {
                rows[n][k] = ((2 * n) + 1) * now;
                (before, now) = (now, ((rows[n][k] * x) - (n * before)) / (n + 1));
            }
        }

        return rows;
    }
}
