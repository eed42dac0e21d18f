using MathNet.Numerics.Distributions;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Kernels;

namespace QuadDsl.Measures;

/// <summary>Jointly normal variables: the mean plus a Cholesky factor times independent standard ones.</summary>
internal sealed class MultiNormalMeasure : FactorMeasure
{
    public MultiNormalMeasure(MultiNormalFactor factor)
        : base(factor)
    {
        var covariance = factor.Covariance;
        if (covariance.Length != Count || covariance.Any(row => row.Length != Count))
        {
            throw Invalid($"the covariance must have {Count} rows of {Count} entries");
        }

        if (!factor.Mean.Concat(covariance.SelectMany(row => row)).All(double.IsFinite))
        {
            throw Invalid("the mean and the covariance must be finite");
        }

        factor.Mean.CopyTo(Origin, 0);
        Mixing = new Matrix(Count, Count);
        for (int i = 0; i < Count; i++)
        {
            for (int j = 0; j < Count; j++)
            {
                Mixing[i, j] = Math.Abs(covariance[i][j] - covariance[j][i]) > 1e-14 * Math.Sqrt(Math.Abs(covariance[i][i] * covariance[j][j]))
                    ? throw Invalid($"the covariance is not symmetric: row {i + 1}, column {j + 1} differs from row {j + 1}, column {i + 1}")
                    : covariance[i][j];
            }
        }

        if (!Cholesky.TryFactor(Mixing) || Enumerable.Range(0, Count).Any(i => Mixing[i, i] <= 3e-8 * Math.Sqrt(covariance[i][i])))
        {
            throw Invalid("the covariance is not positive definite");
        }

        Unmixing = [.. Enumerable.Range(0, Count).Select(i => Array.ConvertAll(Mixing.Row(i)[..i].ToArray(), entry => -entry / Mixing[i, i]))];
    }

    /// <summary>The Cholesky factor of the covariance, in the lower triangle.</summary>
    public Matrix Mixing { get; }

    /// <summary>Forward substitution with it: z[i] = x[i] / Mixing[i, i] + Σ Unmixing[i][j] z[j].</summary>
    public double[][] Unmixing { get; }

    public override (Axis[] Axes, Node[] Coordinates) Chart(Node[] cell, Node[] axes, Func<int, Node> earlier)
    {
        Node Coordinate(int i) => Enumerable.Range(0, i + 1).Where(j => Mixing[i, j] != 0).Select(j => Mixing[i, j] * axes[j].Symbol).Aggregate((a, b) => a + b).Node;
        return (Array.ConvertAll(axes, z => Laws.Axis(Text, Law.Normal, [Node.Zero, Node.One], z)), [.. Enumerable.Range(0, Count).Select(Coordinate)]);
    }

    public override FactorRule Exact(int degree) => FactorRule.Tensor(Origin, [.. Enumerable.Repeat(Gauss.Hermite((degree / 2) + 1), Count)], 1, Mix);

    public override void Enclose(Interval[] box) => Enclose(box, i => new Interval(-39, 39) * Vectors.Norm(Mixing.Row(i)[..(i + 1)]));

    public override double Draw(ReadOnlySpan<double> uniform, Span<double> point)
    {
        var own = point.Slice(First, Count);
        for (int i = 0; i < Count; i++)
        {
            own[i] = Normal.InvCDF(0, 1, uniform[i]);
        }

        Mix(own);
        Vectors.AddScaled(own, 1, Origin);
        return 1;
    }

    public override bool Contains(ReadOnlySpan<double> point) => true;

    /// <summary>Turns independent standard variables into these, less their mean.</summary>
    public void Mix(Span<double> z)
    {
        for (int i = Count - 1; i >= 0; i--)
        {
            z[i] = Vectors.Dot(Mixing.Row(i)[..(i + 1)], z[..(i + 1)]);
        }
    }
}
