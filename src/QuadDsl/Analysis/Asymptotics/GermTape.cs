using QuadDsl.Expressions;
using QuadDsl.Language;

namespace QuadDsl.Analysis;

/// <summary>Expands expressions along a path. Where a series says less than an expression's range over the whole domain, the range is used.</summary>
internal sealed class GermTape
{
    private readonly List<Node> order;
    private readonly Dictionary<Node, Interval> ranges = [];

    /// <param name="roots">The expressions.</param>
    /// <param name="box">A box that holds the domain.</param>
    public GermTape(IEnumerable<Node> roots, Interval[] box)
    {
        order = Graph.Order(roots);
        var values = new Tape(order).Run<Interval>(box);
        for (int i = 0; i < order.Count; i++)
        {
            ranges[order[i]] = values[i];
        }
    }

    public Interval Range(Node node) => ranges[node];

    /// <summary>The germ of every node.</summary>
    /// <param name="path">The germ of each variable.</param>
    /// <param name="blur">How far rounding may have put the path's end from the point that it stands for.</param>
    /// <param name="pinned">An expression that serves as a coordinate, and so has a germ of its own.</param>
    public Dictionary<Node, Germ> Run(Germ[] path, double blur, (Node Node, Germ Germ)? pinned = null)
    {
        var germs = new Dictionary<Node, Germ>(order.Count);
        Germ Operand(Node? node) => node is null ? Germ.Zero : germs[node];
        foreach (var node in order)
        {
            var germ = node.Equals(pinned?.Node) ? pinned!.Value.Germ
                : node.Operation == Operation.Variable ? path[node.Index].Snap(blur)
                : GermFunctions.Apply(node, Operand(node.A), Operand(node.B), Operand(node.C)).Snap(blur);
            bool vague = germ is { Sign: 0, Terms: [{ Growth.Trend: >= 0 }] } && Bounds.Of(ranges[node]) is { IsBounded: true } known
                && (!germ.Size.IsBounded || !known.Lower.IsZero);
            germs[node] = vague ? ranges[node] : germ;
        }

        return germs;
    }
}
