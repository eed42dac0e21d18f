using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using QuadDsl.Kernels;

namespace QuadDsl.Integration;

/// <summary>A finite measure of one variable, by its inverse distribution function.</summary>
internal interface IQuantiles
{
    double Mass { get; }

    double At(double probability);
}

/// <summary>Picks from a list in proportion to given masses, in constant time (Chen and Asau's guide table).</summary>
internal sealed class GuideTable
{
    private readonly double[] cumulative;
    private readonly int[] guide;

    public GuideTable(IEnumerable<double> masses)
    {
        double sum = 0;
        cumulative = [0, .. masses.Select(mass => sum += mass)];
        Mass = sum;

        // A few entries hold most of the mass. With so fine a guide the search seldom takes a step, and is seldom mispredicted.
        guide = new int[Math.Min(16 * cumulative.Length, 1 << 20)];
        for (int g = 0, k = 0; g < guide.Length; g++)
        {
            for (; k + 2 < cumulative.Length && cumulative[k + 1] < sum * g / guide.Length; k++)
            {
            }

            guide[g] = k;
        }
    }

    public double Mass { get; }

    /// <summary>The entry at a probability, and how much of that entry's mass lies below it.</summary>
    [MethodImpl(Lanes.Inline)]
    public (int Index, double Mass) At(double probability)
    {
        double mass = probability * Mass;
        int k = guide[Math.Min(double.ConvertToIntegerNative<int>(probability * guide.Length), guide.Length - 1)];
        while (cumulative[k + 1] < mass && k + 2 < cumulative.Length)
        {
            k++;
        }

        return (k, mass - cumulative[k]);
    }
}

/// <summary>The quantiles of laws that are built on a marginal.</summary>
internal static class Quantiles
{
    /// <summary>The law p[power]² μ, with p[0] taken as 1, among the orthonormal polynomials of a degree.</summary>
    public static IQuantiles OfSquare(Marginal marginal, int degree, int power)
    {
        var (reference, basis) = marginal.Fit(degree);
        var values = new Matrix(0, 0);
        double[] Density(Patch patch)
        {
            patch.Evaluate(basis, values);
            var density = values.Row(power).ToArray();
            TensorPrimitives.Multiply(density, density, density);
            return power == 0 ? Array.ConvertAll(density, _ => 1.0) : density;
        }

        return marginal.Chart.IsLine && reference.Integrability == Integrability.Square
            ? new LineSampler(reference.Integrator!, Density, marginal.Chart.Axes[0].Text)
            : new Steps(
                reference.Gather((patch, m) => patch.Table[0, m]),
                new(reference.Patches.SelectMany((patch, k) => Density(patch).Zip(reference.InnerWeights[k], (f, w) => w > 0 ? f * w : 0))));
    }

    private sealed class Steps(double[] values, GuideTable choice) : IQuantiles
    {
        public double Mass => choice.Mass;

        public double At(double probability) => values[choice.At(probability).Index];
    }
}
