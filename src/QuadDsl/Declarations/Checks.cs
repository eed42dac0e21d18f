using System.ComponentModel;
using static System.FormattableString;

namespace QuadDsl.CodeModel;

/// <summary>
/// Finds the mistakes in a declaration that depend on its parameters, while it is described. Each
/// <c>text</c> is what the user wrote.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Checks
{
    // Every evaluation of the basis runs these loops again, and each term of a sum also becomes
    // part of the expression graph.
    private const long MostSteps = 20_000_000;
    private const long MostTerms = 2_000_000;

    private long steps;
    private long terms;

    /// <summary>Checks the degree of an orthogonal polynomial.</summary>
    public static void Degree(string text, double degree)
    {
        int whole = Declaration.Whole($"The degree of {text}", degree);
        if (whole is < 0 or > Limits.Functions)
        {
            throw new InvalidProblemException(
                Invariant($"The degree of {text} must be from 0 to the limit of {Limits.Functions}, but is {degree}."));
        }
    }

    /// <summary>Checks the subscript of an indexed variable.</summary>
    public static void Subscript(string text, double subscript, int first, int last)
    {
        int whole = Declaration.Whole($"The subscript of {text}", subscript);
        if (whole < first || whole > last)
        {
            throw new InvalidProblemException(
                Invariant($"The subscript of {text} is {subscript}, outside the declared range {first}..{last}."));
        }
    }

    /// <summary>The columns of an indexed variable: x1, x2 and so on.</summary>
    public static string[] Names(string text, string name, int first, int last)
    {
        long count = Length(first, last);
        if (count == 0)
        {
            throw new InvalidProblemException(Invariant($"{text}: the range {first}..{last} is empty, so it declares no variable."));
        }

        if (count > Limits.Variables)
        {
            throw PastLimit(text, first, last, Limits.Variables, "variables");
        }

        return [.. Enumerable.Range(first, (int)count).Select(k => Invariant($"{name}{k}"))];
    }

    /// <summary>Names one item of a comprehension, as in "x^n with n = 3".</summary>
    public static string Item(string text, params (string Name, int Value)[] indices) =>
        $"{text} with {string.Join(", ", indices.Select(index => Invariant($"{index.Name} = {index.Value}")))}";

    /// <summary>The points of a <c>Samples</c> measure, from any type that may hold them.</summary>
    public static PointSet Points(string text, object? data) => data switch
    {
        PointSet points => points,
        double[] values => (PointSet)values,
        _ => (PointSet)Rows(text, data),
    };

    /// <summary>A vector that a parameter holds.</summary>
    public static double[] Vector(string text, double[]? data) => data ?? throw NullData(text);

    /// <summary>The rows of a matrix that a parameter holds.</summary>
    public static double[][] Rows(string text, object? data) => data switch
    {
        double[][] rows when Array.TrueForAll(rows, row => row is not null) => rows,
        double[,] table => RowsOf(table),
        _ => throw NullData(text),
    };

    /// <summary>Counts the range of a comprehension against the limit, before its loop runs.</summary>
    public void Range(string text, int first, int last)
    {
        steps += Length(first, last);
        if (steps > MostSteps)
        {
            throw PastLimit(text, first, last, MostSteps, "steps in all comprehensions");
        }
    }

    /// <summary>Counts the range of a sum or product against the limit, before its loop runs.</summary>
    public void Terms(string text, int first, int last)
    {
        terms += Length(first, last);
        if (terms > MostTerms)
        {
            throw PastLimit(text, first, last, MostTerms, "terms in all sums and products");
        }
    }

    private static long Length(int first, int last) => Math.Max((long)last - first + 1, 0);

    private static double[][] RowsOf(double[,] table)
    {
        double[] Row(int row) => [.. Enumerable.Range(0, table.GetLength(1)).Select(column => table[row, column])];

        return [.. Enumerable.Range(0, table.GetLength(0)).Select(Row)];
    }

    private static InvalidProblemException PastLimit(string text, int first, int last, long limit, string what) =>
        new(Invariant($"{text}: the range {first}..{last} passes the limit of {limit} {what}."));

    private static InvalidProblemException NullData(string text) => new($"{text}: the data is null, or has a null row.");
}
