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

    // D only conditions the basis, so it is good enough within a small factor: a change of this much in ln D.
    private const double SettledChange = 0.5;

    // At the fixed point each node's weight times D is its leverage, and these add up to the number of rows.
    // The nodes that still change may hold this much of one row.
    private const double UnsettledLeverage = 0.01;

    // D is held below overflow, so that its product with a small weight is still a number.
    private const double LargestDamping = 1e300;

    // A heavy tail may have no mean or variance. The range that leaves out this share at each end gives a centre and a scale.
    private const double ShareInEachTail = 0.02;

    /// <summary>
    /// How much more the highest power e·(x − mean)^p weighs in L² of μ than in L¹ of some weights, compared with e itself.
    /// </summary>
    public static double Amplification(ReferenceRule reference, IEnumerable<Term> terms, double[] weights)
    {
        double worst = 1;
        foreach (var term in terms.Where(term => term.Degree > 1))
        {
            worst = double.MaxNumber(worst, TermAmplification(reference, term, weights));
        }

        return worst;
    }

    /// <summary>One step of the iteration: √k at each node, with each term normalised on its own.</summary>
    public static double[] Lewis(ReferenceRule reference, DeclaredBasis basis)
    {
        var lengths = reference.Lengths(basis);
        var damping = new double[reference.Count];
        var values = new Matrix(0, 0);
        var column = new double[basis.Rows];
        int node = 0;
        foreach (var patch in reference.Patches)
        {
            patch.Evaluate(basis, values);
            for (int m = 0; m < patch.Count; m++)
            {
                for (int row = 0; row < column.Length; row++)
                {
                    column[row] = lengths[row] > 0 ? values[row, m] / lengths[row] : 0;
                }

                damping[node++] = Array.TrueForAll(column, double.IsFinite) ? Norms.Normalise(column) : double.PositiveInfinity;
            }
        }

        return damping;
    }

    /// <summary>Whether a step of the iteration has left D much as it was, wherever that matters.</summary>
    public static bool HasSettled(double[] weights, double[] previous, double[] damping)
    {
        double leverage = 0;
        for (int m = 0; m < weights.Length; m++)
        {
            if (Math.Abs(Math.Log(damping[m] / previous[m])) > SettledChange)
            {
                leverage += weights[m] * Math.Min(damping[m], LargestDamping);
            }
        }

        return leverage < UnsettledLeverage;
    }

    /// <summary>
    /// A first D, where squares have no integral: the sum over the terms of |e| times a bound on the polynomials,
    /// each divided by its integral.
    /// </summary>
    public static double[] Envelope(ReferenceRule reference, IEnumerable<Term> terms, double[] weights)
    {
        var damping = new double[weights.Length];
        foreach (var term in terms)
        {
            var bound = Bound(reference, term, weights);
            double integral = Vectors.Dot(bound, weights);
            Vectors.AddScaled(damping, integral > 0 ? 1 / integral : 0, bound);
        }

        return damping;
    }

    private static double TermAmplification(ReferenceRule reference, Term term, double[] weights)
    {
        int degree = term.Degree!.Value;
        var sizes = reference.Sizes(term);
        var logSizes = Array.ConvertAll(sizes, Math.Log);
        var logWeights = Array.ConvertAll(weights, Math.Log);
        var logMeasure = reference.Gather((patch, m) => Math.Log(patch.Weights[m]));

        // ln(‖f‖₂ / ‖f‖₁), from ln |f|. Either norm may overflow.
        double LogRatio(double[] logs) => (LogIntegral(logs, power: 2, logMeasure) / 2) - LogIntegral(logs, power: 1, logWeights);

        double ofFactor = LogRatio(logSizes);
        double mass = Vectors.Dot(weights, sizes);
        double amplification = 1;
        for (int i = 0; i < reference.Dimension; i++)
        {
            var x = reference.Coordinates(i);
            double mean = x.Select((at, m) => at * weights[m] * sizes[m]).Sum() / mass;
            double[] logs = [.. x.Select((at, m) => logSizes[m] + (degree * Math.Log(Math.Abs(at - mean))))];
            double ofVariable = Math.Exp(LogRatio(logs) - ofFactor);

            // Only a tensor space has the highest power of every variable in one function.
            amplification = term.Set == IndexSet.Tensor ? amplification * ofVariable : double.MaxNumber(amplification, ofVariable);
        }

        return amplification;
    }

    /// <summary>ln Σ w |f|^power, from the logarithms of |f| and of w.</summary>
    private static double LogIntegral(double[] logValues, int power, double[] logWeights)
    {
        var logTerms = new double[logValues.Length];
        TensorPrimitives.MultiplyAdd(logValues, power, logWeights, logTerms);
        double largest = TensorPrimitives.Max<double>(logTerms);
        return largest + Math.Log(logTerms.Sum(logTerm => Math.Exp(logTerm - largest)));
    }

    /// <summary>|e| r^p at each node, for a radius r that is about 1 where most of the term's mass lies.</summary>
    private static double[] Bound(ReferenceRule reference, Term term, double[] weights)
    {
        var sizes = reference.Sizes(term);
        int degree = term.Degree ?? 0;
        if (degree == 0)
        {
            return sizes;
        }

        double[] masses = [.. sizes.Zip(weights, (size, weight) => size * weight)];
        double[] radii = [.. Enumerable.Repeat(1.0, sizes.Length)];
        for (int i = 0; i < reference.Dimension; i++)
        {
            var (low, high) = reference.Range(i, masses, ShareInEachTail);
            var x = reference.Coordinates(i);
            for (int m = 0; m < radii.Length; m++)
            {
                double z = high > low ? ((2 * x[m]) - low - high) / (high - low) : 0;
                radii[m] = term.Set == IndexSet.Tensor ? radii[m] * double.Hypot(1, z) : double.Hypot(radii[m], z);
            }
        }

        return [.. sizes.Zip(radii, (size, radius) => size == 0 ? 0 : Math.Min(LargestDamping, size * Math.Pow(radius, degree)))];
    }
}
