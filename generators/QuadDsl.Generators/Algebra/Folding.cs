namespace QuadDsl.Generators.Algebra;

/// <summary>Carries out operations on numbers, where the result is rational.</summary>
internal static class Folding
{
    private const int HighestPower = 1100;

    /// <summary>The exact result; null if there is none that a double could hold.</summary>
    public static Expr? Exactly(Graph graph, Op op, Expr[] arguments)
    {
        if (arguments.Length is 0 or > 2 || !Array.TrueForAll(arguments, argument => argument.IsNumber))
        {
            return null;
        }

        Rational a = arguments[0].Value, b = arguments[^1].Value;
        int order = (a - b).Sign;
        if (op is Op.Less or Op.LessOrEqual or Op.Equal)
        {
            return graph.Truth(op == Op.Less ? order < 0 : op == Op.Equal ? order == 0 : order <= 0);
        }

        Rational? result = op switch
        {
            Op.Add => a + b,
            Op.Subtract => a - b,
            Op.Multiply => a * b,
            Op.Divide when b.Sign != 0 => a / b,
            Op.Negate => -a,
            Op.Pow when b.Whole is { } n && Math.Abs((long)n) * (a.Numerator * a.Denominator).ToByteArray().Length <= HighestPower && (a.Sign != 0 || n >= 0) => a.Power(n),
            Op.Abs => a.Abs,
            Op.Floor => a.Floor,
            Op.Sign => a.Sign,
            Op.Min => order < 0 ? a : b,
            Op.Max => order < 0 ? b : a,
            Op.Sqrt when a.Whole is 0 or 1 => a,
            Op.Sin when a.Sign == 0 => 0,
            Op.Exp or Op.Cos when a.Sign == 0 => 1,
            Op.Log when a.Whole == 1 => 0,
            _ => default(Rational?),
        };
        return result is { Fits: true } exact ? graph.Number(exact) : null;
    }
}
