using System.Numerics.Tensors;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Kernels;
using QuadDsl.Polynomials;

namespace QuadDsl.Integration;

/// <summary>
/// Inner products of the form μ / D, for when that of μ will not do. A rule's error is measured
/// against ∫|v|, but an orthonormal basis controls it only by (∫v²)^½, which may be infinite, or
/// 1e9 times larger as for x⁶⁰ under a normal law. With D = √k, for the Christoffel function k of
/// μ / D itself, the two agree within √N on the whole space. These are the ℓ₁ Lewis weights, and the
/// iteration for them halves the error in ln D at each step (Cohen and Peng, 2015).
/// </summary>
internal static class Balancing
{
    /// <summary>The <see cref="Amplification"/> above which polynomials are balanced: two digits are at stake.</summary>
    public const double Tolerable = 100;

    /// <summary>How much more the highest power e·(x − mean)^p weighs in L² of μ than in L¹ of some weights, compared with e itself.</summary>
    public static double Amplification(ReferenceRule reference, IEnumerable<Term> terms, double[] weights)
    {
        double worst = 1;
        foreach (var term in terms.Where(term => term.Degree > 1))
        {
            var sizes = reference.Sizes(term);
            double[][] logWeights = [Array.ConvertAll(weights, Math.Log), reference.Gather((patch, m) => Math.Log(patch.Weights[m]))];
            double all = 1, plain = LogSpread(logWeights, Array.ConvertAll(sizes, Math.Log));
            for (int i = 0; i < reference.Dimension; i++)
            {
                var x = reference.Gather((patch, m) => patch.Table[i, m]);
                double mean = x.Select((at, m) => at * weights[m] * sizes[m]).Sum() / Vectors.Dot(weights, sizes);
                double[] logs = [.. x.Select((at, m) => Math.Log(sizes[m]) + (term.Degree!.Value * Math.Log(Math.Abs(at - mean))))];
                double own = Math.Exp(LogSpread(logWeights, logs) - plain);
                all = term.Set == IndexSet.Tensor ? all * own : double.MaxNumber(all, own);
            }

            worst = double.MaxNumber(worst, all);
        }

        return worst;
    }

    /// <summary>One step of the iteration: √k at each node, with each term normalised on its own.</summary>
    public static double[] Lewis(ReferenceRule reference, DeclaredBasis basis)
    {
        var (values, lengths, column) = (new Matrix(0, 0), reference.Lengths(basis), new double[basis.Rows]);
        return reference.Gather((patch, m) =>
        {
            if (m == 0)
            {
                patch.Evaluate(basis, values);
            }

            for (int row = 0; row < column.Length; row++)
            {
                column[row] = lengths[row] > 0 ? values[row, m] / lengths[row] : 0;
            }

            return Array.TrueForAll(column, double.IsFinite) ? Norms.Normalise(column) : double.PositiveInfinity;
        });
    }

    /// <summary>A first D, where squares have no integral: the sum over the terms of |e| times a bound on the polynomials, each divided by its integral.</summary>
    public static double[] Envelope(ReferenceRule reference, IEnumerable<Term> terms, double[] weights)
    {
        var damping = new double[weights.Length];
        foreach (var term in terms)
        {
            var bound = reference.Sizes(term);
            if (term.Degree is > 0 and var degree)
            {
                double[] mass = [.. bound.Zip(weights, (size, weight) => size * weight)], radius = [.. Enumerable.Repeat(1.0, mass.Length)];
                for (int i = 0; i < reference.Dimension; i++)
                {
                    var (low, high) = reference.Range(i, mass, 0.02);
                    var scaled = reference.Gather((patch, m) => high > low ? ((2 * patch.Table[i, m]) - low - high) / (high - low) : 0);
                    radius = [.. radius.Zip(scaled, (r, z) => term.Set == IndexSet.Tensor ? r * double.Hypot(1, z) : double.Hypot(r, z))];
                }

                bound = [.. bound.Zip(radius, (size, r) => size == 0 ? 0 : Math.Min(1e300, size * Math.Pow(r, degree)))];
            }

            double integral = Vectors.Dot(bound, weights);
            Vectors.AddScaled(damping, integral > 0 ? 1 / integral : 0, bound);
        }

        return damping;
    }

    /// <summary>ln(‖f‖₂ / ‖f‖₁) from the logarithms of each norm's weights and of f, as either norm may overflow.</summary>
    private static double LogSpread(double[][] logWeights, double[] logValues)
    {
        double LogIntegral(int power)
        {
            var terms = new double[logValues.Length];
            TensorPrimitives.MultiplyAdd(logValues, power, logWeights[power - 1], terms);
            double largest = TensorPrimitives.Max<double>(terms);
            return largest + Math.Log(terms.Sum(term => Math.Exp(term - largest)));
        }

        return (LogIntegral(2) / 2) - LogIntegral(1);
    }
}
