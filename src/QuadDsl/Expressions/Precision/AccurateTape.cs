using System.Collections.Concurrent;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using QuadDsl.CodeModel;
using QuadDsl.Kernels;
using QuadDsl.Language;

namespace QuadDsl.Expressions;

/// <summary>Says whether the values at one point, with their errors, are good enough.</summary>
internal delegate bool AccuracyTest(ReadOnlySpan<Wide> values, ReadOnlySpan<Wide> errors);

/// <summary>
/// Evaluates expressions as they were written, whatever overflows, underflows or cancels on the way: first on
/// vectors of doubles with a running error, then where that is too large with a wide exponent, and then with more
/// and more digits. Threads may share one.
/// </summary>
internal sealed class AccurateTape
{
    // Doubles below this have lost digits, or are about to in the next product.
    private const double Underflow = 1e-300;

    // The last precision resolves 1 + 1/x² for any double x.
    private static readonly int[] Precisions = [128, 384, 1152, 2304];

    // What is still not finite with so many bits, at a point of moderate size, is a true pole. More would cost milliseconds.
    private const int BitsForPole = 384;

    // A function costs about as much as the first number of products, and a special one as the second.
    private const int FunctionCost = 40;
    private const int SpecialCost = 1000;

    private readonly RoundingTape tape;
    private readonly long costOfRun;
    private readonly ConcurrentDictionary<Type, object> inDoubles = [];
    private readonly ConcurrentDictionary<int, Rounding<BigFloat>> inBigFloats = [];
    private long work;

    public AccurateTape(params IReadOnlyList<Node> roots)
    {
        tape = new RoundingTape(roots);
        costOfRun = tape.Nodes.Sum(node => node.Operation == Operation.Special ? SpecialCost : IsFunction(node) ? FunctionCost : 1L);
    }

    /// <summary>The number of roots.</summary>
    public int Count => tape.Count;

    /// <summary>The products in multiple precision after which no more are spent. The errors then stay as they are.</summary>
    public long MostWork { get; init; } = long.MaxValue;

    private Rounding<Wide> InWide => field ??= new Rounding<Wide>(
        RoundingTape.Unit,
        Underflow: 0,
        ForConstants(Constants.Widely),
        ForConstants(node => double.IsNormal(node.Value) || node.Definition is null
            ? node.Uncertainty
            : RoundingTape.Unit * Constants.Widely(node)));

    /// <summary>Evaluates in doubles. Each table has a column for each point.</summary>
    public void Evaluate(Matrix points, Matrix values, Matrix errors)
    {
        values.Reshape(Count, points.Columns);
        errors.Reshape(Count, points.Columns);
        Tiles.ForEach(points.Columns, new Work(this, points, values, errors));
    }

    /// <summary>Evaluates one vector of points in doubles.</summary>
    public void Evaluate<T>(ReadOnlySpan<T> point, int salt, Span<T> values, Span<T> errors)
        where T : struct, ILanes<T> => tape.Run(point, InDoubles<T>(), salt, values, errors);

    /// <summary>The values in doubles at one point, with the larger of two estimates of each error.</summary>
    public (double[] Values, double[] Errors) Estimate(ReadOnlySpan<double> point)
    {
        var values = new double[Count];
        var errors = new double[Count];
        var others = new double[Count];
        var variables = MemoryMarshal.Cast<double, Scalar>(point);
        static Span<Scalar> AsLanes(double[] array) => MemoryMarshal.Cast<double, Scalar>(array.AsSpan());
        Evaluate(variables, salt: 0, AsLanes(values), AsLanes(errors));
        Evaluate(variables, salt: 1, AsLanes(values), AsLanes(others));
        TensorPrimitives.Max<double>(errors, others, errors);
        return (values, errors);
    }

    /// <summary>The same for one root.</summary>
    public (double Value, double Error) Estimate(ReadOnlySpan<double> point, int root)
    {
        var (values, errors) = Estimate(point);
        return (values[root], errors[root]);
    }

    /// <summary>Whether the first root is zero at a point, and not merely too small for a double, or lost to overflow.</summary>
    public bool IsZero(ReadOnlySpan<double> point)
    {
        const double SignOnly = 0.1;
        var (value, error) = Estimate(point, root: 0);
        return error <= SignOnly * Math.Abs(value) && double.IsFinite(value) ? value == 0 : Values(point, SignOnly)[0].IsZero;
    }

