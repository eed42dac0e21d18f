using MathNet.Numerics.LinearAlgebra;

namespace QuadDsl.Benchmarks;

/// <summary>Generated code for the paper's space at N = 60, against plain scalar C#.</summary>
internal sealed class EvaluationComparison : IComparison
{
    private const int Size = 60, Count = 1000;

    public string Name => "evaluate";

    public IEnumerable<Figure> Measure()
    {
        var space = new SingularHermite(Size);
        double[] points = [.. Points.Uniform(Count).Select(x => 6 * x)];
        var ours = new double[Size * Count];
        var plain = new double[Size * Count];
        double PerPoint(Action action) => Timing.Median(action) / Count;

        var (generated, scalar) = Timing.Medians(() => space.Basis(points, ours), () => PlainHermite.Basis(points, plain));
        yield return Figure.Ratio("The paper's basis at N = 60, per point, against a scalar loop", generated / Count, scalar / Count, 4);
        bool Agrees(int i) => Math.Abs(ours[(i % Size * Count) + (i / Size)] - plain[i]) <= 1e-8 * Math.Abs(plain[i]);
        if (!Enumerable.Range(0, ours.Length).All(Agrees))
        {
            throw new InvalidOperationException("The two sides of the comparison compute different bases.");
        }

        (generated, scalar) = Timing.Medians(() => space.Basis(points.AsSpan(1), ours), () => PlainHermite.Basis(points, plain));
        yield return new Figure(
            "The same for a count that is no multiple of the vector width",
            Timing.Text(generated / (Count - 1)),
            Timing.Text(scalar / Count),
            $"{scalar / Count / generated * (Count - 1):0.0#}×");

        // The time of a dense product does not depend on its entries.
        MathNet.Numerics.Control.UseSingleThread();
        var transform = Matrix<double>.Build.Dense(Size, Size, Points.Uniform(Size * Size));
        yield return Figure.Ratio(
            "Its Christoffel function, per point, against that loop and a MathNet product",
            PerPoint(() => space.Christoffel(points, ours.AsSpan(0, Count))),
            PerPoint(() => PlainHermite.Christoffel(transform, points, plain)),
            20);
    }
}
