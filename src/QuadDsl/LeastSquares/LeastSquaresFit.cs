using System.Numerics.Tensors;
using QuadDsl.Kernels;

namespace QuadDsl.LeastSquares;

/// <summary>
/// The paper's weights w = D Vᵀ G⁻¹ ℓ, where V holds the basis at the samples, D = diag 1 / (M τ²) and
/// G = V D Vᵀ: the functional applied to the weighted least-squares fit. One object serves trial
/// after trial without allocating.
/// </summary>
internal sealed class LeastSquaresFit
{
    private readonly Matrix scaled = new(0, 0);
    private readonly Matrix factor = new(0, 0);
    private readonly Matrix perSample = new(0, 0);
    private readonly Matrix perFunction = new(0, 0);

    /// <summary>The empirical Gramian G.</summary>
    public Matrix Gramian { get; } = new(0, 0);

    /// <summary>Forms and factors G; false if it is singular.</summary>
    public bool TryFactor(Matrix values, ReadOnlySpan<double> sampleWeights)
    {
        scaled.Reshape(values.Rows, values.Columns);
        perSample.Reshape(2, values.Columns);
        perFunction.Reshape(1, values.Rows);
        var roots = perSample.Row(0);
        TensorPrimitives.Sqrt(sampleWeights, roots);
        for (int n = 0; n < values.Rows; n++)
        {
            TensorPrimitives.Multiply(values.Row(n), roots, scaled.Row(n));
        }

        Gram.Compute(scaled, Gramian);
        factor.Reshape(values.Rows, values.Rows);
        Gramian.Data.CopyTo(factor.Data);
        return Cholesky.TryFactor(factor);
    }

    /// <summary>Writes the weights for these moments. Each refinement removes what the normal equations lost to rounding.</summary>
    public void Solve(ReadOnlySpan<double> moments, Span<double> weights, int refinements)
    {
        Span<double> missing = perFunction.Row(0), change = perSample.Row(1);
        moments.CopyTo(missing);
        Cholesky.Solve(factor, missing);
        Products.ApplyTransposed(scaled, missing, weights);
        for (int step = 0; step < refinements; step++)
        {
            Products.Apply(scaled, weights, missing);
            TensorPrimitives.Subtract(moments, missing, missing);
            Cholesky.Solve(factor, missing);
            Products.ApplyTransposed(scaled, missing, change);
            Vectors.AddScaled(weights, 1, change);
        }

        TensorPrimitives.Multiply(weights, perSample.Row(0), weights);
    }
}
