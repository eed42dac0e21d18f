using QuadDsl.CodeModel;
using QuadDsl.Language;

namespace QuadDsl.Expressions;

/// <summary>
/// An expression as a constant plus constant multiples of parts that are no sums.
/// The constants are nodes, and keep their digits.
/// </summary>
internal sealed class LinearForm
{
    // A graph that shares its sums can unfold into exponentially many terms. After so many steps the rest are parts.
    private const int MostSteps = 200_000;

    private readonly Dictionary<Node, Node> coefficients = [];

    public Node Constant { get; private set; } = Node.Zero;

    public IEnumerable<(Node Coefficient, Node Part)> Terms =>
        coefficients.Where(term => !term.Value.Is(0)).Select(term => (term.Value, term.Key));

    public static LinearForm Of(Node expression)
    {
        var form = new LinearForm();
        form.Add(Node.One, expression);
        return form;
    }

    /// <summary>Adds a constant times an expression.</summary>
    public void Add(Node factor, Node expression)
    {
        var pending = new Stack<(Symbol Factor, Node Node)>([(factor.Symbol, expression)]);
        for (int step = 0; pending.TryPop(out var next); step++)
        {
            var (scale, node) = next;
            switch (step < MostSteps || node.IsConstant ? node.Operation : Operation.Variable)
            {
                case Operation.Constant:
                    Constant = (Constant.Symbol + (scale * node.Symbol)).Node;
                    break;
                case Operation.Add or Operation.Subtract:
                    pending.Push((node.Operation == Operation.Add ? scale : -scale, node.B!));
                    pending.Push((scale, node.A!));
                    break;
                case Operation.Negate:
                    pending.Push((-scale, node.A!));
                    break;
                case Operation.Multiply when node.A!.IsConstant:
                    pending.Push((scale * node.A.Symbol, node.B!));
                    break;
                case Operation.Multiply when node.B!.IsConstant:
                    pending.Push((scale * node.B.Symbol, node.A!));
                    break;
                case Operation.Divide when node.B!.IsConstant:
                    pending.Push((scale / node.B.Symbol, node.A!));
                    break;
                default:
                    coefficients[node] = (coefficients.GetValueOrDefault(node, Node.Zero).Symbol + scale).Node;
                    break;
            }
        }
    }

    public static Node Sum(Node constant, IEnumerable<(Node Coefficient, Node Part)> terms) =>
        terms.Aggregate(constant.Symbol, (sum, term) => sum + (term.Coefficient.Symbol * term.Part.Symbol)).Node;

    /// <summary>A node that is the same for an expression and all its multiples, however they are spelt.</summary>
    public Node Direction()
    {
        var terms = Terms.OrderBy(term => term.Part.GetHashCode()).ToList();
        double lead = terms.Count > 0 ? terms[0].Coefficient.Value : 1;
        var scaled = terms.Select(term => (Node.Constant(term.Coefficient.Value / lead), term.Part));
        return Sum(Node.Constant((Constant.Value / lead) + 0.0), scaled);
    }
}