    /// <summary>Evaluates at one point in ever better arithmetic, until the result passes a test or no more digits are to be had.</summary>
    public void Refine(ReadOnlySpan<double> point, AccuracyTest isAccurate, Span<Wide> values, Span<Wide> errors)
    {
        var variables = new Wide[point.Length];
        for (int i = 0; i < point.Length; i++)
        {
            variables[i] = point[i];
        }

        tape.Run(variables, InWide, salt: 0, values, errors);
        Wide[] before = [];
        foreach (int bits in Precisions)
        {
            if (isAccurate(values, errors) || Volatile.Read(ref work) > MostWork)
            {
                return;
            }

            if (bits > BitsForPole && IsTruePole(point, values))
            {
                return;
            }

            before = errors.ToArray();
            RunPrecisely(point, bits, values, errors);
        }

        // What is still lost in its error after all these digits is zero, as sin² + cos² − 1 is; unless they did not lessen
        // that error, because a function on the way has only the digits of a double.
        for (int root = 0; root < Count; root++)
        {
            if (errors[root].IsFinite && errors[root].IsWithin(RoundingTape.Unit, before[root]) && values[root].IsWithin(1, errors[root]))
            {
                values[root] = 0;
                errors[root] = 0;
            }
        }
    }

    /// <summary>The values at one point, each to a relative tolerance.</summary>
    public Wide[] Values(ReadOnlySpan<double> point, double tolerance)
    {
        var values = new Wide[Count];
        Refine(point, (found, errors) => AllWithin(tolerance, found, errors), values, new Wide[Count]);
        return values;
    }

    private static bool AllWithin(double tolerance, ReadOnlySpan<Wide> values, ReadOnlySpan<Wide> errors)
    {
        for (int root = 0; root < values.Length; root++)
        {
            if (!values[root].IsFinite || !errors[root].IsWithin(tolerance, values[root]))
            {
                return false;
            }
        }

        return true;
    }

    private static bool IsTruePole(ReadOnlySpan<double> point, ReadOnlySpan<Wide> values) =>
        values.ToArray().Any(value => !value.IsFinite) && point.ToArray().All(x => x == 0 || Math.Abs(Math.ILogB(x)) < BitsForPole / 4);

    private static bool IsFunction(Node node) => node.Operation is Operation.Exp or Operation.Log or Operation.Sin or Operation.Cos
        or Operation.Raise or Operation.Atan2 || (node.Operation == Operation.Power && !double.IsInteger(node.Value));

    private void RunPrecisely(ReadOnlySpan<double> point, int bits, Span<Wide> values, Span<Wide> errors)
    {
        long size = bits / Precisions[0];
        Interlocked.Add(ref work, costOfRun * size * (1 + (size / 4)));
        using var precision = BigFloat.Using(bits);
        var variables = new BigFloat[point.Length];
        for (int i = 0; i < point.Length; i++)
        {
            variables[i] = point[i];
        }

        var results = new BigFloat[2 * Count];
        tape.Run(variables, inBigFloats.GetOrAdd(bits, InBigFloats), salt: 0, results.AsSpan(0, Count), results.AsSpan(Count));
        for (int root = 0; root < Count; root++)
        {
            values[root] = results[root].Wide;
            errors[root] = results[Count + root].Wide;
        }
    }

    private Rounding<T> InDoubles<T>()
        where T : struct, ILanes<T> => (Rounding<T>)inDoubles.GetOrAdd(
            typeof(T),
            static (_, self) => new Rounding<T>(
                RoundingTape.Unit,
                Underflow,
                self.ForConstants<T>(node => node.Value),
                self.ForConstants<T>(node => node.Uncertainty)),
            this);

    private Rounding<BigFloat> InBigFloats(int bits)
    {
        Dictionary<Node, BigFloat> known = [];
        var unit = BigFloat.Of(1, -bits);
        var values = ForConstants(node => Constants.Precisely(node, known));
        return new Rounding<BigFloat>(unit, Underflow: 0, values, ForConstants(node => node.Definition is null ? 0 : unit * known[node]));
    }

    private T[] ForConstants<T>(Func<Node, T> value)
        where T : struct => [.. tape.Nodes.Select(node => node.IsConstant ? value(node) : default)];

    private readonly struct Work(AccurateTape owner, Matrix points, Matrix values, Matrix errors) : ITileWork
    {
        public void Run<T>(int start, int count)
            where T : struct, ILanes<T>
        {
            var inputs = points.View<T>(start, count);
            var valueRows = values.View<T>(start, count);
            var errorRows = errors.View<T>(start, count);
            var scratch = Scratch<T>.ForThread(1, points.Rows + (2 * owner.Count)).Take(1)[0];
            var point = scratch[..points.Rows];
            var found = scratch.Slice(points.Rows, owner.Count);
            var foundErrors = scratch.Slice(points.Rows + owner.Count, owner.Count);
            var rounding = owner.InDoubles<T>();
            for (int c = 0; c < inputs.Columns; c++)
            {
                for (int i = 0; i < point.Length; i++)
                {
                    point[i] = inputs[i][c];
                }

                owner.tape.Run(point, rounding, salt: c, found, foundErrors);
                for (int root = 0; root < found.Length; root++)
                {
                    valueRows[root][c] = found[root];
                    errorRows[root][c] = foundErrors[root];
                }
            }
        }
    }
}
