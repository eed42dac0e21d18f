using System.Numerics.Tensors;
using QuadDsl.Kernels;

namespace QuadDsl.Polynomials;

/// <summary>
/// Fits <see cref="GradedPolynomials"/> to weighted points. A polynomial is held as its values times the roots of the
/// weights, so orthonormal polynomials are orthonormal rows. The products of degrees 1 and n − 1 span the new polynomials
/// of degree n several times over. Taking the least-norm combination of them all, as the multivariate Stieltjes procedure
/// does (Liu and Narayan, 2023), keeps evaluation stable where choosing one product for each would not.
/// </summary>
internal static class MultivariateStieltjes
{
    // One pass of Gram–Schmidt loses orthogonality where much cancels. A second restores it.
    private const int GramSchmidtPasses = 2;

    /// <param name="points">A row for each variable.</param>
    /// <param name="remainders">What each coordinate loses by being a double.</param>
    /// <param name="roots">The square roots of the weights.</param>
    /// <param name="degree">The total degree.</param>
    /// <param name="threshold">The relative size below which a polynomial counts as zero on the points, as on a sphere.</param>
    public static GradedPolynomials Fit(Matrix points, Matrix remainders, ReadOnlySpan<double> roots, int degree, double threshold)
    {
        int dimension = points.Rows;
        var unit = new Matrix(1, points.Columns);
        roots.CopyTo(unit.Row(0));
        double constant = 1 / Norms.Normalise(unit.Row(0));
        var (centres, multipliers) = Centre(points, remainders, unit.Row(0));

        List<Grade> grades = [];
        Matrix[] lastDegrees = [unit];
        int firstRow = 1;
        double monomials = 1;
        bool isDeficient = false;
        for (int n = 1; n <= degree; n++)
        {
            monomials = Math.Round(monomials * (n + dimension - 1) / n);
            var (grade, values) = NextDegree(multipliers, lastDegrees, firstRow, (int)monomials, threshold);
            isDeficient |= grade.Count < monomials;
            if (grade.Count == 0)
            {
                break;
            }

            grades.Add(grade);
            lastDegrees = [lastDegrees[^1], values];
            firstRow += grade.Count;
            if (n == 1)
            {
                multipliers = LinearPolynomials(grade, multipliers);
            }
        }

        return new GradedPolynomials(centres, constant, [.. grades]) { IsDeficient = isDeficient };
    }

    /// <summary>Each variable's mean, and the points less that, given roots of weights that add up to 1.</summary>
    private static (double[] Means, Matrix Centred) Centre(Matrix points, Matrix remainders, ReadOnlySpan<double> roots)
    {
        var means = new double[points.Rows];
        var centred = new Matrix(points.Rows, points.Columns);
        for (int i = 0; i < means.Length; i++)
        {
            var row = centred.Row(i);
            TensorPrimitives.Multiply(points.Row(i), roots, row);
            means[i] = Vectors.Dot(row, roots);
            TensorPrimitives.Subtract(points.Row(i), means[i], row);
            Vectors.AddScaled(row, 1, remainders.Row(i));
        }

        return (means, centred);
    }

    /// <summary>The polynomials of degree 1 at the points, unweighted: coordinates in which the region is round.</summary>
    private static Matrix LinearPolynomials(Grade grade, Matrix centred)
    {
        var linear = Product(grade.FromProducts, centred);
        for (int i = 0; i < linear.Rows; i++)
        {
            TensorPrimitives.Add(linear.Row(i), grade.FromLower[i, 0], linear.Row(i));
        }

        return linear;
    }

