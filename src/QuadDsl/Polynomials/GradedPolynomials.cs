using System.Numerics.Tensors;
using QuadDsl.Kernels;

namespace QuadDsl.Polynomials;

/// <summary>
/// Orthonormal polynomials of total degree p for any measure, a degree at a time: those of degree n
/// are combinations of the products of degrees 1 and n − 1, less their parts of degrees n − 1 and
/// n − 2. Taking the least-norm combination of all the products, as the multivariate Stieltjes
/// procedure does, keeps evaluation stable where choosing one product for each would not.
/// </summary>
internal sealed class GradedPolynomials : PolynomialBasis
{
    private readonly double[] centres;
    private readonly double constant;
    private readonly List<Grade> grades = [];

    /// <summary>Fits the polynomials to weighted points.</summary>
    /// <param name="points">A row for each variable.</param>
    /// <param name="remainders">What each coordinate loses by being a double.</param>
    /// <param name="roots">The square roots of the weights.</param>
    /// <param name="degree">The total degree.</param>
    /// <param name="threshold">The relative size below which a polynomial counts as zero on the points, as on a sphere.</param>
    public GradedPolynomials(Matrix points, Matrix remainders, ReadOnlySpan<double> roots, int degree, double threshold)
    {
        int dimension = points.Rows, count = points.Columns;
        var blocks = new List<Matrix> { new(1, count) };
        var unit = blocks[0].Row(0);
        roots.CopyTo(unit);
        constant = 1 / Norms.Normalise(unit);
        centres = new double[dimension];
        var multipliers = new Matrix(dimension, count);
        for (int i = 0; i < dimension; i++)
        {
            var row = multipliers.Row(i);
            TensorPrimitives.Multiply(points.Row(i), unit, row);
            centres[i] = Vectors.Dot(row, unit);
            TensorPrimitives.Subtract(points.Row(i), centres[i], row);
            Vectors.AddScaled(row, 1, remainders.Row(i));
        }

        double most = 1;
        for (int n = 1, first = 1; n <= degree; n++)
        {
            most = Math.Round(most * (n + dimension - 1) / n);
            var (grade, block) = Next(multipliers, blocks, first, (int)most, threshold);
            IsDeficient |= block.Rows < most;
            if (block.Rows == 0)
            {
                break;
            }

            grades.Add(grade);
            (blocks, first) = ([blocks[^1], block], first + block.Rows);
            if (n == 1)
            {
                multipliers = Linear(grade, multipliers);
            }
        }

        Count = 1 + grades.Sum(grade => grade.Count);
        ScratchRows = grades.Select(grade => grade.FromProducts.Columns).Append(1).Max();
    }

    /// <summary>Whether some polynomials vanish on the points, and were left out.</summary>
    public bool IsDeficient { get; }

    public override int Count { get; }

    public override int ScratchRows { get; }

    public override void Evaluate<T>(Rows<T> points, Rows<T> remainders, Rows<T> values, Scratch<T> scratch)
    {
        var products = scratch.Take(ScratchRows);
        values[0].Fill(1);
        for (int n = 0; n < grades.Count; n++)
        {
            for (int k = 0; k < grades[n].FromProducts.Columns; k++)
            {
                if (n == 0)
                {
                    Centre(points, remainders, k, centres[k], products[k]);
                }
                else
                {
                    Multiply<T>(values[1 + (k / grades[n - 1].Count)], values[grades[n - 1].First + (k % grades[n - 1].Count)], products[k]);
                }
            }

            grades[n].Combine(products, values);
        }

        for (int n = 0; n < Count; n++)
        {
            values.Combine([], constant, values[n], values[n]);
        }
    }

    public override void Differentiate<T>(Rows<T> points, Rows<T> direction, Rows<T> values, Rows<T> slopes, Scratch<T> scratch)
    {
        var products = scratch.Take(ScratchRows);
        slopes[0].Fill(0);
        for (int n = 0; n < grades.Count; n++)
        {
            for (int k = 0; k < grades[n].FromProducts.Columns; k++)
            {
                if (n == 0)
                {
                    products.Combine([], constant, direction[k], products[k]);
                    continue;
                }

                int a = 1 + (k / grades[n - 1].Count), b = grades[n - 1].First + (k % grades[n - 1].Count);
                ProductRule<T>(values[a], slopes[a], values[b], slopes[b], products[k]);
                products.Combine([], 1 / constant, products[k], products[k]);
            }

            grades[n].Combine(products, slopes);
        }
    }

