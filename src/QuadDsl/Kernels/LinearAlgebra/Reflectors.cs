using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace QuadDsl.Kernels;

/// <summary>
/// A panel of Householder reflections I − τ v vᵀ, collected so that they can be applied to many rows by matrix
/// products. Their product is I − Vᵀ T V with a triangular T: the compact WY form of Schreiber and Van Loan (1989).
/// T is not formed here: a substitution with the overlaps V Vᵀ has its effect.
/// </summary>
internal sealed class Reflectors(int capacity)
{
    /// <summary>The largest <see cref="PanelWidth"/>.</summary>
    public const int WidestPanel = 32;

    /// <summary>The rows reflected together, which the second product then finds in the cache.</summary>
    private const int StripRows = 96;

    /// <summary>V: a row for each v.</summary>
    private readonly Matrix vectors = new(0, 0);

    /// <summary>The τ of each reflection.</summary>
    private readonly double[] factors = new double[capacity];

    /// <summary>The lower triangle of V Vᵀ.</summary>
    private readonly Matrix overlaps = new(0, 0);

    /// <summary>A row for each v, and a column for each vector that is being reflected.</summary>
    private readonly Matrix coefficients = new(0, 0);

    public int Count { get; private set; }

    /// <summary>
    /// The steps that a blocked factorisation of so many rows collects. A wider panel makes the matrix products more
    /// efficient, but adds unblocked work within the panel, which only a larger matrix repays.
    /// </summary>
    public static int PanelWidth(int rows) => rows switch
    {
        <= 128 => 8,
        <= 512 => 16,
        _ => WidestPanel,
    };

    /// <summary>Finds the reflection that takes x to (β, 0, …, 0). Leaves β and v in x, but for v's leading 1, and returns τ.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double Generate(Span<double> x)
    {
        double head = x[0];
        double norm = Vectors.Norm(x);
        if (norm < Vectors.SafeMinimum)
        {
            // Too small to invert, and with too few digits to give an orthogonal reflection.
            x[1..].Clear();
            return 0;
        }

        // The sign opposite to the head's keeps head − β from cancelling.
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

    /// <summary>
    /// Adds the reflection that zeroes a row after <paramref name="pivot"/>, and returns its τ.
    /// The row is left as by <see cref="Generate"/>.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public double Add(Span<double> row, int pivot)
    {
        Span<double> vector = vectors.Row(Count);
        double factor = Generate(row[pivot..]);
        row.CopyTo(vector);
        vector[..pivot].Clear();
        vector[pivot] = 1;
        factors[Count] = factor;
        Count++;
        return factor;
    }

    /// <summary>Reflects one row, by the reflections from <paramref name="first"/> on.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Apply(Span<double> row, int first = 0)
    {
        for (int i = first; i < Count; i++)
        {
            Vectors.AddScaled(row, -factors[i] * Vectors.Dot(row, vectors.Row(i)), vectors.Row(i));
        }
    }

    /// <summary>Reflects each row of a matrix.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Apply(Window rows)
    {
        if (rows.Rows == 0 || Count == 0)
        {
            return;
        }

        Window used = MeasureOverlaps();
        for (int first = 0; first < rows.Rows; first += StripRows)
        {
            Window strip = rows.Slice(first, Math.Min(StripRows, rows.Rows - first), 0, rows.Columns);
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

    /// <summary>Computes V Vᵀ, and returns V.</summary>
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
            Window earlier = coefficients.Slice(0, i, 0, Lanes.Padded(coefficients.Columns));
            Products.AddTransposed(coefficients.PaddedRow(i), -1, earlier, overlaps.Row(i));
            Vectors.Scale(coefficients.PaddedRow(i), factors[i]);
        }
    }
}
