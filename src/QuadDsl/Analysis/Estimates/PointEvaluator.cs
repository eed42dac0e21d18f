using System.Numerics;
using QuadDsl.Bases;
using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Sampling;

namespace QuadDsl.Analysis;

/// <summary>Evaluates the paper's functions at points.</summary>
internal sealed class PointEvaluator(SpaceBasis basis, Functional functional, SampleSource source)
{
    /// <summary>The functions at some points.</summary>
    /// <param name="points">The points.</param>
    /// <param name="declared">The parts of L as expressions, if they are known: they keep their digits near a zero and in a tail.</param>
    public PointAnalysis[] At(Matrix points, Tape? declared = null)
    {
        var samples = new Samples(basis) { Points = points }.Evaluate(functional);
        return Analyse(samples, declared is null ? null : Representer(declared, points));
    }

    /// <summary>The functions at nodes where the basis is known already.</summary>
    public PointAnalysis[] At(MeshNodes nodes)
    {
        var samples = new Samples(basis) { Points = nodes.Points, Values = nodes.Values }.Summarise();
        return Analyse(samples, nodes.Representer);
    }

    private static Complex[] Representer(Tape declared, Matrix points)
    {
        var values = new Complex[points.Columns];
        for (int m = 0; m < values.Length; m++)
        {
            double[] parts = declared.Values(points.GetColumn(m));
            values[m] = new Complex(parts[0], parts.ElementAtOrDefault(1));
        }

        return values;
    }

    /// <summary>a / b, where 0/0 is 0.</summary>
    private static double Ratio(double a, double b) => a == 0 ? 0 : a / b;

    private PointAnalysis[] Analyse(Samples samples, Complex[]? declared)
    {
        var densities = new double[samples.Count];
        source.Density(samples.EvaluateRepresenter(functional), densities);
        var results = new PointAnalysis[samples.Count];
        for (int m = 0; m < results.Length; m++)
        {
            var representer = declared?[m] ?? new Complex(samples.RepresenterReal[m], samples.RepresenterImaginary[m]);
            results[m] = Analyse(samples.Christoffel[m], representer, densities[m], samples.ApproximationWeight[m]);
        }

        return results;
    }

    private PointAnalysis Analyse(double christoffel, Complex representer, double density, double weight)
    {
        // The subtraction keeps the imaginary part of a real ω at 0, where a negation would print as −0.
        var reference = density == 0 ? Complex.Zero : new Complex(representer.Real / density, 0 - (representer.Imaginary / density));
        double boundOnRepresenter = functional.Norm * Math.Sqrt(christoffel);
        return new PointAnalysis(
            Christoffel: christoffel,
            Representer: representer,
            InducedDensity: christoffel / basis.Dimension,
            SamplingDensity: density,
            ApproximationWeight: weight,
            ReferenceWeight: reference,
            Alignment: christoffel == 0 ? 1 : Math.Min(1, representer.Magnitude / boundOnRepresenter),
            Amplification: Ratio(boundOnRepresenter, density),
            ReferenceMagnitude: Ratio(reference.Magnitude, weight));
    }
}
