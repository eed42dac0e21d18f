using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using QuadDsl.Bases;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Integration;
using QuadDsl.Kernels;

namespace QuadDsl.Spaces;

/// <summary>The hot path: the bases and the functions built from them, on tiles of points. Nothing here allocates.</summary>
internal sealed partial class Problem
{
    /// <summary>The rows of scratch that <see cref="Evaluate{T}"/> takes, and <see cref="Christoffel{T}"/> after it.</summary>
    public int ScratchRows => Declared.Rows + Declared.ScratchRows + 1;

    /// <summary>Writes φ.</summary>
    public void Evaluate<T>(Rows<T> points, Rows<T> values, Scratch<T> scratch)
        where T : struct, ILanes<T>
    {
        var declared = Basis.IsIdentity ? values : scratch.Take(Declared.Rows);
        Declared.Evaluate(Evaluator, points, declared, scratch);
        if (!Basis.IsIdentity)
        {
            Basis.Transform(declared, values);
        }
    }

    /// <summary>Writes k = Σ|ψ|², from φ.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Christoffel<T>(Rows<T> values, Span<T> result, Scratch<T> scratch)
        where T : struct, ILanes<T>
    {
        var parts = IsClosed ? null : ComplexFrame!.Parts;
        var part = scratch.Take(1)[0];
        result.Clear();
        int n = 0;
        for (; parts is null && n + 4 <= Basis.Count; n += 4)
        {
            Span<T> a = values[n], b = values[n + 1], c = values[n + 2], d = values[n + 3];
            for (int m = 0; m < result.Length; m++)
            {
                result[m] = T.MultiplyAdd(d[m], d[m], T.MultiplyAdd(c[m], c[m], T.MultiplyAdd(b[m], b[m], T.MultiplyAdd(a[m], a[m], result[m]))));
            }
        }

        for (; n < (parts?.Rows ?? Basis.Count); n++)
        {
            var row = parts is null ? values[n] : Combination(values, parts.Row(n), part);
            for (int c = 0; c < result.Length; c++)
            {
                result[c] = T.MultiplyAdd(row[c], row[c], result[c]);
            }
        }
    }

    /// <summary>Writes Σ coefficients · φ, and returns the row.</summary>
    public static Span<T> Combination<T>(Rows<T> values, ReadOnlySpan<double> coefficients, Span<T> result)
        where T : struct, ILanes<T>
    {
        result.Clear();
        values.Combine(coefficients, 1, result, result);
        return result;
    }

    /// <summary>Fills a table with φ: a row for each function, a column for each point.</summary>
    public void Evaluate(Matrix points, Matrix values) => Run(Job.Orthonormal, points, values, Basis.Count);

    /// <summary>φ at the nodes of a patch of the reference rule, however near a singular point they lie.</summary>
    public Matrix Evaluate(Patch patch)
    {
        Matrix declared = new(0, 0), values = new(0, 0);
        patch.Evaluate(Declared, declared);
        Run(Job.Transform, declared, values, Basis.Count);
        return values;
    }

    /// <summary>The declared rows at some points.</summary>
    public Matrix DeclaredValues(Matrix points)
    {
        var values = new Matrix(0, 0);
        Run(Job.Declared, points, values, Declared.Rows);
        return values;
    }

    /// <summary>Fills a table with the derivative of φ along a direction for each point.</summary>
    public void Differentiate(Matrix points, Matrix direction, Matrix slopes) => Run(Job.Slopes, points, slopes, Basis.Count, direction);

    /// <summary>Fills a table of one row with k, from φ.</summary>
    public void Christoffel(Matrix values, Matrix result) => Run(Job.Christoffel, values, result, 1);

    /// <summary>Fills a table of one row with the approximation weight W, given k at the points.</summary>
    public void ApproximationWeight(Matrix points, ReadOnlySpan<double> christoffel, Matrix result)
    {
        if (!Declaration.HasInducedWeight)
        {
            Run(Job.Weight, points, result, 1);
            return;
        }

        result.Reshape(1, points.Columns);
        var weights = result.Row(0);
        TensorPrimitives.Divide(Dimension, christoffel, weights);
        TensorPrimitives.Sqrt(weights, weights);
    }

    private void Run(Job job, Matrix input, Matrix output, int rows, Matrix? direction = null)
    {
        output.Reshape(rows, input.Columns);
        Tiles.ForEach(input.Columns, new Work(this, job, input, output, direction));
        output.ClearPadding();
    }

    private enum Job
    {
        Declared,
        Orthonormal,
        Transform,
        Slopes,
        Christoffel,
        Weight,
    }

    private readonly struct Work(Problem problem, Job job, Matrix input, Matrix output, Matrix? direction) : ITileWork
    {
        public void Run<T>(int start, int count)
            where T : struct, ILanes<T>
        {
            Rows<T> from = input.View<T>(start, count), to = output.View<T>(start, count);
            var scratch = Scratch<T>.ForThread(problem.ScratchRows + (job == Job.Slopes ? problem.Declared.SlopeScratchRows : 0), from.Columns);
            switch (job)
            {
                case Job.Declared:
                    problem.Declared.Evaluate(problem.Evaluator, from, to, scratch);
                    break;
                case Job.Orthonormal:
                    problem.Evaluate(from, to, scratch);
                    break;
                case Job.Transform:
                    problem.Basis.Transform(from, to);
                    break;
                case Job.Slopes:
                    var slopes = scratch.Take(problem.Declared.Rows);
                    problem.Declared.Differentiate(problem.Evaluator, from, direction!.View<T>(start, count), slopes, scratch);
                    problem.Basis.Transform(slopes, to);
                    break;
                case Job.Christoffel:
                    problem.Christoffel(from, to[0], scratch);
                    break;
                default:
                    problem.Evaluator.ApproximationWeight(from, to[0]);
                    break;
            }
        }
    }
}
