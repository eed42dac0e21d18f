using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using QuadDsl.Language;

namespace QuadDsl.Integration;

/// <summary>
/// Rewrites expressions for points that are an anchor plus an offset. Doubles come no nearer than 1e-16 to x = 1,
/// which loses 1e-8 of ∫|x − 1|^−0.48; here x − 1 is the offset itself, however small.
/// </summary>
/// <remarks>
/// A linear form is its value at the anchors plus its change. A switch that vanishes at the anchor of its last variable
/// is, when its flag is set, only its change along that variable, by formulas that do not cancel. So x² − 2 vanishes at
/// the double nearest √2, and sin x at the double nearest π. The inputs are the offsets, then the anchors, then the flags.
/// </remarks>
internal sealed class AnchoredGraph
{
    // At an anchor that is a few units in the last place off a turning point, a wave has at most this slope, relative to its phase.
    private const double FlatSlope = 1e-15;

    private readonly int variableCount;
    private readonly Dictionary<Node, int> flags;
    private readonly HashSet<Node> underSwitches;
    private readonly Dictionary<Node, Forms> known = [];

    /// <param name="variableCount">The number of the chart's variables.</param>
    /// <param name="switches">The expressions that may be taken to vanish at an anchor.</param>
    /// <param name="isDeep">Whether one more input s shrinks the last offset by exp(−s), to where doubles do not reach.</param>
    public AnchoredGraph(int variableCount, IReadOnlyList<Node> switches, bool isDeep = false)
    {
        this.variableCount = variableCount;
        Switches = switches;
        flags = switches.Index().ToDictionary(entry => entry.Item, entry => FlagInput(entry.Index));
        underSwitches = [.. Graph.Order(switches)];
        Shrinkage = isDeep ? Symbol.Exp(-Input(InputCount)) : 1;
    }

    public IReadOnlyList<Node> Switches { get; }

    /// <summary>The factor on the last offset, and so on the weight.</summary>
    public Symbol Shrinkage { get; }

    public int InputCount => FlagInput(Switches.Count);

    public int AnchorInput(int variable) => variableCount + variable;

    public int FlagInput(int place) => (2 * variableCount) + place;

    public Node Of(Node expression) => FormsOf(expression).Value.Node;

    public Node[] Of(IEnumerable<Node> expressions) => [.. expressions.Select(Of)];

    /// <summary>An expression as two terms, whose exact sum has more digits than a double where the expression is linear.</summary>
    public (Node First, Node Second) TwoTerms(Node expression) =>
        FormsOf(expression).Linear is { } linear ? (linear.AtAnchors.Node, linear.Change.Node) : (Of(expression), Node.Zero);

    private static Symbol Input(int index) => Node.Variable(index).Symbol;

    private static bool IsComparison(Node node) => node.Operation is Operation.Less or Operation.LessOrEqual or Operation.Equal
        && double.IsFinite(node.A!.Value) && double.IsFinite(node.B!.Value);

    private static Linear? LinearOf(Node node, Linear? a, Linear? b) => node.Operation switch
    {
        _ when a is null || (node.B is not null && b is null) => null,
        Operation.Add => new Linear(a.AtAnchors + b!.AtAnchors, a.Change + b.Change),
        Operation.Subtract => new Linear(a.AtAnchors - b!.AtAnchors, a.Change - b.Change),
        Operation.Negate => new Linear(-a.AtAnchors, -a.Change),
        Operation.Multiply when node.A!.IsConstant => new Linear(a.AtAnchors * b!.AtAnchors, a.AtAnchors * b.Change),
        Operation.Multiply when node.B!.IsConstant => new Linear(a.AtAnchors * b!.AtAnchors, a.Change * b.AtAnchors),
        Operation.Divide when node.B!.IsConstant => new Linear(a.AtAnchors / b!.AtAnchors, a.Change / b.AtAnchors),
        _ => null,
    };

