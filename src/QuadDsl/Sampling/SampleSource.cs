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
    // A draw lands on a pole by a rare accident of rounding. One that fails this often lies where the basis really overflows.
    private const int MostRedraws = 100;

    private readonly SpaceBasis basis;
    private readonly Functional functional;

    /// <summary>The law that is drawn from; in a mixture, its induced part.</summary>
    private readonly PointLaw main;

    /// <summary>The mixture's other part, |L|/W μ; null if there is none.</summary>
    private readonly PointLaw? admixed;

    /// <summary>The caller's own τ², before it is normalised.</summary>
    private readonly DensityFunction? density;

    /// <summary>One of the paper's laws.</summary>
    public SampleSource(SamplingLaws laws, Functional functional, Sampler sampler, double theta)
    {
        this.functional = functional;
        basis = laws.Basis;
        Sampler = sampler;
        Theta = sampler == Sampler.Mixture && functional.Norm > 0 ? theta : 1;
        main = sampler == Sampler.Standard ? laws.Standard : laws.Induced;
        admixed = Theta < 1 ? laws.Reference(functional) : null;
    }

    /// <summary>The law with the caller's own density.</summary>
    public SampleSource(SamplingLaws laws, Functional functional, DensityFunction density)
    {
        this.functional = functional;
        this.density = density;
        basis = laws.Basis;
        Theta = 1;
        main = laws.Of(DensityAt, "The sampling density");

        double[] DensityAt(Samples samples)
        {
            var values = new double[samples.Count];
            density(samples.Points, values);
            return values;
        }
    }

    public Sampler Sampler { get; }

    /// <summary>θ: the share of the induced law in a mixture; 1 if this is no mixture.</summary>
    public double Theta { get; }

    /// <summary>Draws independent points, and evaluates the basis and the weights 1 / (M τ²) at them; and L and W if asked.</summary>
    public void Draw(int count, ref RandomStream random, Samples samples, bool withRepresenter = false)
    {
        samples.Points.Reshape(basis.Variables.Count, count);
        int fromMain = admixed is null ? count : CountFromMain(count, ref random);
        main.Draw(ref random, samples.Points, 0, fromMain);
        admixed?.Draw(ref random, samples.Points, fromMain, count - fromMain);

        bool needsRepresenter = withRepresenter || admixed is not null;
        EvaluateOffPoles(samples, fromMain, needsRepresenter, ref random);

        // A mixture's density does this itself.
        if (withRepresenter && admixed is null)
        {
            samples.EvaluateRepresenter(functional);
        }

        Density(samples, samples.Weights);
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
            Vectors.Scale(result, 1 / main.Mass);
            return;
        }

        if (Sampler == Sampler.Standard)
        {
            result.Fill(1 / main.Mass);
            return;
        }

        TensorPrimitives.Multiply(samples.Christoffel, Theta / basis.Dimension, result);
        if (admixed is not null)
        {
            samples.EvaluateRepresenter(functional);
            Vectors.AddScaled(result, (1 - Theta) / admixed.Mass, samples.ReferenceDensity);
        }
    }

    /// <summary>How many of a mixture's points come from its induced part: a binomial count.</summary>
    private int CountFromMain(int count, ref RandomStream random)
    {
        int fromMain = count;
        for (int m = 0; m < count; m++)
        {
            // A branch here would be mispredicted half the time.
            fromMain -= Unsafe.BitCast<bool, byte>(random.NextUniform() >= Theta);
        }

        return fromMain;
    }

    /// <summary>Evaluates the basis. A point within rounding of a pole has no finite values, and is drawn again from its own law.</summary>
    private void EvaluateOffPoles(Samples samples, int fromMain, bool withRepresenter, ref RandomStream random)
    {
        for (int round = 0; ; round++)
        {
            samples.Evaluate(withRepresenter ? functional : null);
            var christoffel = samples.Christoffel;
            bool areAllFinite = true;
            for (int m = 0; m < christoffel.Length; m++)
            {
                if (double.IsFinite(christoffel[m]))
                {
                    continue;
                }

                if (round == MostRedraws)
                {
                    throw Overflow(samples.Points.GetColumn(m));
                }

                var law = m < fromMain ? main : admixed!;
                law.Draw(ref random, samples.Points, m, 1);
                areAllFinite = false;
            }

            if (areAllFinite)
            {
                return;
            }
        }
    }

    private InvalidProblemException Overflow(double[] point) =>
        new($"The basis overflows at {Text.Point(basis.Variables, point)}, where samples are needed.");
}
