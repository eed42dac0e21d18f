using QuadDsl.CodeModel;
using static QuadDsl.CodeModel.Symbol;

namespace QuadDsl.Expressions;

/// <summary>Symbolic derivatives of traced expressions, taken on each smooth piece.</summary>
internal static class Derivative
{
    public static Node Of(Node node, int variable) => Of([node], variable)[0];

    /// <summary>Differentiates by each of the variables in turn.</summary>
    public static Node[] Of(Node[] nodes, params ReadOnlySpan<int> variables)
    {
        foreach (int variable in variables)
        {
            nodes = Graph.Fold<Node>(nodes, (node, of) => node.Operation == Operation.Variable
                ? (node.Index == variable ? Node.One : Node.Zero)
                : Chain(node, of(node.A) ?? Node.Zero, of(node.B) ?? Node.Zero, of(node.C) ?? Node.Zero));
        }

        return nodes;
    }

    private static Node Chain(Node node, Node da, Node db, Node dc)
    {
        if (da.Is(0) && db.Is(0) && dc.Is(0))
        {
            return Node.Zero;
        }

        Symbol self = node.Symbol, a = node.A!.Symbol, b = node.B?.Symbol ?? 0;
        return (node.Operation switch
        {
            Operation.Add => da.Symbol + db.Symbol,
            Operation.Subtract => da.Symbol - db.Symbol,
            Operation.Negate => -da.Symbol,
            Operation.Multiply => Times(b, da) + Times(a, db),
            Operation.Divide => (da.Symbol - Times(self, db)) / b,
            Operation.Abs => Times(Sign(a), da),
            Operation.Sqrt => da.Symbol / (2 * self),
            Operation.Exp => Times(self, da),
            Operation.Log => da.Symbol / a,
            Operation.Sin => Times(Cos(a), da),
            Operation.Cos => -Times(Sin(a), da),
            Operation.Power => Times(node.Value * Pow(a, node.Value - 1), da),
            Operation.Raise => Times(b * Pow(a, b - 1), da) + Times(self * Log(a), db),
            Operation.Atan2 => (Times(b, da) - Times(a, db)) / ((a * a) + (b * b)),
            Operation.Special => Times(Slope((Special)node.Index, a, node.Value, self), da),
            Operation.Min => Select(Less(a, b), da.Symbol, db.Symbol),
            Operation.Max => Select(Less(b, a), da.Symbol, db.Symbol),
            Operation.Select => Select(a, db.Symbol, dc.Symbol),
            _ => 0,
        }).Node;
    }

    // A factor that does not vary must not turn an infinite slope into NaN.
    private static Symbol Times(Symbol slope, Node change) => change.Is(0) ? 0 : slope * change.Symbol;

    private static Symbol Slope(Special kind, Symbol x, double order, Symbol self) => kind switch
    {
        Special.Tan => 1 + (self * self),
        Special.Asin => 1 / Sqrt((1 - x) * (1 + x)),
        Special.Acos => -1 / Sqrt((1 - x) * (1 + x)),
        Special.Atan => 1 / (1 + (x * x)),
        Special.Sinh => Apply(Special.Cosh, x),
        Special.Cosh => Apply(Special.Sinh, x),
        Special.Tanh => Pow(Apply(Special.Cosh, x), -2),
        Special.Asinh => 1 / Sqrt(1 + (x * x)),
        Special.Acosh => 1 / Sqrt((x - 1) * (x + 1)),
        Special.Atanh => 1 / ((1 - x) * (1 + x)),
        Special.Erf => 2 / Math.Sqrt(Math.PI) * Exp(-(x * x)),
        Special.Gamma => self * Apply(Special.Polygamma, x),
        Special.LogGamma => Apply(Special.Polygamma, x),
        Special.Polygamma => Apply(kind, x, order + 1),
        Special.BesselJ or Special.BesselY => (Apply(kind, x, order - 1) - Apply(kind, x, order + 1)) / 2,
        _ => (Apply(kind, x, order - 1) + Apply(kind, x, order + 1)) / (kind == Special.BesselI ? 2 : -2),
    };
}
