using QuadDsl.CodeModel;
using QuadDsl.Language;

namespace QuadDsl.Expressions;

/// <summary>An expression at whose zeros panels must end.</summary>
/// <param name="Node">The expression.</param>
/// <param name="IsSoft">Whether nothing jumps or bends at the zeros.</param>
/// <param name="Pole">The pole whose turning points the zeros are, if they are.</param>
internal sealed record Switch(Node Node, bool IsSoft, Node? Pole = null);

/// <summary>Where a set of expressions can jump, bend or blow up, read off their operations.</summary>
internal sealed class Features
{
    private readonly Dictionary<Node, Switch> switches = [];
    private readonly HashSet<Node> poles = [];

    public Features(IEnumerable<Node> roots)
    {
        foreach (var node in Graph.Order(roots).Where(node => node.A is not null))
        {
            Read(node, node.A!.Symbol, node.B?.Symbol ?? 0);
        }

        // A pole that only comes near zero does so at its turning points.
        foreach (var pole in poles)
        {
            foreach (var factor in Graph.Variables(pole).SelectMany(variable => Factors(Derivative.Of(pole, variable))))
            {
                // A turning point of several poles is sought whatever the size of any one.
                bool isShared = switches.TryGetValue(factor, out var known) && !pole.Equals(known.Pole);
                if (known?.IsSoft != false)
                {
                    switches[factor] = new Switch(factor, IsSoft: true, isShared ? (known!.Pole!.Symbol * pole.Symbol).Node : pole);
                }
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
                case Operation.Special when next.Function!.Kind is Special.Expm1 or Special.Log1p:
                    pending.Add(next.A!);
                    break;
                case Operation.Select:
                    pending.AddRange(next.B!, next.C!);
                    break;
                case Operation.Add or Operation.Subtract
                    when LinearForm.Of(next) is { Constant.Value: 0 } form && form.Terms.ToList() is [var only] && !only.Part.Equals(next):
                    pending.Add(only.Part);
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
                Add(Symbol.Sin(Symbol.Atan2(0, -1) * a));
                break;
            case Operation.Divide:
                AddPole(b);
                break;
            case Operation.Sqrt or Operation.Log or Operation.Raise:
            case Operation.Power when node.Value < 0 || !double.IsInteger(node.Value):
                AddPole(a);
                break;
            case Operation.Atan2:
                Add(a);
                AddPole((a * a) + (b * b));
                break;
            case Operation.Special when node.Function!.Poles(a.Node, node.Value) is Node pole:
                AddPole(pole.Symbol);
                break;
        }
    }

    private void AddPole(Symbol pole)
    {
        Add(pole);
        poles.UnionWith(Factors(pole.Node));
    }

    private void Add(Symbol expression)
    {
        foreach (var factor in Factors(expression.Node))
        {
            switches[factor] = new Switch(factor, IsSoft: false);
        }
    }
}
