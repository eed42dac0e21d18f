using System.Numerics.Tensors;
using QuadDsl.Kernels;

namespace QuadDsl.Solvers;

/// <summary>
/// The paper's weights w = D Vᵀ G⁻¹ ℓ, where V holds the basis at the samples, D = diag 1 / (M τ²) and
/// G = V D Vᵀ: the functional applied to the weighted least-squares fit. One object serves trial
/// after trial without allocating.
/// </summary>
internal sealed class LeastSquaresFit
{
    /// <summary>The samples that are scaled at a time, so that the copy stays in the cache.</summary>
    private const int Block = 512;

    private readonly Matrix scaled = new(0, 0);
    private readonly Matrix factor = new(0, 0);

    /// <summary>D, its root, and a change of the weights.</summary>
    private readonly Matrix perSample = new(0, 0);
    private readonly Matrix perFunction = new(0, 0);
    private Matrix table = new(0, 0);

    /// <summary>The empirical Gramian G.</summary>
    public Matrix Gramian { get; } = new(0, 0);

    /// <summary>Forms and factors G; false if it is singular. The values must stay as they are until the last <see cref="Solve"/>.</summary>
    public bool TryFactor(Matrix values, ReadOnlySpan<double> sampleWeights)
    {
        table = values;
        perSample.Reshape(3, values.Columns);
        perFunction.Reshape(1, values.Rows);
        sampleWeights.CopyTo(perSample.Row(0));
        TensorPrimitives.Sqrt(sampleWeights, perSample.Row(1));
        Gramian.Reset(values.Rows, values.Rows);
        for (int start = 0; start < values.Columns; start += Block)
        {
            scaled.Reshape(values.Rows, Math.Min(Block, values.Columns - start));
            for (int n = 0; n < values.Rows; n++)
            {
                TensorPrimitives.Multiply(values.Row(n).Slice(start, scaled.Columns), perSample.Row(1).Slice(start, scaled.Columns), scaled.Row(n));
            }

            Kernel.Run(new RowProducts(Gramian, 1, scaled, scaled, lowerOnly: true));
        }

        Gram.MirrorLower(Gramian);
        Gramian.ClearPadding();
        factor.CopyFrom(Gramian);
        return Cholesky.TryFactor(factor);
    }

    /// <summary>Writes the weights for these moments. Each refinement removes what the normal equations lost to rounding.</summary>
    public void Solve(ReadOnlySpan<double> moments, Span<double> weights, int refinements)
    {
        Span<double> missing = perFunction.Row(0), change = perSample.Row(2);
        moments.CopyTo(missing);
        Fit(missing, weights);
        for (int step = 0; step < refinements; step++)
        {
            Products.Apply(table, weights, missing);
            TensorPrimitives.Subtract(moments, missing, missing);
            Fit(missing, change);
            Vectors.AddScaled(weights, 1, change);
        }
    }

    private void Fit(Span<double> moments, Span<double> weights)
    {
        Cholesky.Solve(factor, moments);
        Products.ApplyTransposed(table, moments, weights);
        Vectors.Multiply(weights, perSample.Row(0));
    }
}
