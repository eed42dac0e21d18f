using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Language;

namespace QuadDsl.Generators.Tests.Harness;

/// <summary>Runs generated code directly, without the engine around it.</summary>
internal sealed class Formula
{
    private readonly IFormula code;

    public Formula(ISpace space)
    {
        code = space.Space.Evaluator.Formula;
        code.Describe(Declaration);
    }

    public Declaration Declaration { get; } = new();

    public static Formula Of(string attributes, string parameters = "", params object?[] arguments) =>
        new(new Build(Build.Class(attributes, parameters)).New("S", arguments));

    /// <summary>The value of a traced expression.</summary>
    public static double Evaluate(Node node, params double[] point)
    {
        var known = new Dictionary<Node, double>();
        return Value(node);

        double Value(Node? n)
        {
            if (n is null)
            {
                return 0;
            }

            if (!known.TryGetValue(n, out double value))
            {
                value = n.Operation == Operation.Variable
                    ? point[n.Index]
                    : Node.Apply<Scalar>(n.Operation, Value(n.A), Value(n.B), Value(n.C), n.Value, n.Index).Value;
                known[n] = value;
            }

            return value;
        }
    }

    /// <summary>The rows of the basis at a point, in scalar code.</summary>
    public double[] Rows(params double[] point) => Rows<Scalar>(point);

    /// <summary>The rows, or their derivatives in a direction, from the last lane of a lane type.</summary>
    public double[] Rows<T>(double[] point, double[]? direction = null)
        where T : unmanaged, ILanes<T>
    {
        int width = Unsafe.SizeOf<T>() / sizeof(double);
        double[] lanes = MemoryMarshal.Cast<T, double>(Run<T>([.. point.Select(x => (T)x)], direction)).ToArray();
        return [.. lanes.Chunk(width).Select(row => row[^1])];
    }

    public double[] Gradient(double[] point, params double[] direction) => Rows<Scalar>(point, direction);

    /// <summary>The rows as the engine's analysis sees them.</summary>
    public Node[] Trace() =>
        [.. Run<Symbol>([.. Declaration.Variables.Select((_, i) => Node.Variable(i).Symbol)], null).Select(symbol => symbol.Node)];

    /// <summary>One value for each declared function.</summary>
    public Complex[] Functions(double[] rows) =>
        [.. Declaration.Terms.Select(term => new Complex(rows[term.Row], term.IsComplex ? rows[term.Row + 1] : 0))];

    public double Weight(params double[] point) =>
        code.ApproximationWeight(new Column<Scalar>(point.Select(x => (Scalar)x).ToArray())).Value;

    private T[] Run<T>(T[] point, double[]? direction)
        where T : struct, ILanes<T>
    {
        var values = new T[Declaration.Rows];
        if (direction is null)
        {
            code.Basis<T>(new(point), new(values));
        }
        else
        {
            code.Gradient<T>(new(point), new(direction.Select(x => (T)x).ToArray()), new(values));
        }

        return values;
    }
}
