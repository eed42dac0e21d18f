using System.Runtime.CompilerServices;
using QuadDsl.Kernels;

namespace QuadDsl.Pruning;

/// <summary>
/// For each variable, the polynomials p₀ = 1 and pⱼ₊₁(x) = pⱼ(x) (x − zⱼ) sⱼ, where each sⱼ is a power of two. Unlike a
/// three-term recurrence, a product is accurate relative to its own value, at outliers and at map-sized
/// coordinates too.
/// </summary>
internal sealed class NewtonBasis(int variables, int degree)
{
    private readonly int[] exponents = new int[variables * degree];
    private readonly Matrix sample = new(0, 0);
    private int[] drawn = [];
    private double[] drawnWeights = [];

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

        // Leja points crowd at the ends of an interval as 1/degree².
        int count = Draw(weights, Math.Min(weights.Length, (24 * degree) + (degree * degree / 2)));
        sample.Reshape(4, count + 2);
        for (int variable = 0; variable < variables; variable++)
        {
            Span<double> all = coordinates.Row(variable), x = sample.Row(0), weight = sample.Row(1);
            Vectors.Gather(all, drawn.AsSpan(0, count), x);
            drawnWeights.AsSpan(0, count).CopyTo(weight);
            (x[count], x[count + 1]) = Vectors.Range(all);
            (weight[count], weight[count + 1]) = (Math.Abs(weights[Vectors.IndexOf(all, x[count])]), Math.Abs(weights[Vectors.IndexOf(all, x[count + 1])]));
            x.Sort(weight);
            KeepLighterTail(weight, sample.Row(2));
            ChooseRoots(variable, x, weight, sample.Row(2), sample.Row(3));
        }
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

    /// <summary>Draws one point from each of so many runs, by weight. The fixed irregular draws keep a regular grid from aliasing.</summary>
    [MethodImpl(Lanes.Hot)]
    private int Draw(ReadOnlySpan<double> weights, int count)
    {
        if (drawn.Length < count)
        {
            (drawn, drawnWeights) = (new int[count], new double[count]);
        }

        bool areEqual = Vectors.Range(weights) == (weights[0], weights[0]);
        for (int i = 0; i < count; i++)
        {
            int first = (int)((long)i * weights.Length / count), length = (int)((i + 1L) * weights.Length / count) - first, offset = 0;
            double share = (uint)i * (uint)i * 2654435761u / 4294967296.0;
            drawnWeights[i] = areEqual ? length * Math.Abs(weights[0]) : Vectors.SumOfSizes(weights.Slice(first, length));
            for (double left = share * drawnWeights[i]; !areEqual && offset < length - 1 && (left -= Math.Abs(weights[first + offset])) >= 0;)
            {
                offset++;
            }

            drawn[i] = first + (areEqual ? (int)(share * length) : offset);
        }

        return count;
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
}