    /// <summary>The change of a result along its last variable, from those of its operands.</summary>
    private static Symbol ChangeOf(Node node, Step result, Step a, Step? b)
    {
        var plain = result.After - result.Before;
        var isSmall = Symbol.Less(2 * Symbol.Abs(a.Change), Symbol.Abs(a.Before));
        switch (node.Operation)
        {
            case Operation.Add:
                return a.Change + b!.Change;
            case Operation.Subtract:
                return a.Change - b!.Change;
            case Operation.Negate:
                return -a.Change;
            case Operation.Multiply:
                return Times(a.Change, b!.After) + Times(b.Change, a.Before);
            case Operation.Divide:
                return (a.Change - Times(b!.Change, result.Before)) / b.After;
            case Operation.Abs:
                return Symbol.Select(isSmall, Symbol.Sign(a.Before) * a.Change, plain);
            case Operation.Sqrt:
                return Symbol.Select(isSmall, a.Change / (result.After + result.Before), plain);
            case Operation.Power when node.Value == 2:
                return a.Change * (a.After + a.Before);
            case Operation.Power:
                var growth = node.Value * Symbol.Apply(Special.Log1p, a.Change / a.Before);
                return Symbol.Select(isSmall, result.Before * Symbol.Apply(Special.Expm1, growth), plain);
            case Operation.Exp:
                return result.Before * Symbol.Apply(Special.Expm1, a.Change);
            case Operation.Log:
                return Symbol.Select(isSmall, Symbol.Apply(Special.Log1p, a.Change / a.Before), plain);
            case Operation.Sin:
                return Turn(a, result.Before, Symbol.Cos(a.Before));
            case Operation.Cos:
                return Turn(a, result.Before, -Symbol.Sin(a.Before));
            default:
                return plain;
        }
    }

    private static Symbol Times(Symbol change, Symbol factor) => change.Node.Is(0) ? 0 : change * factor;

    /// <summary>The angle-sum formula, for a wave with this value and slope at the anchor.</summary>
    private static Symbol Turn(Step angle, Symbol value, Symbol slope)
    {
        var trueSlope = Symbol.Select(Symbol.Less(Symbol.Abs(slope), FlatSlope * Symbol.Abs(angle.Before)), 0, slope);
        return (trueSlope * Symbol.Sin(angle.Change)) - (2 * value * Symbol.Pow(Symbol.Sin(angle.Change / 2), 2));
    }

    private Forms FormsOf(Node root) => Graph.Memoised(root, known, Build);

    private Forms Build(Node node, Func<Node?, Forms> of)
    {
        if (node.IsConstant)
        {
            return new Forms(node.Symbol, new Linear(node.Symbol, 0), null);
        }

        if (node.Operation == Operation.Variable)
        {
            Symbol anchor = Input(AnchorInput(node.Index)), offset = Input(node.Index) * (node.Index == variableCount - 1 ? Shrinkage : 1);
            return new Forms(anchor + offset, new Linear(anchor, offset), new Step(anchor, offset, anchor + offset));
        }

        Forms a = of(node.A);
        Forms? b = of(node.B), c = of(node.C);
        var linear = LinearOf(node, a.Linear, b?.Linear);
        var value = node.With(a.Value.Node, b?.Value.Node, c?.Value.Node).Symbol;
        if (IsComparison(node))
        {
            // x > 1 must hold however small the offset from 1 is.
            value = node.With(Of((node.A!.Symbol - node.B!.Symbol).Node), Node.Zero, null).Symbol;
        }
        else if (linear is not null && node.Operation is Operation.Add or Operation.Subtract)
        {
            value = linear.AtAnchors + linear.Change;
        }

        if (!underSwitches.Contains(node))
        {
            return new Forms(value, linear, null);
        }

        Step? Along(Node? operand, Forms? forms) =>
            operand is null ? null : operand.Last == node.Last ? forms!.Step : new Step(forms!.Value, 0, forms.Value);
        Step first = Along(node.A, a)!;
        Step? second = Along(node.B, b);
        var before = node.With(first.Before.Node, second?.Before.Node, Along(node.C, c)?.Before.Node).Symbol;
        var step = new Step(before, 0, value);
        var forms = new Forms(value, linear, step with { Change = ChangeOf(node, step, first, second) });
        return flags.TryGetValue(node, out int flag) ? Vanishing(forms, Symbol.Less(0, Input(flag))) : forms;
    }

    private static Forms Vanishing(Forms forms, Symbol vanishes)
    {
        var change = forms.Step!.Change;
        var value = Symbol.Select(vanishes, change, forms.Value);
        var linear = forms.Linear is { } own
            ? new Linear(Symbol.Select(vanishes, 0, own.AtAnchors), Symbol.Select(vanishes, change, own.Change))
            : null;
        return new Forms(value, linear, new Step(Symbol.Select(vanishes, 0, forms.Step.Before), change, value));
    }

    /// <summary>An expression's value; its parts if it is linear; and its step if a switch depends on it.</summary>
    private sealed record Forms(Symbol Value, Linear? Linear, Step? Step);

    private sealed record Linear(Symbol AtAnchors, Symbol Change);

    /// <summary>An expression as its last variable moves from the anchor by the offset.</summary>
    private sealed record Step(Symbol Before, Symbol Change, Symbol After);
}