    public override string Name(int index, IReadOnlyList<string> variables) =>
        index == 0 ? "1" : $"a polynomial of degree {grades.FindLastIndex(grade => grade.First <= index) + 1}";

    /// <summary>The polynomials of degree 1 at the points, unweighted: coordinates in which the region is round.</summary>
    private static Matrix Linear(Grade grade, Matrix centred)
    {
        var linear = new Matrix(0, 0);
        Products.Multiply(grade.FromProducts, centred, linear);
        for (int i = 0; i < linear.Rows; i++)
        {
            TensorPrimitives.Add(linear.Row(i), grade.FromLower[i, 0], linear.Row(i));
        }

        return linear;
    }

    /// <summary>The next degree's coefficients, and its weighted values at the points.</summary>
    private static (Grade Grade, Matrix Values) Next(Matrix multipliers, List<Matrix> blocks, int first, int most, double threshold)
    {
        Matrix last = blocks[^1], lower = Tables.Stack(blocks), products = new(multipliers.Rows * last.Rows, last.Columns);
        var lengths = new double[products.Rows];
        for (int k = 0; k < products.Rows; k++)
        {
            TensorPrimitives.Multiply(multipliers.Row(k / last.Rows), last.Row(k % last.Rows), products.Row(k));
            lengths[k] = Norms.Normalise(products.Row(k));
        }

        // Gram–Schmidt twice.
        Matrix parts = new(products.Rows, lower.Rows), share = new(0, 0), removed = new(0, 0);
        for (int pass = 0; pass < 2; pass++)
        {
            Products.MultiplyTransposed(products, lower, share);
            Products.Multiply(share, lower, removed);
            Vectors.AddScaled(products.Data, -1, removed.Data);
            Vectors.AddScaled(parts.Data, -1, share.Data);
        }

        // products = factor · values, so the pseudo-inverse of the factor gives the least-norm coefficients.
        products.Data.CopyTo(removed.Data);
        var (order, rank, factor) = PivotedLq.Factor(removed, 0, threshold);
        Matrix inverse = PseudoInverse(factor, order, Math.Min(rank, most)), fromLower = new(0, 0), values = new(0, 0);
        Products.Multiply(inverse, parts, fromLower);
        Products.Multiply(inverse, products, values);
        for (int k = 0; k < lengths.Length; k++)
        {
            for (int i = 0; i < inverse.Rows; i++)
            {
                inverse[i, k] = lengths[k] > 0 ? inverse[i, k] / lengths[k] : 0;
            }
        }

        return (new(first, inverse, fromLower), values);
    }

    // Pivoting grades the factor's columns, and Cholesky does not mind the scale of columns: the normal equations are safe.
    private static Matrix PseudoInverse(Matrix factor, int[] order, int rank)
    {
        Matrix inverse = new(rank, order.Length), gram = new(0, 0);
        for (int k = 0; k < order.Length; k++)
        {
            for (int i = 0; i < rank; i++)
            {
                inverse[i, order[k]] = factor[k, i];
            }
        }

        Gram.Compute(inverse, gram);
        var column = new double[rank];
        for (int k = Cholesky.TryFactor(gram) ? 0 : order.Length; k < order.Length; k++)
        {
            inverse.GetColumn(k, column);
            Cholesky.Solve(gram, column);
            inverse.SetColumn(k, column);
        }

        return inverse;
    }

    /// <summary>The polynomials of one degree, which start at the row <paramref name="First"/>.</summary>
    private sealed record Grade(int First, Matrix FromProducts, Matrix FromLower)
    {
        public int Count => FromProducts.Rows;

        public void Combine<T>(Rows<T> products, Rows<T> values)
            where T : struct, CodeModel.ILanes<T>
        {
            for (int i = 0; i < Count; i++)
            {
                var target = values[First + i];
                target.Fill(0);
                products.Combine(FromProducts.Row(i), 1, target, target);
                values.From(First - FromLower.Columns).Combine(FromLower.Row(i), 1, target, target);
            }
        }
    }
}
