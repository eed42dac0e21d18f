using System.Runtime.CompilerServices;
using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Searches;

/// <summary>
/// For each variable, the polynomials p₀ = 1 and pⱼ₊₁(x) = pⱼ(x) (x − zⱼ) sⱼ, where each sⱼ is a power of two. Unlike a
/// three-term recurrence, a product is accurate relative to its own value, at outliers and at map-sized
/// coordinates too.
/// </summary>
internal sealed class NewtonBasis(int variables, int degree)
{
    private readonly int[] exponents = new int[variables * degree];
    private readonly MarginalSample sample = new(degree);
    private readonly Matrix work = new(0, 0), terms = new(0, 0);

    public int Degree => degree;

    /// <summary>sⱼ, for one variable after another.</summary>
    public double[] Scales { get; } = new double[variables * degree];

    /// <summary>−zⱼ sⱼ, which is exact.</summary>
    public double[] Shifts { get; } = new double[variables * degree];

    /// <summary>The monic polynomial of degree k is pₖ times 2 to this power.</summary>
    public int Exponent(int variable, int k) => k == 0 ? 0 : exponents[(variable * degree) + k - 1];

    /// <summary>Becomes the monomials, scaled to be at most 1 on the points.</summary>
    public void FitMonomials(Matrix coordinates)
    {
        for (int variable = 0; variable < variables && degree > 0; variable++)
        {
            double largest = Vectors.Largest(coordinates.Row(variable)), bits = largest > 0 ? Math.Log2(largest) : 0;
            for (int k = 0; k < degree; k++)
            {
                Set(variable, k, 0, (int)Math.Ceiling((k + 1) * bits) - Exponent(variable, k));
            }
        }
    }

    /// <summary>
    /// Takes weighted Leja points of each marginal as roots, which is Gaussian elimination with pivoting on
    /// the monomials (Reichel, 1990). A point counts by the weight that lies beyond it, so that the basis
    /// is well conditioned where the weight is, and not merely on the bounding box.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void FitLeja(Matrix coordinates, ReadOnlySpan<double> weights)
    {
        if (degree == 0)
        {
            return;
        }

        sample.Draw(weights);
        work.Renew(4, sample.Capacity);
        terms.Renew(1, weights.Length);
        for (int variable = 0; variable < variables; variable++)
        {
            sample.Take(coordinates.Row(variable));
            bool isWhole = sample.Values.Length == weights.Length;
            for (int extensions = 0; ; extensions++)
            {
                double limit = FitSample(variable) * sample.Values.Length / weights.Length;
                if (isWhole || extensions == MarginalSample.Extensions)
                {
                    break;
                }

                // The polynomials are huge where the sample missed a tail or a sparse stretch: those points join it.
                Kernel.Run(new Highest(this, variable, coordinates.PaddedRow(variable), terms.PaddedRow(0)));
                Vectors.Multiply(terms.Row(0), weights);
                if (Vectors.Largest(terms.Row(0)) <= limit)
                {
                    break;
                }

                sample.Extend(coordinates.Row(variable), weights, terms.Row(0), limit);
            }
        }
    }

    /// <summary>Chooses the roots, and returns the largest weighted value of the highest polynomial on the sample.</summary>
    private double FitSample(int variable)
    {
        int count = sample.Values.Length;
        Span<double> x = work.Row(0)[..count], tails = work.Row(1)[..count], values = work.Row(2)[..count];
        sample.Values.CopyTo(x);
        sample.Weights.CopyTo(tails);
        KeepLighterTail(tails, values);
        ChooseRoots(variable, x, tails, work.Row(3)[..count], values);
        Kernel.Run(new Highest(this, variable, work.PaddedRow(0)[..Lanes.Padded(count)], work.PaddedRow(2)));
        Vectors.Multiply(values, tails);
        return Vectors.Largest(values);
    }

    /// <summary>Replaces each weight by the sum up to it from the left or from the right, whichever is less.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void KeepLighterTail(Span<double> weights, Span<double> fromLeft)
    {
        double sum = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            fromLeft[i] = sum += weights[i];
        }

        sum = 0;
        for (int i = weights.Length - 1; i >= 0; i--)
        {
            weights[i] = Math.Min(fromLeft[i], sum += weights[i]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void ChooseRoots(int variable, Span<double> x, Span<double> tails, Span<double> weighted, Span<double> values)
    {
        weighted.Clear();
        for (int k = 0; k < degree; k++)
        {
            // At the start, and whenever every value in the sample has become a root.
            if (Vectors.Largest(weighted) == 0)
            {
                tails.CopyTo(weighted);
                values.Fill(1);
            }

            int best = Vectors.IndexOfLargest(weighted);
            double root = x[best], unit = Math.ScaleB(1, -BinaryExponent(weighted[best]));
            for (int i = 0; i < x.Length; i++)
            {
                values[i] *= x[i] - root;
                weighted[i] *= unit;
                weighted[i] *= x[i] - root;
            }

            double largest = Vectors.Largest(values);
            Set(variable, k, root, BinaryExponent(largest > 0 ? largest : x[^1] - x[0]));
            Vectors.Scale(values, Scales[(variable * degree) + k]);
        }
    }

    private static int BinaryExponent(double x) => x == 0 ? 0 : Math.Clamp(Math.ILogB(x), -1001, 1000) + 1;

    private void Set(int variable, int k, double root, int exponent)
    {
        int at = (variable * degree) + k;
        exponent = Math.Clamp(exponent, Math.Max(BinaryExponent(root), 0) - 1000, 1020);
        (Scales[at], Shifts[at], exponents[at]) = (Math.ScaleB(1, -exponent), Math.ScaleB(-root, -exponent), Exponent(variable, k) + exponent);
    }

    /// <summary>Writes the polynomial of the highest degree at some padded values; infinity where it overflows.</summary>
    private readonly ref struct Highest(NewtonBasis basis, int variable, Span<double> x, Span<double> results) : IKernel
    {
        private readonly Span<double> x = x, results = results;

        [MethodImpl(Lanes.Hot)]
        public double Run<T>()
            where T : struct, ILanes<T>, IKernelLanes<T>
        {
            ReadOnlySpan<double> scales = basis.Scales.AsSpan(variable * basis.Degree, basis.Degree), shifts = basis.Shifts.AsSpan(variable * basis.Degree, basis.Degree);

            // Four products at a time hide each other's latency; at the end they overlap.
            for (int i = 0, width = Lanes.Count<T>(), last = x.Length - width; i <= last; i += 4 * width)
            {
                int j = Math.Min(i + width, last), k = Math.Min(j + width, last), l = Math.Min(k + width, last);
                T xi = Lanes.At<T>(ref x[i]), xj = Lanes.At<T>(ref x[j]), xk = Lanes.At<T>(ref x[k]), xl = Lanes.At<T>(ref x[l]), a = 1, b = 1, c = 1, d = 1;
                for (int n = 0; n < scales.Length; n++)
                {
                    T scale = scales[n], shift = shifts[n];
                    (a, b) = (a * T.MultiplyAdd(xi, scale, shift), b * T.MultiplyAdd(xj, scale, shift));
                    (c, d) = (c * T.MultiplyAdd(xk, scale, shift), d * T.MultiplyAdd(xl, scale, shift));
                }

                Store(i, a);
                Store(j, b);
                Store(k, c);
                Store(l, d);
            }

            return 0;
        }

        [MethodImpl(Lanes.Inline)]
        private void Store<T>(int at, T value)
            where T : struct, ILanes<T> => Lanes.At<T>(ref results[at]) = T.Select(T.Equal(value, value), value, double.PositiveInfinity);
    }
}
