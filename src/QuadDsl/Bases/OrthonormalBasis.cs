using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Bases;

/// <summary>
/// An orthonormal basis φ of the real span of the declared rows b, by b = Lower · φ. Rows that are
/// orthogonal already come first and need only scaling, so evaluation costs O(N) for each of the
/// others. Forward substitution, unlike an explicit inverse, keeps b = Lower · φ true to rounding
/// however ill-conditioned b is: a rule that is exact on φ is exact on b.
/// </summary>
internal sealed class OrthonormalBasis
{
    // Forward substitution: φ[i] = scales[i] · b[Order[i]] + Σ coefficients[i][j] · φ[j].
    private readonly double[] scales;
    private readonly double[][] coefficients;

    /// <summary>Rows in the order of <see cref="Order"/>, scaled to length 1; null if it is the identity.</summary>
    private readonly Matrix? lower;

    /// <summary>The place of each declared row in <see cref="Order"/>.</summary>
    private readonly int[] places;

    /// <summary>For rows that are known to be orthonormal.</summary>
    public OrthonormalBasis(int count)
    {
        Order = [.. Enumerable.Range(0, count)];
        Lengths = [.. Enumerable.Repeat(1.0, count)];
        places = Order;
        scales = Lengths;
        coefficients = [.. Enumerable.Repeat<double[]>([], count)];
    }

    /// <summary>For rows that <see cref="Orthonormalisation"/> has factored.</summary>
    /// <param name="lengths">The norm of each declared row.</param>
    /// <param name="order">The declared row that each row of the factor belongs to.</param>
    /// <param name="lower">The factor of the rows scaled to length 1, with a column for each φ.</param>
    /// <param name="orthogonal">How many of the first rows are only to be scaled.</param>
    public OrthonormalBasis(double[] lengths, int[] order, Matrix lower, int orthogonal)
    {
        this.lower = lower;
        Lengths = lengths;
        Order = order;
        places = new int[order.Length];
        for (int place = 0; place < order.Length; place++)
        {
            places[order[place]] = place;
        }

        scales = new double[lower.Columns];
        coefficients = new double[lower.Columns][];
        for (int i = 0; i < lower.Columns; i++)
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

    /// <summary>The declared rows that are combinations of the others.</summary>
    public ReadOnlySpan<int> DependentRows => Order.AsSpan(Count);

    /// <summary>The norm of each declared row.</summary>
    public double[] Lengths { get; }

    /// <summary>About how much rounding errors in b grow in φ.</summary>
    public double Condition { get; } = 1;

    /// <summary>Whether φ is b.</summary>
    public bool IsIdentity => lower is null;

    /// <summary>Writes φ on a tile of points, from b.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Transform<T>(Rows<T> declared, Rows<T> orthonormal)
        where T : struct, ILanes<T>
    {
        for (int i = 0; i < scales.Length; i++)
        {
            var source = declared[Order[i]];
            var target = orthonormal[i];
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
        static Rows<Scalar> AsColumn(Span<double> values) => new(MemoryMarshal.Cast<double, Scalar>(values), stride: 1, columns: 1);

        var result = new double[Count];
        Transform(AsColumn(declared), AsColumn(result));
        return result;
    }

    /// <summary>The coefficients on φ of a declared row.</summary>
    public double[] CoordinatesOfRow(int row) => Coordinates(places[row]);

    /// <summary>The coefficients on φ of the row at a place in <see cref="Order"/>.</summary>
    public double[] Coordinates(int place)
    {
        var coordinates = new double[Count];
        if (lower is null)
        {
            coordinates[place] = 1;
            return coordinates;
        }

        for (int j = 0; j < Math.Min(place + 1, Count); j++)
        {
            coordinates[j] = lower[place, j] * Lengths[Order[place]];
        }

        return coordinates;
    }

    /// <summary>The coefficients on the declared rows of Σ c φ, by back substitution.</summary>
    public double[] ToDeclared(ReadOnlySpan<double> orthonormal)
    {
        var remaining = orthonormal.ToArray();
        var result = new double[Order.Length];
        for (int i = Count - 1; i >= 0; i--)
        {
            result[Order[i]] = remaining[i] * scales[i];
            Vectors.AddScaled(remaining.AsSpan(0, coefficients[i].Length), remaining[i], coefficients[i]);
        }

        return result;
    }
}
