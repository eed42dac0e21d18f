using QuadDsl.CodeModel;
using QuadDsl.Language;

namespace QuadDsl.Expressions;

/// <summary>An expression at whose zeros panels must end.</summary>
/// <param name="Node">The expression.</param>
/// <param name="IsSoft">Whether the zeros only fence in a smooth peak or layer, where nothing jumps.</param>
/// <param name="Slack">How far from zero the expression may be at a panel end that still serves as the fence.</param>
internal sealed record Switch(Node Node, bool IsSoft, double Slack = 0);

/// <summary>Where a set of expressions can jump, bend, blow up or have a peak, read off their operations.</summary>
internal sealed class Features
{
    // exp is 1e-304 here, so a peak that matters lies between such points and is at least 1/75 of the gap wide.
    private const double ExponentialLevel = 700;

    private readonly Dictionary<Node, Switch> switches = [];
    private readonly HashSet<Node> poles = [];

    public Features(IEnumerable<Node> roots)
    {
        foreach (var node in Graph.Order(roots))
        {
            if (node.A is not null)
            {
                Read(node, node.A.Symbol, node.B?.Symbol ?? 0);
            }
        }

        // A pole that only comes near zero does so at its turning points.
        foreach (var pole in poles)
        {
            foreach (int variable in Graph.Variables(pole))
            {
                Add(Derivative.Of(pole, variable).Symbol, isSoft: true);
            }
        }
    }

    public IReadOnlyCollection<Switch> Switches => switches.Values;

    /// <summary>The expressions under a root, logarithm or division: panels shrink towards their zeros.</summary>
    public IReadOnlyCollection<Node> Poles => poles;

    /// <summary>Simpler expressions whose zeros include those of this one.</summary>
    public static List<Node> Factors(Node node)
    {
        List<Node> factors = [], pending = [node];
        HashSet<Node> seen = [];
        for (int i = 0; i < pending.Count; i++)
        {
            var next = pending[i];
            if (!seen.Add(next))
            {
                continue;
            }

            switch (next.Operation)
            {
                case Operation.Constant or Operation.Exp:
                    break;
                case Operation.Multiply or Operation.Divide or Operation.Min or Operation.Max:
                    pending.AddRange(next.A!, next.B!);
                    break;
                case Operation.Negate or Operation.Abs or Operation.Sqrt or Operation.Power or Operation.Raise or Operation.Sign:
                    pending.Add(next.A!);
                    break;
                case Operation.Select:
                    pending.AddRange(next.B!, next.C!);
                    break;
                default:
                    factors.Add(next);
                    break;
            }
        }

        return factors;
    }

    private void Read(Node node, Symbol a, Symbol b)
    {
        switch (node.Operation)
        {
            case Operation.Abs or Operation.Sign:
                Add(a);
                break;
            case Operation.Min or Operation.Max or Operation.Less or Operation.LessOrEqual or Operation.Equal:
                Add(a - b);
                break;
            case Operation.Floor:
                Add(Symbol.Sin(Math.PI * a));
                break;
            case Operation.Divide:
                AddPole(b);
                break;
            case Operation.Sqrt or Operation.Log:
                AddPole(a);
                break;
            case Operation.Exp:
                AddLevels(a, ExponentialLevel);
                break;
            case Operation.Raise:
                AddPole(a);
                AddLevels(b * Symbol.Log(a), ExponentialLevel);
                break;
            case Operation.Power:
                AddPole(node.Value > 0 && double.IsInteger(node.Value) ? 1 : a);
                AddLevels(Math.Abs(node.Value) > 100 ? node.Value * Symbol.Log(Symbol.Abs(a)) : 0, ExponentialLevel);
                break;
            case Operation.Atan2:
                Add(a);
                AddPole((a * a) + (b * b));
                break;
            case Operation.Special:
                Read(node.Function!, a, node.Value);
                break;
        }
    }

    private void Read(SpecialFunction function, Symbol x, double order)
    {
        if (function.Poles(x.Node, order) is Node pole)
        {
            AddPole(pole.Symbol);
        }

        if (function.IsExponential)
        {
            AddLevels(x, ExponentialLevel);
        }

        if (function.SaturationLevel is double level)
        {
            AddLevels(x, level);
        }
    }

    private void AddLevels(Symbol argument, double level)
    {
        Add(argument + level, isSoft: true, level / 5);
        Add(argument - level, isSoft: true, level / 5);
    }

    private void AddPole(Symbol pole)
    {
        Add(pole);
        poles.UnionWith(Factors(pole.Node));
    }

    private void Add(Symbol expression, bool isSoft = false, double slack = 0)
    {
        foreach (var factor in Factors(expression.Node))
        {
            if (!isSoft || !switches.ContainsKey(factor))
            {
                switches[factor] = new(factor, isSoft, slack);
            }
        }
    }
}
