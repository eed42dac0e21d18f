using System.Numerics.Tensors;
using QuadDsl.Kernels;

namespace QuadDsl.Solvers;

/// <summary>
/// The paper's weights w = D Vᵀ G⁻¹ ℓ, where V holds the basis at the samples, D = diag 1 / (M τ²) and
/// G = V D Vᵀ: the functional applied to the weighted least-squares fit. They come from the normal equations,
/// by Cholesky factorisation and iterative refinement. One object serves trial after trial without allocating.
/// </summary>
internal sealed class LeastSquaresFit
{
    /// <summary>The samples that are scaled at a time, so that the copy stays in the cache.</summary>
    private const int BlockColumns = 512;

    /// <summary>Some columns of V √D.</summary>
    private readonly Matrix scaled = new(0, 0);

    /// <summary>The Cholesky factor of G.</summary>
    private readonly Matrix factor = new(0, 0);

    // Reusable storage for the vectors below.
    private readonly Matrix perSample = new(0, 0);
    private readonly Matrix perFunction = new(0, 0);

    /// <summary>V.</summary>
    private Matrix table = new(0, 0);

    /// <summary>The empirical Gramian G.</summary>
    public Matrix Gramian { get; } = new(0, 0);

    /// <summary>The diagonal of D.</summary>
    private Span<double> SampleWeights => perSample.Row(0);

    private Span<double> SampleWeightRoots => perSample.Row(1);

    private Span<double> WeightChange => perSample.Row(2);

    private Span<double> MomentResidual => perFunction.Row(0);

    /// <summary>Forms and factors G; false if it is singular. The values must not change until the last <see cref="Solve"/>.</summary>
    public bool TryFactor(Matrix values, ReadOnlySpan<double> sampleWeights)
    {
        table = values;
        perSample.Reshape(3, values.Columns);
        perFunction.Reshape(1, values.Rows);
        sampleWeights.CopyTo(SampleWeights);
        TensorPrimitives.Sqrt(sampleWeights, SampleWeightRoots);
        FormGramian();
        factor.CopyFrom(Gramian);
        return Cholesky.TryFactor(factor);
    }

    /// <summary>Writes the weights for these moments. Each refinement removes what the normal equations lost to rounding.</summary>
    public void Solve(ReadOnlySpan<double> moments, Span<double> weights, int refinements)
    {
        Span<double> residual = MomentResidual;
        moments.CopyTo(residual);
        Fit(residual, weights);
        for (int step = 0; step < refinements; step++)
        {
            Products.Apply(table, weights, residual);
            TensorPrimitives.Subtract(moments, residual, residual);
            Fit(residual, WeightChange);
            Vectors.AddScaled(weights, 1, WeightChange);
        }
    }

    private void FormGramian()
    {
        Gramian.Reset(table.Rows, table.Rows);
        for (int start = 0; start < table.Columns; start += BlockColumns)
        {
            int count = Math.Min(BlockColumns, table.Columns - start);
            Span<double> roots = SampleWeightRoots.Slice(start, count);
            scaled.Reshape(table.Rows, count);
            for (int row = 0; row < table.Rows; row++)
            {
                TensorPrimitives.Multiply(table.Row(row).Slice(start, count), roots, scaled.Row(row));
            }

            Kernel.Run(new RowProducts(Gramian, 1, scaled, scaled, lowerOnly: true));
        }

        Gram.MirrorLower(Gramian);
        Gramian.ClearPadding();
    }

    /// <summary>weights = D Vᵀ G⁻¹ moments. The moments are destroyed.</summary>
    private void Fit(Span<double> moments, Span<double> weights)
    {
        Cholesky.Solve(factor, moments);
        Products.ApplyTransposed(table, moments, weights);
        Vectors.Multiply(weights, SampleWeights);
    }
}
