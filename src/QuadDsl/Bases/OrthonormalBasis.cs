using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Integration;
using QuadDsl.Kernels;
using QuadDsl.Polynomials;

namespace QuadDsl.Bases;

/// <summary>
/// An orthonormal basis φ of the real span of the declared rows b, by b = Lower · φ. Rows that are
/// orthogonal already come first and need only scaling, so evaluation costs O(N) for each of the
/// others. Forward substitution, unlike an explicit inverse, keeps b = Lower · φ true to rounding
/// however ill-conditioned b is: a rule that is exact on φ is exact on b.
/// </summary>
internal sealed class OrthonormalBasis
{
    // A row that is left with less of its length than this is dropped as dependent. A rule is still
    // exact on it to about this much, and a kept row has two digits above rounding noise.
    private const double Dependent = 3e-14;

    // Rounding leaves inner products of about this size between orthogonal rows.
    private const double Orthogonal = 1e-13;

    private readonly double[] scales;
    private readonly double[][] coefficients;

    /// <summary>Rows in the order of <see cref="Order"/>, scaled to length 1; null if it is the identity.</summary>
    private readonly Matrix? lower;

    /// <summary>For rows that are known to be orthonormal.</summary>
    public OrthonormalBasis(int count)
    {
        (Order, Lengths) = ([.. Enumerable.Range(0, count)], [.. Enumerable.Repeat(1.0, count)]);
        (scales, coefficients) = (Lengths, [.. Enumerable.Repeat<double[]>([], count)]);
    }

    private OrthonormalBasis(double[] lengths, int[] order, Matrix lower, int rank, int orthogonal)
    {
        (Lengths, Order, this.lower) = (lengths, order, lower);
        (scales, coefficients) = (new double[rank], new double[rank][]);
        for (int i = 0; i < rank; i++)
        {
            double pivot = lower[i, i];
            scales[i] = 1 / lengths[order[i]] / pivot;
            coefficients[i] = i < orthogonal ? [] : Array.ConvertAll(lower.Row(i)[..i].ToArray(), entry => -entry / pivot);
            Condition = Math.Max(Condition, 1 / pivot);
        }
    }

    /// <summary>The rank.</summary>
    public int Count => scales.Length;

    /// <summary>The declared rows that the φ come from, in turn; then the dependent ones.</summary>
    public int[] Order { get; }

    /// <summary>The norm of each declared row.</summary>
    public double[] Lengths { get; }

    /// <summary>About how much rounding errors in b grow in φ.</summary>
    public double Condition { get; } = 1;

    /// <summary>Whether φ is b.</summary>
    public bool IsIdentity => lower is null;

    /// <summary>Orthonormalises by a pivoted LQ factorisation of the rows' weighted values at the reference nodes.</summary>
    public static OrthonormalBasis Of(DeclaredBasis declared, ReferenceRule reference, CancellationToken cancellation)
    {
        int count = declared.Rows;
        if (declared.Polynomials is [not null] && !declared.IsComplex && IsOrthonormal(reference.Weighted(declared, cancellation), count))
        {
            return new(count);
        }

        var lengths = reference.Lengths(declared);
        var triangle = new Triangularizer(count);
        foreach (var block in reference.Weighted(declared, cancellation))
        {
            for (int row = 0; row < count; row++)
            {
                TensorPrimitives.Multiply(block.Row(row), lengths[row] > 0 ? 1 / lengths[row] : 0, block.Row(row));
            }

            triangle.Absorb(block);
        }

        return Factor(triangle.Lower, lengths);
    }

    [MethodImpl(Lanes.Hot)]
    public void Transform<T>(Rows<T> declared, Rows<T> orthonormal)
        where T : struct, ILanes<T>
    {
        for (int i = 0; i < scales.Length; i++)
        {
            Span<T> source = declared[Order[i]], target = orthonormal[i];
            if (coefficients[i].Length > 0)
            {
                orthonormal.Combine(coefficients[i], scales[i], source, target);
                continue;
            }

            T scale = scales[i];
            for (int c = 0; c < source.Length; c++)
            {
                target[c] = scale * source[c];
            }
        }
    }

    /// <summary>A functional's values on φ, from those on the declared rows.</summary>
    public double[] Transform(double[] declared)
    {
        var result = new double[Count];
        Transform<Scalar>(new(MemoryMarshal.Cast<double, Scalar>(declared.AsSpan()), 1, 1), new(MemoryMarshal.Cast<double, Scalar>(result.AsSpan()), 1, 1));
        return result;
    }

    /// <summary>The coefficients on φ of the row at a place in <see cref="Order"/>.</summary>
    public double[] Coordinates(int place) =>
        [.. Enumerable.Range(0, Count).Select(j => lower is null ? (j == place ? 1 : 0) : j <= place ? lower[place, j] * Lengths[Order[place]] : 0)];

    /// <summary>The coefficients on the declared rows of Σ c φ.</summary>
    public double[] ToDeclared(ReadOnlySpan<double> orthonormal)
    {
        double[] left = orthonormal.ToArray(), result = new double[Order.Length];
        for (int i = Count - 1; i >= 0; i--)
        {
            result[Order[i]] = left[i] * scales[i];
            Vectors.AddScaled(left.AsSpan(0, coefficients[i].Length), left[i], coefficients[i]);
        }

        return result;
    }

    /// <summary>Tests G v = v for one arbitrary v, which costs a pass over the nodes instead of a factorisation.</summary>
    private static bool IsOrthonormal(IEnumerable<Matrix> blocks, int count)
    {
        double[] probe = [.. Enumerable.Range(1, count).Select(n => Math.Cos((double)n * n))], image = [.. probe], part = new double[count];
        foreach (var block in blocks)
        {
            var atNodes = new double[block.Columns];
            Products.ApplyTransposed(block, probe, atNodes);
            Products.Apply(block, atNodes, part);
            Vectors.AddScaled(image, -1, part);
        }

        return Array.TrueForAll(image, entry => Math.Abs(entry) < 1e-11);
    }

    private static OrthonormalBasis Factor(Matrix triangle, double[] lengths)
    {
        int count = lengths.Length;
        var gram = new Matrix(0, 0);
        Gram.Compute(triangle, gram);
        int[] all = [.. Enumerable.Range(0, count)];
        List<int> orthogonal = [];
        foreach (int row in all.Where(row => lengths[row] > 0).OrderBy(row => all.Count(other => Math.Abs(gram[row, other]) > Orthogonal)))
        {
            if (orthogonal.TrueForAll(other => Math.Abs(gram[row, other]) <= Orthogonal))
            {
                orthogonal.Add(row);
            }
        }

        int[] start = [.. orthogonal.Order(), .. all.Except(orthogonal)];
        for (int i = 0; i < count; i++)
        {
            triangle.Row(start[i]).CopyTo(gram.Row(i));
        }

        var (order, rank, lower) = PivotedLq.Factor(gram, orthogonal.Count, Dependent);
        if (rank == 0)
        {
            throw new InvalidProblemException("Every basis function is zero on the domain.");
        }

        // The small inner products that are skipped would be magnified by a small pivot.
        bool skip = Enumerable.Range(0, rank).All(i => lower[i, i] > 1e-3);
        return new(lengths, Array.ConvertAll(order, i => start[i]), lower, rank, skip ? orthogonal.Count : 0);
    }
}
