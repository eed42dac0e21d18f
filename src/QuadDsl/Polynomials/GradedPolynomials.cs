using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Polynomials;

/// <summary>
/// Orthonormal polynomials of total degree p for any measure, a degree at a time. Those of degree 1 are combinations of
/// the centred variables and 1. Those of degree n are combinations of the products of degrees 1 and n − 1, and of the
/// polynomials of degrees n − 1 and n − 2. <see cref="MultivariateStieltjes"/> finds the coefficients.
/// </summary>
/// <param name="centres">What each variable is measured from.</param>
/// <param name="constant">The value of the constant polynomial. The grades are for the measure scaled to mass 1, where it is 1.</param>
/// <param name="grades">The coefficients of each degree from 1 on.</param>
internal sealed class GradedPolynomials(double[] centres, double constant, Grade[] grades) : PolynomialBasis
{
    /// <summary>Whether some polynomials vanish on the points that these were fitted to, and were left out.</summary>
    public required bool IsDeficient { get; init; }

    public override int Count { get; } = 1 + grades.Sum(grade => grade.Count);

    public override int ScratchRows { get; } = grades.Select(grade => grade.ProductCount).Append(1).Max();

    public override void Evaluate<T>(Rows<T> points, Rows<T> remainders, Rows<T> values, Scratch<T> scratch)
    {
        var products = scratch.Take(ScratchRows);
        values[0].Fill(1);
        for (int n = 0; n < grades.Length; n++)
        {
            for (int k = 0; k < grades[n].ProductCount; k++)
            {
                if (n == 0)
                {
                    Centre(points, remainders, k, centres[k], products[k]);
                }
                else
                {
                    var (linear, own) = grades[n - 1].FactorRows(k);
                    Multiply<T>(values[linear], values[own], products[k]);
                }
            }

            grades[n].Combine(products, values);
        }

        for (int row = 0; row < Count; row++)
        {
            Scale(values, constant, values[row], values[row]);
        }
    }

    public override void Differentiate<T>(Rows<T> points, Rows<T> direction, Rows<T> values, Rows<T> slopes, Scratch<T> scratch)
    {
        var productSlopes = scratch.Take(ScratchRows);
        slopes[0].Fill(0);
        for (int n = 0; n < grades.Length; n++)
        {
            for (int k = 0; k < grades[n].ProductCount; k++)
            {
                if (n == 0)
                {
                    Scale(productSlopes, constant, direction[k], productSlopes[k]);
                }
                else
                {
                    // Both factors have the constant in them already, and the product should have it once.
                    var (linear, own) = grades[n - 1].FactorRows(k);
                    ProductRule<T>(values[linear], slopes[linear], values[own], slopes[own], productSlopes[k]);
                    Scale(productSlopes, 1 / constant, productSlopes[k], productSlopes[k]);
                }
            }

            grades[n].Combine(productSlopes, slopes);
        }
    }

    public override string Name(int index, IReadOnlyList<string> variables) =>
        index == 0 ? "1" : $"a polynomial of degree {Array.FindLastIndex(grades, grade => grade.First <= index) + 1}";

    /// <summary>Sets target = factor · source, for rows as long as the table's.</summary>
    private static void Scale<T>(Rows<T> table, double factor, ReadOnlySpan<T> source, Span<T> target)
        where T : struct, ILanes<T> => table.Combine([], factor, source, target);
}

/// <summary>The polynomials of one degree, as combinations of products and of lower polynomials.</summary>
/// <param name="First">The row at which they start.</param>
/// <param name="FromProducts">A row of coefficients for each, on the products.</param>
/// <param name="FromLower">A row of coefficients for each, on the polynomials just before <paramref name="First"/>.</param>
internal sealed record Grade(int First, Matrix FromProducts, Matrix FromLower)
{
    public int Count => FromProducts.Rows;

    public int ProductCount => FromProducts.Columns;

    /// <summary>The rows that make up one product of the next degree: a linear polynomial, and one of these.</summary>
    public (int Linear, int Own) FactorRows(int product) => (1 + (product / Count), First + (product % Count));

    /// <summary>Writes these polynomials' rows, given the products and the lower rows.</summary>
    public void Combine<T>(Rows<T> products, Rows<T> values)
        where T : struct, ILanes<T>
    {
        var lower = values.From(First - FromLower.Columns);
        for (int i = 0; i < Count; i++)
        {
            var target = values[First + i];
            target.Fill(0);
            products.Combine(FromProducts.Row(i), 1, target, target);
            lower.Combine(FromLower.Row(i), 1, target, target);
        }
    }
}
