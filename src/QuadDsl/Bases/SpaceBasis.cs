using System.Runtime.CompilerServices;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Integration;
using QuadDsl.Kernels;
using QuadDsl.Polynomials;

namespace QuadDsl.Bases;

/// <summary>
/// The bases of a space V, ready to be evaluated by generated code: the declared rows b, the real
/// orthonormal φ that span V and its conjugate, and for a complex V its own orthonormal ψ. Evaluation allocates nothing.
/// </summary>
internal sealed class SpaceBasis
{
    public SpaceBasis(Evaluator evaluator, Declaration declaration, IntegrationResult integration, CancellationToken cancellation)
    {
        Evaluator = CarefulEvaluator.IfNeeded(evaluator, integration.Problem.Specification, integration.Reference);
        Variables = declaration.Variables;
        Specification = integration.Problem.Specification;
        Declared = integration.Basis;
        Orthonormal = integration.Reference is { } reference
            ? Orthonormalisation.Of(Declared, reference, cancellation)
            : new OrthonormalBasis(Declared.Rows);
        ComplexFrame = Declared.IsComplex ? new ComplexFrame(Declared, Orthonormal) : null;
        HasQuasiRandomInnerProduct = integration.Reference is { IsQuasiRandom: true };
        IsSquareIntegrable = integration.IsSquareIntegrable;
        ApproximationWeight = new ApproximationWeight(evaluator, declaration, Dimension);
    }

    private enum Job
    {
        Declared,
        Orthonormal,
        Transform,
        Slopes,
        Christoffel,
    }

    public Evaluator Evaluator { get; }

    public IReadOnlyList<string> Variables { get; }

    /// <summary>The declared functions as expressions.</summary>
    public Specification Specification { get; }

    /// <summary>b.</summary>
    public DeclaredBasis Declared { get; }

    /// <summary>The map from b to φ.</summary>
    public OrthonormalBasis Orthonormal { get; }

    /// <summary>The map from φ to ψ, if V is complex.</summary>
    public ComplexFrame? ComplexFrame { get; }

    public ApproximationWeight ApproximationWeight { get; }

    /// <summary>Whether φ is orthonormal to a few digits only.</summary>
    public bool HasQuasiRandomInnerProduct { get; }

    /// <summary>Whether φ is orthonormal under the measure itself, and not under a damped one.</summary>
    public bool IsSquareIntegrable { get; }

    /// <summary>The number of φ.</summary>
    public int Count => Orthonormal.Count;

    /// <summary>N: the dimension of V.</summary>
    public int Dimension => ComplexFrame?.Count ?? Count;

    /// <summary>Whether V is closed under conjugation, so that φ is a basis of it.</summary>
    public bool IsClosed => Dimension == Count;

    /// <summary>The rows of scratch that <see cref="Evaluate{T}"/> takes, and <see cref="Christoffel{T}"/> after it.</summary>
    public int ScratchRows => Declared.Rows + Declared.ScratchRows + 1;

    /// <summary>Writes Σ coefficients · φ, and returns the row.</summary>
    public static Span<T> Combination<T>(Rows<T> values, ReadOnlySpan<double> coefficients, Span<T> result)
        where T : struct, ILanes<T>
    {
        result.Clear();
        values.Combine(coefficients, 1, result, result);
        return result;
    }

    /// <summary>The text of a declared function, for messages.</summary>
    public string Name(int function) => Declared.Name(Declared.Functions[function], Variables);

    /// <summary>The rows b as expressions.</summary>
    public Node[] TraceRows() => Declared.Trace(Specification.Rows, Variables.Count);

    /// <summary>Writes φ on a tile of points, and returns b.</summary>
    public Rows<T> Evaluate<T>(Rows<T> points, Rows<T> values, Scratch<T> scratch)
        where T : struct, ILanes<T>
    {
        var declared = Orthonormal.IsIdentity ? values : scratch.Take(Declared.Rows);
        Declared.Evaluate(Evaluator, points, declared, scratch);
        if (!Orthonormal.IsIdentity)
        {
            Orthonormal.Transform(declared, values);
        }

        return declared;
    }

