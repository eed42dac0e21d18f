using QuadDsl.Language;

namespace QuadDsl.Expressions;

/// <summary>Symbolic derivatives of traced expressions, taken on each smooth piece.</summary>
internal sealed class Derivative : DerivativeRules
{
    private readonly int variable;
    private readonly Dictionary<Node, Node> derivatives = [];

    private Derivative(int variable) => this.variable = variable;

    /// <summary>At a tie, min and max have the derivative of their second operand.</summary>
    protected override Operation TieBreak => Operation.Less;

    public static Node Of(Node node, int variable) => Of([node], variable)[0];

    /// <summary>Differentiates by each of the variables in turn.</summary>
    public static Node[] Of(Node[] nodes, params ReadOnlySpan<int> variables)
    {
        foreach (int variable in variables)
        {
            nodes = new Derivative(variable).Walk(nodes);
        }

        return nodes;
    }

    protected override ITerm ChangeOf(ITerm operand) => Known((Node)operand);

    protected override bool IsNoChange(ITerm change) => ((Node)change).Is(0);

    private Node[] Walk(Node[] roots)
    {
        foreach (var node in Graph.Order(roots))
        {
            derivatives[node] = Differentiate(node);
        }

        return Array.ConvertAll(roots, Known);
    }

    /// <summary>The derivative of an operand, which the walk has passed.</summary>
    private Node Known(Node? operand) => operand is null || operand.IsConstant ? Node.Zero : derivatives[operand];

    private Node Differentiate(Node node)
    {
        if (node.Operation == Operation.Variable)
        {
            return node.Index == variable ? Node.One : Node.Zero;
        }

        if (Known(node.A).Is(0) && Known(node.B).Is(0) && Known(node.C).Is(0))
        {
            return Node.Zero;
        }

        var derivative = node.Operation switch
        {
            Operation.Special => OfSpecial(node.Function!, node, node.A!, order: Node.Constant(node.Value)),
            Operation.Power => OfOperation(Operation.Power, node, node.A!, Node.Constant(node.Value), null),
            _ => OfOperation(node.Operation, node, node.A!, node.B, node.C),
        };
        return (Node?)derivative ?? Node.Zero;
    }
}
