using System.Runtime.InteropServices;
using QuadDsl.Bases;
using QuadDsl.CodeModel;
using QuadDsl.Kernels;
using QuadDsl.Polynomials;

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
        this.space = space;
        this.quantity = quantity;
        this.parts = parts;
        dimension = space.Variables.Length;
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
            throw new ArgumentException(
                $"{points.Length} coordinates do not make whole points of {work.dimension} variables.", nameof(points));
        }

        if (results.Length / parts < needed)
        {
            throw new ArgumentException(
                $"There is room for {results.Length / parts} results, but {needed} are needed.", nameof(results));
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
        if (quantity == Quantity.Basis)
        {
            WriteBasis<T>(space.Declared, start, count);
        }
        else
        {
            var problem = space.SquareIntegrable;
            WriteFunction<T>(problem.Basis, problem.Functional, start, count);
        }
    }

    private static int VectorsFor<T>(int count)
        where T : struct, ILanes<T> => (count + Lanes.Count<T>() - 1) / Lanes.Count<T>();

    private void WriteBasis<T>(DeclaredBasis declared, int start, int count)
        where T : struct, ILanes<T>
    {
        var scratch = Scratch<T>.ForThread(dimension + 1 + declared.Rows + declared.ScratchRows, VectorsFor<T>(count));
        var x = scratch.Take(dimension);
        Gather(x, start, count);
        int width = Lanes.Count<T>();
        if (parts == 1 && total % width == 0)
        {
            // Each row of the results starts on a whole vector, so the values can go straight there.
            var inPlace = new Rows<T>(MemoryMarshal.Cast<double, T>(results[start..]), total / width, x.Columns);
            declared.Evaluate(space.Evaluator, x, inPlace, scratch);
            return;
        }

        var zeros = scratch.Take(1)[0];
        zeros.Clear();
        var values = scratch.Take(declared.Rows);
        declared.Evaluate(space.Evaluator, x, values, scratch);
        for (int n = 0; n < declared.Functions.Length; n++)
        {
            var function = declared.Functions[n];
            var imaginary = function.Imaginary < 0 ? zeros : values[function.Imaginary];
            Scatter<T>(values[function.Real], imaginary, (n * total) + start, count);
        }
    }

    /// <summary>Writes k, k/N or L.</summary>
    private void WriteFunction<T>(SpaceBasis basis, Functional functional, int start, int count)
        where T : struct, ILanes<T>
    {
        var sparse = quantity == Quantity.Representer && functional.Sum.IsSparse ? functional.Sum : null;
        var scratch = Scratch<T>.ForThread(dimension + 2 + basis.Count + basis.ScratchRows, VectorsFor<T>(count));
        var x = scratch.Take(dimension);
        var result = scratch.Take(2);
        Gather(x, start, count);
        if (sparse is not null)
        {
            var rows = scratch.Take(basis.Declared.Rows);
            basis.Declared.Evaluate(basis.Evaluator, x, rows, scratch);
            sparse.Evaluate(rows, 0, result[0]);
            sparse.Evaluate(rows, 1, result[1]);
            Scatter<T>(result[0], result[1], start, count);
            return;
        }

        var values = scratch.Take(basis.Count);
        basis.Evaluate(x, values, scratch);
        if (quantity == Quantity.Representer)
        {
            SpaceBasis.Combination(values, functional.RepresenterReal, result[0]);
            SpaceBasis.Combination(values, functional.RepresenterImaginary, result[1]);
        }
        else
        {
            basis.Christoffel(values, result[0], spare: result[1]);
            double scale = quantity == Quantity.InducedDensity ? 1.0 / basis.Dimension : 1;
            result.Combine([], scale, result[0], result[0]);
            result[1].Clear();
        }

        Scatter<T>(result[0], result[1], start, count);
    }

    /// <summary>Copies a tile of points into rows. The last point is repeated to fill the last vector.</summary>
    private void Gather<T>(Rows<T> x, int start, int count)
        where T : struct, ILanes<T>
    {
        for (int i = 0; i < dimension; i++)
        {
            var row = MemoryMarshal.Cast<T, double>(x[i]);
            int copied = 0;
            if (dimension == 1)
            {
                points.Slice(start, count).CopyTo(row);
                copied = count;
            }

            for (int m = copied; m < row.Length; m++)
            {
                row[m] = points[((start + Math.Min(m, count - 1)) * dimension) + i];
            }
        }
    }

    private void Scatter<T>(Span<T> real, Span<T> imaginary, int first, int count)
        where T : struct, ILanes<T>
    {
        var re = MemoryMarshal.Cast<T, double>(real);
        var im = MemoryMarshal.Cast<T, double>(imaginary);
        var target = results.Slice(parts * first, parts * count);
        if (parts == 1)
        {
            re[..count].CopyTo(target);
            return;
        }

        for (int m = 0; m < count; m++)
        {
            target[2 * m] = re[m];
            target[(2 * m) + 1] = im[m];
        }
    }
}