    /// <summary>Writes the Christoffel function k = Σ|ψ|² on a tile, from φ. It overwrites a spare row.</summary>
    public void Christoffel<T>(Rows<T> values, Span<T> result, Span<T> spare)
        where T : struct, ILanes<T>
    {
        result.Clear();
        if (IsClosed)
        {
            AddSquares(values, Count, result);
            return;
        }

        var parts = ComplexFrame!.Parts;
        for (int n = 0; n < parts.Rows; n++)
        {
            AddSquare<T>(Combination(values, parts.Row(n), spare), result);
        }
    }

    /// <summary>Fills a table with φ: a row for each function, a column for each point.</summary>
    public void Evaluate(Matrix points, Matrix values) => Run(Job.Orthonormal, points, values, Count);

    /// <summary>φ at some points.</summary>
    public Matrix Values(Matrix points)
    {
        var values = new Matrix(0, 0);
        Evaluate(points, values);
        return values;
    }

    /// <summary>φ at the nodes of a patch of the reference rule, however near a singular point they lie.</summary>
    public Matrix Values(Patch patch)
    {
        var declared = new Matrix(0, 0);
        patch.Evaluate(Declared, declared);
        var values = new Matrix(0, 0);
        Run(Job.Transform, declared, values, Count);
        return values;
    }

    /// <summary>b at some points.</summary>
    public Matrix DeclaredValues(Matrix points)
    {
        var values = new Matrix(0, 0);
        Run(Job.Declared, points, values, Declared.Rows);
        return values;
    }

    /// <summary>Fills a table with the derivative of φ along a direction for each point.</summary>
    public void Differentiate(Matrix points, Matrix direction, Matrix slopes) => Run(Job.Slopes, points, slopes, Count, direction);

    /// <summary>Fills a table of one row with k, from φ.</summary>
    public void Christoffel(Matrix values, Matrix result) => Run(Job.Christoffel, values, result, 1);

    /// <summary>Four rows at a time, so that the sum is loaded and stored a quarter as often.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void AddSquares<T>(Rows<T> values, int count, Span<T> sums)
        where T : struct, ILanes<T>
    {
        int n = 0;
        for (; n + 4 <= count; n += 4)
        {
            var a = values[n];
            var b = values[n + 1];
            var c = values[n + 2];
            var d = values[n + 3];
            for (int m = 0; m < sums.Length; m++)
            {
                T sum = T.MultiplyAdd(a[m], a[m], sums[m]);
                sum = T.MultiplyAdd(b[m], b[m], sum);
                sum = T.MultiplyAdd(c[m], c[m], sum);
                sums[m] = T.MultiplyAdd(d[m], d[m], sum);
            }
        }

        for (; n < count; n++)
        {
            AddSquare<T>(values[n], sums);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void AddSquare<T>(ReadOnlySpan<T> row, Span<T> sums)
        where T : struct, ILanes<T>
    {
        for (int m = 0; m < sums.Length; m++)
        {
            sums[m] = T.MultiplyAdd(row[m], row[m], sums[m]);
        }
    }

    private void Run(Job job, Matrix input, Matrix output, int rows, Matrix? direction = null)
    {
        output.Reshape(rows, input.Columns);
        Tiles.ForEach(input.Columns, new Work(this, job, input, output, direction));
        output.ClearPadding();
    }

    private readonly struct Work(SpaceBasis basis, Job job, Matrix input, Matrix output, Matrix? direction) : ITileWork
    {
        public void Run<T>(int start, int count)
            where T : struct, ILanes<T>
        {
            var from = input.View<T>(start, count);
            var to = output.View<T>(start, count);
            int slopeRows = job == Job.Slopes ? basis.Declared.SlopeScratchRows : 0;
            var scratch = Scratch<T>.ForThread(basis.ScratchRows + slopeRows, from.Columns);
            switch (job)
            {
                case Job.Declared:
                    basis.Declared.Evaluate(basis.Evaluator, from, to, scratch);
                    break;
                case Job.Orthonormal:
                    basis.Evaluate(from, to, scratch);
                    break;
                case Job.Transform:
                    basis.Orthonormal.Transform(from, to);
                    break;
                case Job.Slopes:
                    var slopes = scratch.Take(basis.Declared.Rows);
                    basis.Declared.Differentiate(basis.Evaluator, from, direction!.View<T>(start, count), slopes, scratch);
                    basis.Orthonormal.Transform(slopes, to);
                    break;
                case Job.Christoffel:
                    basis.Christoffel(from, to[0], scratch.Take(1)[0]);
                    break;
            }
        }
    }
}
