using System.Numerics.Tensors;
using QuadDsl.Kernels;

namespace QuadDsl.Integration;

/// <summary>The quantiles of laws that are built on a marginal.</summary>
internal static class Quantiles
{
    /// <summary>The law p[power]² μ, with p[0] taken as 1, among the orthonormal polynomials of a degree.</summary>
    public static IQuantiles OfSquare(Marginal marginal, int degree, int power)
    {
        var (reference, basis) = marginal.Fit(degree);
        var values = new Matrix(0, 0);
        if (marginal.Chart.IsLine && reference.Integrability == Integrability.Square)
        {
            return new LineSampler(reference.Integrator!, Density, marginal.Chart.Axes[0].Text);
        }

        // A discrete law, or a damped inner product, is known only at the rule's nodes.
        List<double> masses = [];
        foreach (var (patch, weights) in reference.Patches.Zip(reference.InnerWeights))
        {
            masses.AddRange(Density(patch).Zip(weights, (density, weight) => weight > 0 ? density * weight : 0));
        }

        return Discrete(reference.Coordinates(0), masses);

        double[] Density(Patch patch)
        {
            var density = new double[patch.Count];
            if (power == 0)
            {
                Array.Fill(density, 1);
                return density;
            }

            patch.Evaluate(basis, values);
            TensorPrimitives.Multiply(values.Row(power), values.Row(power), density);
            return density;
        }
    }

    /// <summary>Masses on points, taken in the given order.</summary>
    public static IQuantiles Discrete(double[] points, IEnumerable<double> masses) => new DiscreteQuantiles(points, new GuideTable(masses));

    private sealed class DiscreteQuantiles(double[] points, GuideTable table) : IQuantiles
    {
        public double Mass => table.Mass;

        public double At(double probability) => points[table.At(probability).Index];
    }
}
