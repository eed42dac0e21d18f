using QuadDsl.Language;

namespace QuadDsl.Generators.Algebra;

/// <summary>Carries out operations on numbers, where the result is rational.</summary>
internal static class ExactArithmetic
{
    // A bound on the bytes of a power before it is computed, so that 9^9^9 costs nothing. It admits every power of 2
    // that a double can hold, down to 2^-1074.
    private const int MostPowerBytes = 1100;

    /// <summary>The exact result; null if an argument is no number, or there is no result that a double could hold.</summary>
    public static Expr? Evaluate(Operation operation, Expr[] arguments)
    {
        if (!Array.TrueForAll(arguments, argument => argument.IsNumber))
        {
            return null;
        }

        var graph = arguments[0].Graph;
        var a = arguments[0].Value;
        var b = arguments[^1].Value;
        if (Compare(operation, a, b) is bool holds)
        {
            return graph.Truth(holds);
        }

        return Calculate(operation, a, b) is { Fits: true } result ? graph.Number(result) : null;
    }

    private static bool? Compare(Operation operation, Rational a, Rational b) => operation switch
    {
        Operation.Less => IsLess(a, b),
        Operation.LessOrEqual => !IsLess(b, a),
        Operation.Equal => a == b,
        _ => null,
    };

    private static Rational? Calculate(Operation operation, Rational a, Rational b) => operation switch
    {
        Operation.Add => a + b,
        Operation.Subtract => a - b,
        Operation.Multiply => a * b,
        Operation.Divide when b.Sign != 0 => a / b,
        Operation.Negate => -a,
        Operation.Power => Power(a, b),
        Operation.Abs => a.Abs,
        Operation.Floor => a.Floor,
        Operation.Sign => a.Sign,
        Operation.Min => IsLess(a, b) ? a : b,
        Operation.Max => IsLess(a, b) ? b : a,
        Operation.Sqrt when a.Whole is 0 or 1 => a,
        Operation.Sin when a.Sign == 0 => 0,
        Operation.Exp or Operation.Cos when a.Sign == 0 => 1,
        Operation.Log when a.Whole == 1 => 0,
        _ => default(Rational?),
    };

    private static bool IsLess(Rational a, Rational b) => (a - b).Sign < 0;

    private static Rational? Power(Rational a, Rational exponent)
    {
        if (exponent.Whole is not int count)
        {
            return null;
        }

        long bytes = Math.Abs((long)count) * (a.Numerator * a.Denominator).ToByteArray().Length;
        bool dividesByZero = a.Sign == 0 && count < 0;
        return bytes > MostPowerBytes || dividesByZero ? null : a.Power(count);
    }
}