    /// <summary>The next degree's coefficients, and its weighted values at the points.</summary>
    /// <param name="multipliers">The linear functions to multiply by, unweighted.</param>
    /// <param name="lastDegrees">The weighted values of the last two degrees. The products are orthogonal to all earlier ones.</param>
    /// <param name="firstRow">The row at which the new polynomials start.</param>
    /// <param name="most">The number of monomials of the new degree, which their number cannot pass.</param>
    /// <param name="threshold">The relative size below which a polynomial counts as zero.</param>
    private static (Grade Grade, Matrix Values) NextDegree(
        Matrix multipliers, Matrix[] lastDegrees, int firstRow, int most, double threshold)
    {
        var (products, lengths) = UnitProducts(multipliers, lastDegrees[^1]);
        var spare = new Matrix(0, 0);
        var added = Orthogonalise(products, Tables.Stack(lastDegrees), spare);

        // products = factor · values, so the pseudo-inverse of the factor gives the least-norm coefficients.
        products.Data.CopyTo(spare.Data);
        var (order, rank, factor) = PivotedLq.Factor(spare, 0, threshold);
        var fromProducts = PseudoInverse(factor, order, Math.Min(rank, most));
        var fromLower = Product(fromProducts, added);
        var values = Product(fromProducts, products);

        // Evaluation forms the products as they are, and not scaled to length 1.
        for (int k = 0; k < lengths.Length; k++)
        {
            for (int i = 0; i < fromProducts.Rows; i++)
            {
                fromProducts[i, k] = lengths[k] > 0 ? fromProducts[i, k] / lengths[k] : 0;
            }
        }

        return (new Grade(firstRow, fromProducts, fromLower), values);
    }

    /// <summary>Each multiplier times each polynomial, scaled to length 1, and the lengths that they had.</summary>
    private static (Matrix Products, double[] Lengths) UnitProducts(Matrix multipliers, Matrix polynomials)
    {
        var products = new Matrix(multipliers.Rows * polynomials.Rows, polynomials.Columns);
        var lengths = new double[products.Rows];
        for (int k = 0; k < products.Rows; k++)
        {
            TensorPrimitives.Multiply(multipliers.Row(k / polynomials.Rows), polynomials.Row(k % polynomials.Rows), products.Row(k));
            lengths[k] = Norms.Normalise(products.Row(k));
        }

        return (products, lengths);
    }

    /// <summary>Makes rows orthogonal to some orthonormal ones, and returns the multiples of those that were added to each.</summary>
    /// <param name="rows">The rows to change.</param>
    /// <param name="orthonormal">The orthonormal ones.</param>
    /// <param name="spare">A table to work in, which is left with the shape of <paramref name="rows"/>.</param>
    private static Matrix Orthogonalise(Matrix rows, Matrix orthonormal, Matrix spare)
    {
        var added = new Matrix(rows.Rows, orthonormal.Rows);
        var innerProducts = new Matrix(0, 0);
        for (int pass = 0; pass < GramSchmidtPasses; pass++)
        {
            Products.MultiplyTransposed(rows, orthonormal, innerProducts);
            Products.Multiply(innerProducts, orthonormal, spare);
            Vectors.AddScaled(rows.Data, -1, spare.Data);
            Vectors.AddScaled(added.Data, -1, innerProducts.Data);
        }

        return added;
    }

    /// <summary>
    /// (FᵀF)⁻¹Fᵀ, for the first columns F of a pivoted factor, with its rows put back in their own order. Pivoting grades
    /// those columns, and Cholesky does not mind the scale of columns: the normal equations are safe.
    /// </summary>
    private static Matrix PseudoInverse(Matrix factor, int[] order, int rank)
    {
        var result = new Matrix(rank, order.Length);
        for (int k = 0; k < order.Length; k++)
        {
            for (int i = 0; i < rank; i++)
            {
                result[i, order[k]] = factor[k, i];
            }
        }

        var gram = new Matrix(0, 0);
        Gram.Compute(result, gram);
        if (!Cholesky.TryFactor(gram))
        {
            // Fᵀ alone gives polynomials with the same span, though not orthonormal ones.
            return result;
        }

        var column = new double[rank];
        for (int k = 0; k < order.Length; k++)
        {
            result.GetColumn(k, column);
            Cholesky.Solve(gram, column);
            result.SetColumn(k, column);
        }

        return result;
    }

    private static Matrix Product(Matrix left, Matrix right)
    {
        var product = new Matrix(0, 0);
        Products.Multiply(left, right, product);
        return product;
    }
}
