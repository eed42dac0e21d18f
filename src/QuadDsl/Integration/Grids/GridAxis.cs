using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>
/// The nodes along one axis of a grid: x = Centre + Scale · sinh t, which is even near the centre and geometric far from it.
/// In t the rule is the trapezoidal one if the integrand dies away at both ends, and else Gauss's.
/// </summary>
/// <param name="Range">The part of the axis that matters.</param>
/// <param name="DiesAway">Whether neither end of that is a limit of the axis.</param>
/// <param name="Centre">Where the nodes are densest.</param>
/// <param name="Scale">How far they stay so.</param>
internal sealed record GridAxis(Interval Range, bool DiesAway, double Centre, double Scale)
{
    /// <summary>The nodes, ascending and less the centre, and their weights.</summary>
    public (double[] Offsets, double[] Weights) Place(int count)
    {
        double first = Math.Asinh((Range.Low - Centre) / Scale);
        double length = Math.Asinh((Range.High - Centre) / Scale) - first;
        var gauss = DiesAway ? null : Gauss.Legendre(count);
        var offsets = new double[count];
        var weights = new double[count];
        for (int k = 0; k < count; k++)
        {
            double t = first + (length * (gauss?.Nodes[k] ?? ((k + 0.5) / count)));
            offsets[k] = Scale * Math.Sinh(t);
            weights[k] = Scale * Math.Cosh(t) * length * (gauss?.Weights[k] ?? (1.0 / count));
        }

        return (offsets, weights);
    }
}
