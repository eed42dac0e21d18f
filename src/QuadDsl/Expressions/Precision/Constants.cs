using QuadDsl.Kernels;
using QuadDsl.Language;

namespace QuadDsl.Expressions;

/// <summary>
/// Folds operations on constants. A result that had to be rounded keeps its definition, so that it can be computed
/// again with more digits. One that overflows, underflows or cancels, as gamma(200) or n·c² − s·c may, is so at once.
/// </summary>
internal static class Constants
{
    // A constant may gather this many roundings before it is computed again.
    private const double MostRoundings = 32;

    // A definition is evaluated with so many more bits than are wanted, which covers its own cancellation.
    private const int GuardBits = 192;

    public static Node Fold(Node definition)
    {
        double a = definition.A!.Value;
        double b = definition.B?.Value ?? 0;
        double value = Evaluate(definition, a, b);
        bool hasDefinedOperand = definition.A.Definition is not null || definition.B?.Definition is not null;
        if (definition.Operation == Operation.Select)
        {
            return a != 0 ? definition.B! : definition.C!;
        }

        bool isLiteralInfinity = !hasDefinedOperand && !(double.IsFinite(a) && double.IsFinite(b));
        if (definition.IsStep || isLiteralInfinity || (!hasDefinedOperand && IsExact(definition, a, b, value)))
        {
            return Node.Constant(value);
        }

        double uncertainty = (RoundingTape.Unit * Math.Abs(value))
            + Math.Abs(Evaluate(definition, a + Lever(definition.A), b) - value) / RoundingTape.Lever
            + Math.Abs(Evaluate(definition, a, b + Lever(definition.B)) - value) / RoundingTape.Lever;
        return double.IsNormal(value) && uncertainty <= MostRoundings * RoundingTape.Unit * Math.Abs(value)
            ? Node.Rounded(value, uncertainty, definition)
            : Recomputed(definition);
    }

    /// <summary>A constant, or a definition, to at least the current precision.</summary>
    /// <param name="constant">The constant.</param>
    /// <param name="known">Values at this precision, which are added to.</param>
    public static BigFloat Precisely(Node constant, Dictionary<Node, BigFloat> known)
    {
        using var precision = BigFloat.Using(BigFloat.Bits + GuardBits);
        var pending = new Stack<Node>([constant]);
        while (pending.TryPeek(out var node))
        {
            var definition = node.IsConstant ? node.Definition : node;
            if (definition is null || known.ContainsKey(node))
            {
                known.TryAdd(pending.Pop(), node.Value);
            }
            else if (!known.TryGetValue(definition.A!, out var a))
            {
                pending.Push(definition.A!);
            }
            else if (definition.B is not null && !known.ContainsKey(definition.B))
            {
                pending.Push(definition.B);
            }
            else
            {
                var b = definition.B is null ? default : known[definition.B];
                known[pending.Pop()] = Node.Apply(definition.Operation, a, b, default, definition.Value, definition.Index);
            }
        }

        return known[constant];
    }

    /// <summary>A constant's value, also where doubles cannot hold it.</summary>
    public static Wide Widely(Node constant) => constant.Definition is null || double.IsNormal(constant.Value)
        ? constant.Value
        : Precisely(constant, []).Wide;

    private static Node Recomputed(Node definition)
    {
        var wide = Precisely(definition, []).Wide;
        if (wide.IsZero || !wide.IsFinite)
        {
            return Node.Constant(wide.Value);
        }

        // A value that underflows must not pass for zero.
        double value = wide.Value != 0 ? wide.Value : double.Epsilon * (wide.IsNegative ? -1 : 1);
        return Node.Rounded(value, Math.Max(RoundingTape.Unit * Math.Abs(value), double.Epsilon), definition);
    }

    private static double Evaluate(Node definition, double a, double b) =>
        Node.Apply<Scalar>(definition.Operation, a, b, 0, definition.Value, definition.Index).Value;

    private static double Lever(Node? operand) => RoundingTape.Lever * (operand?.Uncertainty ?? 0);

    /// <summary>Whether an operation on exact operands was not rounded.</summary>
    private static bool IsExact(Node definition, double a, double b, double value) => definition.Operation switch
    {
        Operation.Negate or Operation.Abs or Operation.Min or Operation.Max => true,
        Operation.Add => value - a == b && value - b == a,
        Operation.Subtract => a - value == b && value + b == a,
        Operation.Multiply => a == 0 || b == 0 || (double.IsNormal(value) && Math.FusedMultiplyAdd(a, b, -value) == 0),
        Operation.Divide => a == 0 || b == 0 || (double.IsNormal(value) && Math.FusedMultiplyAdd(value, b, -a) == 0),
        Operation.Sqrt => a <= 0 || Math.FusedMultiplyAdd(value, value, -a) == 0,
        Operation.Power when definition.Value == 2 => a == 0 || (double.IsNormal(value) && Math.FusedMultiplyAdd(a, a, -value) == 0),
        Operation.Power or Operation.Log => a is 0 or 1 || double.IsNaN(value),
        Operation.Exp or Operation.Sin or Operation.Cos => a == 0,
        _ => double.IsNaN(value),
    };
}
