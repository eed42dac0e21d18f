using System.Runtime.InteropServices;
using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Spaces;

/// <summary>What a caller asks for at some points.</summary>
internal enum Quantity
{
    Basis,
    Christoffel,
    InducedDensity,
    Representer,
}

/// <summary>Evaluates on a caller's spans: gathers a tile of points into rows, runs the vector code, and scatters the results.</summary>
internal readonly ref struct SpanEvaluation : ITileWork
{
    private readonly Space space;
    private readonly Quantity quantity;
    private readonly ReadOnlySpan<double> points;
    private readonly Span<double> results;

    /// <summary>The doubles in a result: 2 if it is complex.</summary>
    private readonly int parts;
    private readonly int dimension;
    private readonly int total;

    private SpanEvaluation(Space space, Quantity quantity, ReadOnlySpan<double> points, Span<double> results, int parts)
    {
        (this.space, this.quantity, this.parts, dimension) = (space, quantity, parts, space.Variables.Length);
        this.points = points;
        this.results = results;
        total = points.Length / dimension;
    }

    public static void Run(Space space, Quantity quantity, ReadOnlySpan<double> points, Span<double> results, int parts)
    {
        var work = new SpanEvaluation(space, quantity, points, results, parts);
        long needed = (long)work.total * (quantity == Quantity.Basis ? space.FunctionCount : 1);
        if (points.Length % work.dimension != 0)
        {
            throw new ArgumentException($"{points.Length} coordinates do not make whole points of {work.dimension} variables.", nameof(points));
        }

        if (results.Length / parts < needed)
        {
            throw new ArgumentException($"There is room for {results.Length / parts} results, but {needed} are needed.", nameof(results));
        }

        if (work.total == 1)
        {
            work.Run<Scalar>(0, 1);
        }
        else
        {
            Tiles.ForEach(work.total, work);
        }
    }

    public void Run<T>(int start, int count)
        where T : struct, ILanes<T>
    {
        // Set-up uses this thread's scratch too, so it comes first.
        var (declared, problem) = (space.Declared, quantity == Quantity.Basis ? null : space.Problem);
        int width = Lanes.Count<T>();
        var scratch = Scratch<T>.ForThread(dimension + 2 + declared.Rows + (problem?.ScratchRows ?? declared.ScratchRows), (count + width - 1) / width);
        Rows<T> x = scratch.Take(dimension), result = scratch.Take(2), values = scratch.Take(problem?.Basis.Count ?? declared.Rows);
        Gather(x, start, count);
        result[1].Clear();
        if (problem is null && parts == 1 && total % width == 0)
        {
            // Each row of the results starts on a whole vector, so the values can go straight there.
            declared.Evaluate(space.Evaluator, x, new(MemoryMarshal.Cast<double, T>(results[start..]), total / width, x.Columns), scratch);
            return;
        }

        if (problem is null)
        {
            declared.Evaluate(space.Evaluator, x, values, scratch);
            for (int n = 0; n < declared.Functions.Length; n++)
            {
                var function = declared.Functions[n];
                Scatter<T>(values[function.Real], function.Imaginary < 0 ? result[1] : values[function.Imaginary], (n * total) + start, count);
            }

            return;
        }

        if (quantity == Quantity.Representer && problem.Functional.Sum is { IsSparse: true } sum)
        {
            var rows = scratch.Take(declared.Rows);
            declared.Evaluate(space.Evaluator, x, rows, scratch);
            sum.Evaluate(rows, 0, result[0]);
            sum.Evaluate(rows, 1, result[1]);
            Scatter<T>(result[0], result[1], start, count);
            return;
        }

        problem.Evaluate(x, values, scratch);
        if (quantity == Quantity.Representer)
        {
            Problem.Combination(values, problem.Functional.RepresenterReal, result[0]);
            Problem.Combination(values, problem.Functional.RepresenterImaginary, result[1]);
        }
        else
        {
            problem.Christoffel(values, result[0], scratch);
            result.Combine([], quantity == Quantity.InducedDensity ? 1.0 / problem.Dimension : 1, result[0], result[0]);
        }

        Scatter<T>(result[0], result[1], start, count);
    }

    private void Gather<T>(Rows<T> x, int start, int count)
        where T : struct, ILanes<T>
    {
        for (int i = 0; i < dimension; i++)
        {
            var row = MemoryMarshal.Cast<T, double>(x[i]);
            if (dimension == 1)
            {
                points.Slice(start, count).CopyTo(row);
            }

            for (int m = dimension == 1 ? count : 0; m < row.Length; m++)
            {
                row[m] = points[((start + Math.Min(m, count - 1)) * dimension) + i];
            }
        }
    }

    private void Scatter<T>(Span<T> real, Span<T> imaginary, int first, int count)
        where T : struct, ILanes<T>
    {
        Span<double> re = MemoryMarshal.Cast<T, double>(real), im = MemoryMarshal.Cast<T, double>(imaginary), target = results.Slice(parts * first, parts * count);
        if (parts == 1)
        {
            re[..count].CopyTo(target);
            return;
        }

        for (int m = 0; m < count; m++)
        {
            (target[2 * m], target[(2 * m) + 1]) = (re[m], im[m]);
        }
    }
}
