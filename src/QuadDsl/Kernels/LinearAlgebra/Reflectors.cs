using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace QuadDsl.Kernels;

/// <summary>
/// A few Householder reflections I − τ v vᵀ, collected so that they can be applied to many rows
/// by matrix products (Schreiber and Van Loan, 1989).
/// </summary>
internal sealed class Reflectors(int capacity)
{
    /// <summary>The rows reflected together, which the second product then finds in the cache.</summary>
    private const int Strip = 96;

    private readonly Matrix vectors = new(0, 0), overlaps = new(0, 0), coefficients = new(0, 0);
    private readonly double[] factors = new double[capacity];

    public int Count { get; private set; }

    /// <summary>The panel width that suits a factorisation of so many rows.</summary>
    public static int CapacityFor(int rows) => rows <= 128 ? 8 : rows <= 512 ? 16 : 32;

    /// <summary>Finds the reflection that takes x to (β, 0, …, 0). Leaves β and v in x, but for v's leading 1, and returns τ.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double Generate(Span<double> x)
    {
        double head = x[0], norm = Vectors.Norm(x);
        if (norm < 1e-305)
        {
            // Too small to invert, and with too few digits to give an orthogonal reflection.
            x[1..].Clear();
            return 0;
        }

        double beta = -Math.CopySign(norm, head);
        Vectors.Scale(x, 1 / (head - beta));
        x[0] = beta;
        return (beta - head) / beta;
    }

    /// <summary>Forgets the reflections, and takes rows of a new length.</summary>
    public void Restart(int length)
    {
        vectors.Renew(capacity, length);
        Count = 0;
    }

    /// <summary>Adds the reflection that zeroes a row after <paramref name="pivot"/>, which is left as by <see cref="Generate"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Add(Span<double> row, int pivot)
    {
        Span<double> vector = vectors.Row(Count);
        factors[Count] = Generate(row[pivot..]);
        row.CopyTo(vector);
        vector[..pivot].Clear();
        vector[pivot] = 1;
        return factors[Count++];
    }

    [MethodImpl(Lanes.Hot)]
    public void Apply(Span<double> row, int first = 0)
    {
        for (int i = first; i < Count; i++)
        {
            Vectors.AddScaled(row, -factors[i] * Vectors.Dot(row, vectors.Row(i)), vectors.Row(i));
        }
    }

    [MethodImpl(Lanes.Hot)]
    public void Apply(Window rows)
    {
        if (rows.Rows == 0 || Count == 0)
        {
            return;
        }

        Window used = MeasureOverlaps();
        for (int first = 0; first < rows.Rows; first += Strip)
        {
            Window strip = rows.Slice(first, Math.Min(Strip, rows.Rows - first), 0, rows.Columns);
            coefficients.Reset(Count, strip.Rows);
            Kernel.Run(new RowProducts(coefficients, 1, used, strip));
            ResolveOverlaps();
            Kernel.Run(new RowCombinations(strip, -1, coefficients, used, transposed: true));
        }
    }

    /// <summary>Reflects each column of a matrix.</summary>
    public void ApplyToColumns(Window matrix)
    {
        Window used = MeasureOverlaps();
        coefficients.Reset(Count, matrix.Columns);
        Kernel.Run(new RowCombinations(coefficients, 1, used, matrix));
        ResolveOverlaps();
        Kernel.Run(new RowCombinations(matrix, -1, used, coefficients, transposed: true));
    }

    /// <summary>Changes the sign of each column of a triangular factor whose diagonal entry is negative.</summary>
    public static void MakeDiagonalPositive(Matrix lower)
    {
        double[] signs = new double[lower.Columns];
        for (int row = 0; row < lower.Rows; row++)
        {
            int length = Math.Min(row + 1, lower.Columns);
            if (row < lower.Columns)
            {
                signs[row] = lower[row, row] < 0 ? -1 : 1;
            }

            TensorPrimitives.Multiply(lower.Row(row)[..length], signs.AsSpan(0, length), lower.Row(row));
        }
    }

    private Window MeasureOverlaps()
    {
        Window used = vectors.Slice(0, Count, 0, vectors.Columns);
        overlaps.Reset(Count, Count);
        Kernel.Run(new RowProducts(overlaps, 1, used, used, lowerOnly: true));
        return used;
    }

    /// <summary>Turns inner products with the vectors into the multiples of them to subtract, each allowing for those before it.</summary>
    [MethodImpl(Lanes.Hot)]
    private void ResolveOverlaps()
    {
        for (int i = 0; i < Count; i++)
        {
            Products.AddTransposed(coefficients.PaddedRow(i), -1, coefficients.Slice(0, i, 0, Lanes.Padded(coefficients.Columns)), overlaps.Row(i));
            Vectors.Scale(coefficients.PaddedRow(i), factors[i]);
        }
    }
}
