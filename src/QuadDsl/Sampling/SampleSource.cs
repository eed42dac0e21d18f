using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using QuadDsl.Bases;
using QuadDsl.Kernels;

namespace QuadDsl.Sampling;

/// <summary>Writes a density at some points, which have a row for each variable.</summary>
internal delegate void DensityFunction(Matrix points, Span<double> result);

/// <summary>The sampling law ρ = τ² μ. Threads may share one.</summary>
internal sealed class SampleSource
{
    private const int MostRedraws = 100;

    private readonly SpaceBasis basis;
    private readonly Functional functional;
    private readonly PointLaw first;

    /// <summary>The mixture's other part.</summary>
    private readonly PointLaw? second;

    /// <summary>The caller's own τ², before it is normalised.</summary>
    private readonly DensityFunction? density;

    public SampleSource(SamplingLaws laws, Functional functional, Sampler sampler, double theta)
    {
        (basis, this.functional, Sampler) = (laws.Basis, functional, sampler);
        Theta = sampler == Sampler.Mixture && functional.Norm > 0 ? theta : 1;
        first = sampler == Sampler.Standard ? laws.Standard : laws.Induced;
        second = Theta < 1 ? laws.Reference(functional) : null;
    }

    public SampleSource(SamplingLaws laws, Functional functional, DensityFunction density)
    {
        (basis, this.functional, this.density, Theta) = (laws.Basis, functional, density, 1);
        first = laws.Of(
            samples =>
            {
                var values = new double[samples.Count];
                density(samples.Points, values);
                return values;
            },
            "The sampling density");
    }

    public Sampler Sampler { get; }

    public double Theta { get; }

    /// <summary>Draws independent points, and evaluates the basis and the weights 1 / (M τ²) at them; and L and W if asked.</summary>
    public void Draw(int count, ref RandomStream random, Samples samples, bool withRepresenter = false)
    {
        var points = samples.Points;
        points.Reshape(basis.Variables.Count, count);
        int fromFirst = count;
        for (int m = 0; m < count && second is not null; m++)
        {
            // A branch here would be mispredicted half the time.
            fromFirst -= Unsafe.BitCast<bool, byte>(random.NextUniform() >= Theta);
        }

        first.Draw(ref random, points, 0, fromFirst);
        second?.Draw(ref random, points, fromFirst, count - fromFirst);

        // A point within rounding of a pole has no finite basis values. It is drawn again.
        for (int round = 0, failed = 1; failed > 0; round++)
        {
            var christoffel = samples.Evaluate(withRepresenter || second is not null ? functional : null).Christoffel;
            failed = 0;
            for (int m = 0; m < count; m++)
            {
                if (!double.IsFinite(christoffel[m]))
                {
                    failed += round < MostRedraws ? 1 : throw new InvalidProblemException(
                        $"The basis overflows at {Text.Point(basis.Variables, points.GetColumn(m))}, where samples are needed.");
                    (m < fromFirst ? first : second!).Draw(ref random, points, m, 1);
                }
            }
        }

        Density(withRepresenter && second is null ? samples.EvaluateRepresenter(functional) : samples, samples.Weights);
        foreach (ref double weight in samples.Weights)
        {
            weight = weight > 0 ? 1 / (count * weight) : 0;
        }
    }

    /// <summary>Writes τ² at points whose basis values are known.</summary>
    public void Density(Samples samples, Span<double> result)
    {
        if (density is not null)
        {
            density(samples.Points, result);
            Vectors.Scale(result, 1 / first.Mass);
            return;
        }

        if (Sampler == Sampler.Standard)
        {
            result.Fill(1 / first.Mass);
            return;
        }

        TensorPrimitives.Multiply(samples.Christoffel, Theta / basis.Dimension, result);
        if (second is not null)
        {
            Vectors.AddScaled(result, (1 - Theta) / second.Mass, samples.EvaluateRepresenter(functional).ReferenceDensity);
        }
    }
}
