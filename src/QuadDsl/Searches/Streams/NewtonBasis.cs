using System.Runtime.CompilerServices;
using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Searches;

/// <summary>
/// For each variable, the polynomials p₀ = 1 and pⱼ₊₁(x) = pⱼ(x) (x − zⱼ) sⱼ, where each sⱼ is a power of two. Unlike a
/// three-term recurrence, a product is accurate relative to its own value, at outliers and at map-sized
/// coordinates too. <see cref="LejaFit"/> chooses the roots zⱼ.
/// </summary>
internal sealed class NewtonBasis(int variables, int degree)
{
    /// <summary>Scales and shifts stay below 2 to this power, clear of overflow.</summary>
    private const int LargestExponent = 1000;

    /// <summary>A scale stays above 2 to minus this power, so that it is a normal double.</summary>
    private const int LargestShrinking = 1020;

    // Each holds the steps of one variable after another.
    private readonly double[] scales = new double[variables * degree];
    private readonly double[] shifts = new double[variables * degree];
    private readonly int[] exponents = new int[variables * degree];

    public int Variables => variables;

    public int Degree => degree;

    /// <summary>The least e with |x| &lt; 2ᵉ, kept where 2⁻ᵉ is a normal double; 0 for zero.</summary>
    public static int BinaryExponent(double x) => x == 0 ? 0 : Math.Clamp(Math.ILogB(x), -LargestExponent - 1, LargestExponent) + 1;

    /// <summary>The first so many sⱼ of a variable.</summary>
    [MethodImpl(Lanes.Inline)]
    public ReadOnlySpan<double> Scales(int variable, int count) => scales.AsSpan(variable * degree, count);

    /// <summary>Likewise −zⱼ sⱼ, which is exact, so that (x − zⱼ) sⱼ is one multiply-add.</summary>
    [MethodImpl(Lanes.Inline)]
    public ReadOnlySpan<double> Shifts(int variable, int count) => shifts.AsSpan(variable * degree, count);

    /// <summary>The monic polynomial of degree k is pₖ times 2 to this power.</summary>
    public int Exponent(int variable, int k) => k == 0 ? 0 : exponents[(variable * degree) + k - 1];

    /// <summary>Becomes the monomials, scaled to be at most 1 on the points.</summary>
    public void BecomeMonomials(Matrix coordinates)
    {
        for (int variable = 0; variable < variables; variable++)
        {
            double largest = Vectors.Largest(coordinates.Row(variable));
            double bitsPerDegree = largest > 0 ? Math.Log2(largest) : 0;
            for (int k = 0; k < degree; k++)
            {
                int totalExponent = (int)Math.Ceiling((k + 1) * bitsPerDegree);
                SetStep(variable, k, root: 0, totalExponent - Exponent(variable, k));
            }
        }
    }

    /// <summary>Sets zₖ, and sₖ to 2^−exponent as far as the range of doubles allows. Returns sₖ. Steps must be set in order.</summary>
    public double SetStep(int variable, int k, double root, int exponent)
    {
        int lowest = Math.Max(BinaryExponent(root), 0) - LargestExponent;
        exponent = Math.Clamp(exponent, lowest, LargestShrinking);
        int at = (variable * degree) + k;
        scales[at] = Math.ScaleB(1, -exponent);
        shifts[at] = Math.ScaleB(-root, -exponent);
        exponents[at] = Exponent(variable, k) + exponent;
        return scales[at];
    }

    /// <summary>Writes a variable's polynomial of the highest degree at some padded values; infinity where it overflows.</summary>
    public void EvaluateHighest(int variable, Span<double> x, Span<double> results) =>
        Kernel.Run(new ProductOfLines(Scales(variable, degree), Shifts(variable, degree), x, results));

    private readonly ref struct ProductOfLines(
        ReadOnlySpan<double> scales, ReadOnlySpan<double> shifts, Span<double> x, Span<double> results) : IKernel
    {
        private readonly ReadOnlySpan<double> scales = scales, shifts = shifts;
        private readonly Span<double> x = x, results = results;

        [MethodImpl(Lanes.Hot)]
        public double Run<T>()
            where T : struct, ILanes<T>, IKernelLanes<T>
        {
            // Local copies of the fields stay in registers.
            ReadOnlySpan<double> slopes = scales;
            ReadOnlySpan<double> intercepts = shifts[..slopes.Length];
            int width = Lanes.Count<T>();
            int last = x.Length - width;

            // Four products at a time hide each other's latency; at the end they overlap.
            for (int i0 = 0; i0 <= last; i0 += 4 * width)
            {
                int i1 = Math.Min(i0 + width, last);
                int i2 = Math.Min(i1 + width, last);
                int i3 = Math.Min(i2 + width, last);
                T x0 = Lanes.At<T>(ref x[i0]), x1 = Lanes.At<T>(ref x[i1]), x2 = Lanes.At<T>(ref x[i2]), x3 = Lanes.At<T>(ref x[i3]);
                T p0 = 1, p1 = 1, p2 = 1, p3 = 1;
                for (int k = 0; k < slopes.Length; k++)
                {
                    T slope = slopes[k];
                    T intercept = intercepts[k];
                    p0 *= T.MultiplyAdd(x0, slope, intercept);
                    p1 *= T.MultiplyAdd(x1, slope, intercept);
                    p2 *= T.MultiplyAdd(x2, slope, intercept);
                    p3 *= T.MultiplyAdd(x3, slope, intercept);
                }

                Store(i0, p0);
                Store(i1, p1);
                Store(i2, p2);
                Store(i3, p3);
            }

            return 0;
        }

        /// <summary>A product that overflowed and then met a root is NaN, which is stored as infinity too.</summary>
        [MethodImpl(Lanes.Inline)]
        private void Store<T>(int at, T value)
            where T : struct, ILanes<T> =>
            Lanes.At<T>(ref results[at]) = T.Select(T.Equal(value, value), value, double.PositiveInfinity);
    }
}
