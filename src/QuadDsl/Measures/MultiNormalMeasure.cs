using MathNet.Numerics.Distributions;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Kernels;

namespace QuadDsl.Measures;

/// <summary>Jointly normal variables: the mean plus a Cholesky factor times independent standard ones, z.</summary>
internal sealed class MultiNormalMeasure : FactorMeasure
{
    // A covariance that was computed may be unsymmetric by rounding: by this much, as a correlation.
    private const double SymmetryTolerance = 1e-14;

    // A pivot is the root of the variance that the earlier variables leave unexplained. Below this share of
    // the standard deviation, its square is only the rounding error of that subtraction.
    private const double LeastPivot = 3e-8;

    public MultiNormalMeasure(MultiNormalFactor factor)
        : base(factor)
    {
        CheckEntries(factor.Mean, factor.Covariance);
        CheckSymmetry(factor.Covariance);
        factor.Mean.CopyTo(Origin, 0);
        Mixing = CholeskyFactor(factor.Covariance);
        Unmixing = new double[Count][];
        for (int i = 0; i < Count; i++)
        {
            double pivot = Mixing[i, i];
            Unmixing[i] = Array.ConvertAll(Mixing.Row(i)[..i].ToArray(), entry => -entry / pivot);
        }
    }

    /// <summary>The Cholesky factor of the covariance, in the lower triangle.</summary>
    public Matrix Mixing { get; }

    /// <summary>Forward substitution with it: z[i] = x[i] / Mixing[i, i] + Σ Unmixing[i][j] z[j].</summary>
    public double[][] Unmixing { get; }

    public override FactorChart Chart(ChartFrame frame) =>
        new(Array.ConvertAll(frame.Axes, z => Laws.StandardNormal(Text, z)), Mix(frame.Axes));

    public override FactorRule Exact(int degree)
    {
        var rule = Gauss.Hermite(Gauss.NodesFor(degree));
        return FactorRule.Tensor(Origin, [.. Enumerable.Repeat(rule, Count)], scale: 1, Mix);
    }

    public override double Draw(ReadOnlySpan<double> uniform, Span<double> point)
    {
        for (int i = 0; i < Count; i++)
        {
            point[First + i] = Normal.InvCDF(0, 1, uniform[i]);
        }

        Place(point);
        return 1;
    }

    public override bool Contains(ReadOnlySpan<double> point) => true;

    public override void Enclose(Interval[] box)
    {
        var standard = new Interval(-NormalLaw.FarthestDeviations, NormalLaw.FarthestDeviations);
        Enclose(box, i => standard * Vectors.Norm(MixingRow(i)));
    }

    /// <summary>Turns this factor's part of a whole point from z into the user's variables.</summary>
    public void Place(Span<double> point)
    {
        var own = point.Slice(First, Count);
        Mix(own);
        Vectors.AddScaled(own, 1, Origin);
    }

    /// <summary>The user's variables less their mean, as expressions in z.</summary>
    public Node[] Mix(Node[] z) => [.. Enumerable.Range(0, Count).Select(i => Combination(MixingRow(i).ToArray(), z))];

    /// <summary>The same for numbers, in place. The last comes first, as each needs the z before it.</summary>
    private void Mix(Span<double> z)
    {
        for (int i = Count - 1; i >= 0; i--)
        {
            z[i] = Vectors.Dot(MixingRow(i), z[..(i + 1)]);
        }
    }

    /// <summary>A row of the factor, up to the diagonal.</summary>
    private Span<double> MixingRow(int i) => Mixing.Row(i)[..(i + 1)];

    private void CheckEntries(double[] mean, double[][] covariance)
    {
        if (covariance.Length != Count || covariance.Any(row => row.Length != Count))
        {
            throw Invalid($"the covariance must have {Count} rows of {Count} entries");
        }

        if (!mean.Concat(covariance.SelectMany(row => row)).All(double.IsFinite))
        {
            throw Invalid("the mean and the covariance must be finite");
        }
    }

    private void CheckSymmetry(double[][] covariance)
    {
        for (int i = 0; i < Count; i++)
        {
            for (int j = i + 1; j < Count; j++)
            {
                double deviations = Math.Sqrt(Math.Abs(covariance[i][i] * covariance[j][j]));
                if (Math.Abs(covariance[i][j] - covariance[j][i]) > SymmetryTolerance * deviations)
                {
                    throw Invalid($"the covariance is not symmetric: row {i + 1}, column {j + 1} differs from row {j + 1}, column {i + 1}");
                }
            }
        }
    }

    private Matrix CholeskyFactor(double[][] covariance)
    {
        var lower = new Matrix(Count, Count);
        for (int i = 0; i < Count; i++)
        {
            covariance[i].CopyTo(lower.Row(i));
        }

        bool IsNoise(int i) => lower[i, i] <= LeastPivot * Math.Sqrt(covariance[i][i]);

        if (!Cholesky.TryFactor(lower) || Enumerable.Range(0, Count).Any(IsNoise))
        {
            throw Invalid("the covariance is not positive definite");
        }

        return lower;
    }
}
