using System.Runtime.CompilerServices;
using QuadDsl.CodeModel;
using QuadDsl.Kernels;
using QuadDsl.Language;

namespace QuadDsl.Expressions;

/// <summary>How one arithmetic rounds, and the constants of one tape in it.</summary>
/// <param name="Unit">The relative error of one operation.</param>
/// <param name="Underflow">The size below which a result loses its digits; 0 if there is none.</param>
/// <param name="Constants">For each step that is a constant, its value.</param>
/// <param name="ConstantErrors">The errors of those.</param>
internal sealed record Rounding<T>(T Unit, double Underflow, T[] Constants, T[] ConstantErrors);

/// <summary>
/// Evaluates a graph with a running estimate of its rounding error. Each operation commits an error of the size
/// that rounding may have, with an arbitrary sign, and the chain rule carries it on. Adding sizes instead would give
/// a bound, but one that grows exponentially along a three-term recurrence while the true error does not.
/// Overflow shows as an error that is not finite, and underflow as one that is larger than the value.
/// </summary>
internal sealed class RoundingTape
{
    /// <summary>The relative error of rounding to a double.</summary>
    public const double Unit = 1.1102230246251565e-16;

    /// <summary>A slope is read from a difference, with the error magnified by this so that it survives rounding.</summary>
    public const double Lever = 65536;

    // A special function is a few operations of its own.
    private const double SpecialRoundings = 4;

    /// <summary>Factors between 0.5 and 1 in size, of either sign, in no pattern that a formula would share.</summary>
    private static readonly double[] Jitter = [.. Enumerable.Range(1, 256).Select(k => ArbitraryFactor((ulong)k))];

    private readonly Tape tape;
    private readonly bool[] hasOnlyDoubleDigits;

    public RoundingTape(IReadOnlyList<Node> roots)
    {
        Nodes = Graph.Order(roots);
        tape = new Tape(roots, Nodes);
        hasOnlyDoubleDigits = [.. Nodes.Select(node => node.Function is { } f && !BigSpecialFunctions.IsPrecise(f.Kind, node.Value))];
    }

    /// <summary>The node of each step.</summary>
    public List<Node> Nodes { get; }

    /// <summary>The number of roots.</summary>
    public int Count => tape.Count;

    /// <summary>Writes the value and the error of each root.</summary>
    /// <param name="variables">The variables, which are exact.</param>
    /// <param name="rounding">The arithmetic.</param>
    /// <param name="salt">Varies the signs from one run to the next.</param>
    /// <param name="values">Receives the values.</param>
    /// <param name="errors">Receives the sizes of the errors.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T>(ReadOnlySpan<T> variables, Rounding<T> rounding, int salt, Span<T> values, Span<T> errors)
        where T : struct, ILanes<T>
    {
        var steps = tape.Steps;
        var slots = Buffer<T>.Take(2 * steps.Length);
        Span<T> v = slots[..steps.Length], e = slots[steps.Length..];
        for (int i = 0; i < steps.Length; i++)
        {
            ref readonly var step = ref steps[i];
            if (step.Operation == Operation.Constant)
            {
                v[i] = rounding.Constants[i];
                e[i] = rounding.ConstantErrors[i] * Jitter[(i + salt) & (Jitter.Length - 1)];
            }
            else if (step.Operation == Operation.Variable)
            {
                v[i] = variables[step.Index];
                e[i] = 0;
            }
            else
            {
                double jitter = Jitter[(i + salt) & (Jitter.Length - 1)];
                T unit = (hasOnlyDoubleDigits[i] ? Unit : rounding.Unit) * jitter;

                // Two results that have underflowed must not cancel each other's errors.
                double underflow = rounding.Underflow * Math.Abs(jitter);
                if (!TryArithmetic(step, i, v, e, unit, underflow))
                {
                    v[i] = Node.Apply(step.Operation, v[step.A], v[step.B], v[step.C], step.Value, step.Index);
                    e[i] = ErrorOfFunction(step, v[i], v, e, unit, underflow);
                }
            }
        }

        for (int root = 0; root < tape.Count; root++)
        {
            values[root] = v[tape.SlotOf(root)];
            errors[root] = T.Abs(e[tape.SlotOf(root)]);
        }
    }

    private static double ArbitraryFactor(ulong k)
    {
        double share = (long)Bits.Scramble(k) / (double)long.MaxValue;
        return Math.CopySign(0.5, share) + (share / 2);
    }

