using QuadDsl.CodeModel;
using QuadDsl.Language;

namespace QuadDsl.Expressions;

/// <summary>A variable as the centre of its region plus a change.</summary>
/// <param name="Whole">The variable itself.</param>
/// <param name="Centre">The centre.</param>
/// <param name="Change">The variable less its centre.</param>
/// <param name="Radius">The largest size of the change.</param>
internal sealed record CentredVariable(Node Whole, double Centre, Node Change, double Radius);

/// <summary>
/// Takes the cancellation out of expressions on a region far from the origin. Each node is followed as its value at
/// the centre, a constant that is folded with all its digits, plus a change. Where the constants of a sum cancel,
/// the sum is written anew from the changes: near 300, x − y becomes (x − 300) − (y − 300). All else stays as it is.
/// </summary>
internal static class Recentring
{
    // A wave whose phase is this many times larger than its change is expanded by the angle-sum formula.
    private const double FarPhase = 64;

    /// <param name="roots">The expressions.</param>
    /// <param name="variable">Each of their variables.</param>
    /// <param name="mayRewrite">Which sums may be written anew.</param>
    public static Node[] Of(IReadOnlyList<Node> roots, Func<int, CentredVariable> variable, Func<Node, bool> mayRewrite)
    {
        var split = Graph.Fold<CentredNode>(roots, (node, of) => node.Operation switch
        {
            Operation.Constant => new CentredNode(node.Symbol, node.Symbol, 0, 0),
            Operation.Variable => Of(variable(node.Index)),
            _ => Of(node, of(node.A), of(node.B), of(node.C), mayRewrite(node)),
        });
        return Array.ConvertAll(split, node => node.Whole.Node);
    }

    private static CentredNode Of(CentredVariable x) => new(x.Whole.Symbol, x.Centre, x.Change.Symbol, x.Radius);

    private static CentredNode Of(Node node, CentredNode a, CentredNode? b, CentredNode? c, bool mayRewrite)
    {
        var whole = node.With(a.Whole.Node, b?.Whole.Node, c?.Whole.Node).Symbol;
        switch (node.Operation)
        {
            case Operation.Add:
                return Sum(whole, a, b!, mayRewrite);
            case Operation.Subtract:
                return Sum(whole, a, b!.Negative, mayRewrite);
            case Operation.Negate:
                return a.Negative;
            case Operation.Less or Operation.LessOrEqual or Operation.Equal when mayRewrite && Cancel(a, b!.Negative):
                return CentredNode.Plain(node.With(Sum(whole, a, b.Negative, true).Whole.Node, Node.Zero, null).Symbol);
            case Operation.Multiply when a.IsConstant || b!.IsConstant || (a.IsNear && b.IsNear):
                return Product(whole, a, b!);
            case Operation.Divide when b!.IsConstant:
                return new CentredNode(whole, a.Centre / b.Centre, a.Change / b.Centre, a.Radius / b.Size);
            case Operation.Divide when a.IsNear && b.IsNear:
                var quotient = a.Centre / b.Centre;
                double radius = 2 * (a.Radius + (a.Size / b.Size * b.Radius)) / b.Size;
                return new CentredNode(whole, quotient, (a.Change - (quotient * b.Change)) / b.Whole, radius);
            case Operation.Power when a.IsNear:
                return node.Value == 2 ? Product(whole, a, a) : Power(whole, a, node.Value);
            case Operation.Sqrt when a.IsNear:
                var root = Symbol.Sqrt(a.Centre);
                return new CentredNode(whole, root, a.Change / (root + whole), a.Radius / root.Node.Value);
            case Operation.Abs when a.IsNear:
                return a.Centre.Node.Value > 0 ? a : a.Negative;
            case Operation.Log when a.IsNear:
                return new CentredNode(
                    whole,
                    Symbol.Log(a.Centre),
                    Symbol.Apply(Special.Log1p, a.Change / a.Centre),
                    2 * a.Radius / a.Size);
            case Operation.Sin or Operation.Cos when mayRewrite && a.Size > FarPhase * Math.Max(1, a.Radius):
                return CentredNode.Plain(Wave(node.Operation, a));
            default:
                return CentredNode.Plain(whole);
        }
    }

    private static bool Cancel(CentredNode a, CentredNode b) =>
        double.IsFinite(a.Size + b.Size) && Math.Abs(a.Centre.Node.Value + b.Centre.Node.Value) < (a.Size + b.Size) / 2;

    private static CentredNode Sum(Symbol whole, CentredNode a, CentredNode b, bool mayRewrite)
    {
        var centre = a.Centre + b.Centre;
        var change = a.Change + b.Change;
        return new CentredNode(mayRewrite && Cancel(a, b) ? centre + change : whole, centre, change, a.Radius + b.Radius);
    }

    private static CentredNode Product(Symbol whole, CentredNode a, CentredNode b)
    {
        var (moving, other) = a.IsConstant ? (b, a) : (a, b);
        if (other.IsConstant)
        {
            return new CentredNode(whole, a.Centre * b.Centre, other.Centre * moving.Change, other.Size * moving.Radius);
        }

        var change = ReferenceEquals(a, b) ? a.Change * (a.Centre + a.Whole) : (a.Change * b.Whole) + (a.Centre * b.Change);
        return new CentredNode(whole, a.Centre * b.Centre, change, (a.Radius * (b.Size + b.Radius)) + (a.Size * b.Radius));
    }

    private static CentredNode Power(Symbol whole, CentredNode a, double exponent)
    {
        var centre = Symbol.Pow(a.Centre, exponent);
        var growth = Symbol.Apply(Special.Expm1, exponent * Symbol.Apply(Special.Log1p, a.Change / a.Centre));
        double radius = Math.Abs(centre.Node.Value) * (Math.Exp(2 * Math.Abs(exponent) * a.Radius / a.Size) - 1);
        return new CentredNode(whole, centre, centre * growth, radius);
    }

    private static Symbol Wave(Operation operation, CentredNode angle)
    {
        Symbol sine = Symbol.Sin(angle.Centre), cosine = Symbol.Cos(angle.Centre);
        return operation == Operation.Sin
            ? (sine * Symbol.Cos(angle.Change)) + (cosine * Symbol.Sin(angle.Change))
            : (cosine * Symbol.Cos(angle.Change)) - (sine * Symbol.Sin(angle.Change));
    }

    /// <summary>An expression in its best form, which equals a constant plus a change of at most some radius.</summary>
    private sealed record CentredNode(Symbol Whole, Symbol Centre, Symbol Change, double Radius)
    {
        public double Size => Math.Abs(Centre.Node.Value);

        public bool IsConstant => Change.Node.Is(0);

        /// <summary>Whether the change is too small to cancel the constant.</summary>
        public bool IsNear => double.IsNormal(Size) && Radius <= Size / 2;

        public CentredNode Negative => new(-Whole, -Centre, -Change, Radius);

        public static CentredNode Plain(Symbol whole) =>
            whole.Node.IsConstant ? new CentredNode(whole, whole, 0, 0) : new CentredNode(whole, 0, whole, double.PositiveInfinity);
    }
}
