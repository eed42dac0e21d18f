using QuadDsl.Kernels;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>A density on one panel, as a Legendre series in the panel's parameter t.</summary>
internal sealed class PanelDensity
{
    /// <summary>The number of Gauss nodes, and of terms.</summary>
    public const int Order = 24;

    // The error is read from the last few terms, as symmetry can make every other one vanish.
    private const int TermsInError = 3;

    /// <summary>P[n](2t − 1) · (2n + 1) at each Gauss node, a row for each n: it takes masses to Legendre coefficients.</summary>
    private static readonly double[][] Projection = TabulateProjection();

    /// <summary>The Legendre coefficients of the distribution function.</summary>
    private readonly double[] integral = new double[Order + 1];

    /// <param name="panel">The panel.</param>
    /// <param name="masses">The density times the weight, at each node of the panel's rule.</param>
    public PanelDensity(Panel panel, double[] masses)
    {
        Panel = panel;
        Mass = masses.Sum();
        if (panel.Spacing == Spacing.Cap)
        {
            // A cap is a single node, and has no series.
            return;
        }

        for (int n = 0; n < Order; n++)
        {
            double coefficient = Vectors.Dot(Projection[n], masses);
            AddIntegral(n, coefficient);
            if (n >= Order - TermsInError)
            {
                Error += Math.Abs(coefficient) / Order;
            }
        }
    }

    public Panel Panel { get; }

    public double Mass { get; }

    /// <summary>The estimated error of <see cref="Below"/>.</summary>
    public double Error { get; }

    /// <summary>The mass from 0 to t, by Clenshaw's recurrence.</summary>
    public double Below(double t)
    {
        double x = (2 * t) - 1;
        double next = 0;
        double afterNext = 0;
        for (int n = Order; n >= 0; n--)
        {
            double current = integral[n] + (((2.0 * n) + 1) / (n + 1) * x * next) - ((n + 1.0) / (n + 2) * afterNext);
            afterNext = next;
            next = current;
        }

        return next;
    }

    private static double[][] TabulateProjection()
    {
        var nodes = Gauss.Legendre(Order).Nodes;
        var rows = Array.ConvertAll(nodes, _ => new double[Order]);
        for (int k = 0; k < Order; k++)
        {
            double x = (2 * nodes[k]) - 1;
            double previous = 0;
            double current = 1;
            for (int n = 0; n < Order; n++)
            {
                rows[n][k] = ((2 * n) + 1) * current;
                double next = ((rows[n][k] * x) - (n * previous)) / (n + 1);
                previous = current;
                current = next;
            }
        }

        return rows;
    }

    /// <summary>From −1, ∫P[n] = (P[n+1] − P[n−1]) / (2n + 1), and ∫P[0] = P[1] + P[0]. A step in t is half of one in x.</summary>
    private void AddIntegral(int n, double coefficient)
    {
        double scaled = coefficient / ((4 * n) + 2);
        integral[n + 1] += scaled;
        if (n == 0)
        {
            integral[0] += scaled;
        }
        else
        {
            integral[n - 1] -= scaled;
        }
    }
}