    /// <summary>The operations that make up most of a formula, kept apart so that their loop stays small.</summary>
    [MethodImpl(Lanes.Inline)]
    private static bool TryArithmetic<T>(in Tape.Step step, int slot, Span<T> v, Span<T> e, T unit, double underflow)
        where T : struct, ILanes<T>
    {
        T a = v[step.A], b = v[step.B];
        switch (step.Operation)
        {
            case Operation.Add:
                v[slot] = a + b;
                e[slot] = T.MultiplyAdd(unit, v[slot], e[step.A] + e[step.B]);
                return true;
            case Operation.Subtract:
                v[slot] = a - b;
                e[slot] = T.MultiplyAdd(unit, v[slot], e[step.A] - e[step.B]);
                return true;
            case Operation.Multiply:
                v[slot] = a * b;
                T inherited = T.MultiplyAdd(a, e[step.B], b * e[step.A]);

                // An operand that has underflowed is zero, but has an error.
                T least = T.Min(T.Abs(a) + T.Abs(e[step.A]), T.Abs(b) + T.Abs(e[step.B]));
                e[slot] = WithUnderflow(T.MultiplyAdd(unit, v[slot], inherited), v[slot], least, underflow);
                return true;
            default:
                return false;
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static T ErrorOfFunction<T>(in Tape.Step step, T result, Span<T> v, Span<T> e, T unit, double underflow)
        where T : struct, ILanes<T>
    {
        T a = v[step.A], b = v[step.B], ea = e[step.A], eb = e[step.B];
        T own = unit * result;
        switch (step.Operation)
        {
            case Operation.Negate:
                return -ea;
            case Operation.Abs:
                return T.Select(T.Less(a, 0), -ea, ea);
            case Operation.Divide:
                return WithUnderflow(own + ((ea - (result * eb)) / b), result, T.Abs(a) + T.Abs(ea), underflow);
            case Operation.Sqrt:
                return own + Chain(0.5 / result, ea);
            case Operation.Exp:
                return WithUnderflow(own + (result * ea), result, 1, underflow);
            case Operation.Log:
                return own + (ea / a);
            case Operation.Sin:
                return own + (T.Cos(a) * ea);
            case Operation.Cos:
                return own - (T.Sin(a) * ea);
            case Operation.Power:
                return WithUnderflow(own + OfPower(result, a, ea, step.Value), result, a, underflow);
            case Operation.Raise:
                T byExponent = T.Select(T.Equal(a, 0), 0, Chain(result * T.Log(T.Abs(a)), eb));
                return WithUnderflow(own + OfPower(result, a, ea, b) + byExponent, result, a, underflow);
            case Operation.Atan2:
                return own + ((Chain(b, ea) - Chain(a, eb)) / ((a * a) + (b * b)));
            case Operation.Special:
                T moved = T.Apply((Special)step.Index, T.MultiplyAdd(Lever, ea, a), step.Value);
                return WithUnderflow((SpecialRoundings * own) + ((moved - result) / Lever), result, a, underflow);
            case Operation.Min or Operation.Max:
                return T.Select(T.Equal(result, a), ea, eb);
            case Operation.Select:
                return ea + T.Select(a, eb, e[step.C]);
            case Operation.Floor or Operation.Sign or Operation.Not:
                return OfStep(ea, underflow);
            default:
                return OfStep(ea + eb, underflow);
        }
    }

    /// <summary>An exact operand must not turn an infinite slope into NaN.</summary>
    [MethodImpl(Lanes.Inline)]
    private static T Chain<T>(T slope, T error)
        where T : struct, ILanes<T> => T.Select(T.Equal(error, 0), 0, slope * error);

    /// <summary>At a base that rounding has made zero, the error of the base stands in for that of the power.</summary>
    private static T OfPower<T>(T power, T x, T error, T exponent)
        where T : struct, ILanes<T> => T.Select(T.Equal(x, 0), error, exponent * power * (error / x));

    /// <summary>A jump or a condition is exact, unless its operand has overflowed: then a wider arithmetic must decide it.</summary>
    private static T OfStep<T>(T operandError, double underflow)
        where T : struct, ILanes<T> => underflow > 0 ? 0 * operandError : 0;

    /// <summary>A result that is tiny, although its cause is not zero, may have lost all its digits.</summary>
    [MethodImpl(Lanes.Inline)]
    private static T WithUnderflow<T>(T error, T result, T cause, double underflow)
        where T : struct, ILanes<T> => underflow == 0
            ? error
            : T.Select(T.And(T.Less(T.Abs(result), underflow), T.Less(0, T.Abs(cause))), error + underflow, error);

    /// <summary>A buffer for each thread and arithmetic, so that a run allocates nothing.</summary>
    private static class Buffer<T>
    {
        [ThreadStatic]
        private static T[]? shared;

        public static Span<T> Take(int length)
        {
            if (shared is null || shared.Length < length)
            {
                shared = new T[2 * length];
            }

            return shared.AsSpan(0, length);
        }
    }
}
