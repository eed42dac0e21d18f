using MathNet.Numerics.LinearAlgebra;
using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Bases;

/// <summary>
/// L as a sum of the declared rows. On φ its error is rounding times √k, which swamps it in a far tail
/// or at a pole. So a coefficient at the level of rounding is taken as zero, unless others trail down
/// to that level so that none can be told from zero.
/// </summary>
internal sealed class RepresenterSum
{
    // The relative error that the coefficients start from: never below rounding, and two digits at best with a quasi-random rule.
    private const double RoundingError = 1e-15;
    private const double QuasiRandomError = 1e-2;

    // Both that error and the condition number are estimates.
    private const double SafetyFactor = 10;

    /// <summary>The ratio to the noise above which a coefficient is clearly not zero.</summary>
    private const double Clear = 1e3;

    // With more noise, a coefficient would have to be above a thousandth of the norm to be clear, and true ones would be lost.
    private const double MostReliableNoise = 1e-6;

    // The refit is a dense QR factorisation, with a column for each row that is kept.
    private const int MostRefitted = 200;

    /// <summary>The rows with a coefficient, if they are few enough for L to be evaluated from them.</summary>
    private readonly int[]? sparseRows;

    public RepresenterSum(SpaceBasis space, Functional functional)
    {
        var basis = space.Orthonormal;
        double[][] onPhi = functional.RepresenterImaginary is { } imaginary
            ? [functional.RepresenterReal, imaginary]
            : [functional.RepresenterReal];
        Coefficients = Array.ConvertAll(onPhi, part => basis.ToDeclared(part));

        // The coefficients solve a system with the Gram matrix, whose condition number is the square of the basis's.
        double momentError = double.MaxNumber(RoundingError, functional.Error);
        double error = Math.Max(momentError, space.HasQuasiRandomInnerProduct ? QuasiRandomError : 0);
        Noise = SafetyFactor * error * basis.Condition * basis.Condition;
        Errors = Array.ConvertAll(basis.Lengths, length => length > 0 ? Noise * functional.Norm / length : 0);

        IsClean = IsReliable && Array.TrueForAll(Coefficients, IsClearOfNoise);
        if (!IsClean)
        {
            return;
        }

        int[] rows = DropNoise();
        bool areFew = rows.Length is > 0 and <= MostRefitted && rows.Length < basis.Count;
        double errorOnPhi = Noise / basis.Condition * functional.Norm;
        if (areFew && TryRefit(basis, rows, onPhi, errorOnPhi))
        {
            sparseRows = rows;
        }
    }

    /// <summary>For the real part of L, and the imaginary part if there is one, a coefficient for each declared row.</summary>
    public double[][] Coefficients { get; }

    /// <summary>The error of each coefficient; 0 for one that is taken as zero.</summary>
    public double[] Errors { get; }

    /// <summary>The error of a coefficient, for functions and a functional of norm 1.</summary>
    public double Noise { get; }

    public bool IsReliable => Noise < MostReliableNoise;

    /// <summary>Whether it is plain which coefficients are zero.</summary>
    public bool IsClean { get; }

    /// <summary>Whether <see cref="Evaluate"/> can be used, and is more accurate than the sum on φ.</summary>
    public bool IsSparse => sparseRows is not null;

    /// <summary>Writes the real (0) or imaginary (1) part of L.</summary>
    public void Evaluate<T>(Rows<T> declared, int part, Span<T> result)
        where T : struct, ILanes<T>
    {
        result.Clear();
        if (part >= Coefficients.Length)
        {
            return;
        }

        foreach (int row in sparseRows!)
        {
            declared.From(row).Combine(Coefficients[part].AsSpan(row, 1), 1, result, result);
        }
    }

    private bool IsNoise(double coefficient, int row) => Math.Abs(coefficient) <= Errors[row];

    /// <summary>Whether each coefficient is either noise, or far above it.</summary>
    private bool IsClearOfNoise(double[] part) =>
        Enumerable.Range(0, part.Length).All(row => IsNoise(part[row], row) || Math.Abs(part[row]) > Clear * Errors[row]);

    /// <summary>Sets the coefficients that are noise to zero, and returns the rows that still have one.</summary>
    private int[] DropNoise()
    {
        List<int> kept = [];
        for (int row = 0; row < Errors.Length; row++)
        {
            foreach (var part in Coefficients)
            {
                if (IsNoise(part[row], row))
                {
                    part[row] = 0;
                }
            }

            if (Array.Exists(Coefficients, part => part[row] != 0))
            {
                kept.Add(row);
            }
            else
            {
                Errors[row] = 0;
            }
        }

        return [.. kept];
    }

    /// <summary>
    /// The dropped coefficients made up for errors in the others, so those are fitted again, by least squares on φ.
    /// False, with nothing changed, if they then fall short of L.
    /// </summary>
    private bool TryRefit(OrthonormalBasis basis, int[] rows, double[][] onPhi, double tolerance)
    {
        var columns = CreateMatrix.DenseOfColumnArrays(rows.Select(basis.CoordinatesOfRow));
        var factors = columns.QR();
        var fits = new Vector<double>[onPhi.Length];
        for (int part = 0; part < onPhi.Length; part++)
        {
            var target = CreateVector.DenseOfArray(onPhi[part]);
            fits[part] = factors.Solve(target);
            double residual = ((columns * fits[part]) - target).L2Norm();
            if (!(residual <= tolerance))
            {
                return false;
            }
        }

        for (int part = 0; part < onPhi.Length; part++)
        {
            for (int k = 0; k < rows.Length; k++)
            {
                if (Coefficients[part][rows[k]] != 0)
                {
                    Coefficients[part][rows[k]] = fits[part][k];
                }
            }
        }

        return true;
    }
}
