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
    /// <summary>The ratio to the noise above which a coefficient is clearly not zero.</summary>
    private const double Clear = 1e3;

    private const int MostRefitted = 200;

    /// <summary>The rows with a coefficient, if they are few enough for L to be evaluated from them.</summary>
    private readonly int[]? kept;

    public RepresenterSum(SpaceBasis space, Functional functional)
    {
        var basis = space.Orthonormal;
        double[][] parts = functional.RepresenterImaginary is { } imaginary ? [functional.RepresenterReal, imaginary] : [functional.RepresenterReal];
        double error = Math.Max(double.MaxNumber(1e-15, functional.Error), space.HasQuasiRandomInnerProduct ? 1e-2 : 0);
        Noise = 10 * error * basis.Condition * basis.Condition;
        Errors = Array.ConvertAll(basis.Lengths, length => length > 0 ? Noise * functional.Norm / length : 0);
        Coefficients = Array.ConvertAll(parts, part => basis.ToDeclared(part));
        IsClean = IsReliable && Coefficients.All(part => part.Zip(Errors, (value, noise) => Math.Abs(value) <= noise || Math.Abs(value) > Clear * noise).All(clear => clear));
        if (!IsClean)
        {
            return;
        }

        Coefficients = Array.ConvertAll(Coefficients, part => part.Zip(Errors, (value, noise) => Math.Abs(value) <= noise ? 0 : value).ToArray());
        int[] rows = [.. Enumerable.Range(0, Errors.Length).Where(row => Coefficients.Any(part => part[row] != 0))];
        Errors = [.. Errors.Select((noise, row) => Array.BinarySearch(rows, row) >= 0 ? noise : 0)];
        kept = rows.Length is > 0 and <= MostRefitted && rows.Length < basis.Count && Refit(basis, rows, parts, Noise / basis.Condition * functional.Norm) ? rows : null;
    }

    /// <summary>For the real part of L, and the imaginary part if there is one, a coefficient for each declared row.</summary>
    public double[][] Coefficients { get; }

    /// <summary>The error of each coefficient; 0 for one that is taken as zero.</summary>
    public double[] Errors { get; }

    /// <summary>The error of a coefficient, for functions and a functional of norm 1.</summary>
    public double Noise { get; }

    public bool IsReliable => Noise < 1e-6;

    /// <summary>Whether it is plain which coefficients are zero.</summary>
    public bool IsClean { get; }

    /// <summary>Whether <see cref="Evaluate"/> can be used, and is more accurate than the sum on φ.</summary>
    public bool IsSparse => kept is not null;

    /// <summary>Writes the real (0) or imaginary (1) part of L.</summary>
    public void Evaluate<T>(Rows<T> declared, int part, Span<T> result)
        where T : struct, ILanes<T>
    {
        result.Clear();
        foreach (int row in part < Coefficients.Length ? kept! : [])
        {
            declared.From(row).Combine(Coefficients[part].AsSpan(row, 1), 1, result, result);
        }
    }

    /// <summary>The dropped coefficients made up for errors in the others, so those are fitted again. False if they then fall short of L.</summary>
    private bool Refit(OrthonormalBasis basis, int[] rows, double[][] parts, double tolerance)
    {
        var columns = CreateMatrix.DenseOfColumnArrays(rows.Select(row => basis.Coordinates(Array.IndexOf(basis.Order, row))));
        var factors = columns.QR();
        var fits = Array.ConvertAll(parts, part => factors.Solve(CreateVector.DenseOfArray(part)));
        if (!parts.Zip(fits).All(pair => ((columns * pair.Second) - CreateVector.DenseOfArray(pair.First)).L2Norm() <= tolerance))
        {
            return false;
        }

        foreach (var (coefficients, fit) in Coefficients.Zip(fits))
        {
            for (int k = 0; k < rows.Length; k++)
            {
                coefficients[rows[k]] = coefficients[rows[k]] == 0 ? 0 : fit[k];
            }
        }

        return true;
    }
}
