using QuadDsl.Expressions;
using QuadDsl.Language;

namespace QuadDsl.Analysis;

/// <summary>An expression that serves as a coordinate along a path, and so has a germ of its own.</summary>
internal sealed record PathCoordinate(Node Node, Germ Germ);

/// <summary>
/// Expands expressions along a path. Where a series says less than an expression's range over the whole domain, the range is used.
/// </summary>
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

    /// <summary>The bounds on a node that hold in all of the box.</summary>
    public Bounds GlobalSize(Node node) => Bounds.Of(ranges[node]);

    /// <summary>The germ of every node.</summary>
    /// <param name="path">The germ of each variable.</param>
    /// <param name="endError">How far rounding may have put the path's end from the point that it stands for.</param>
    /// <param name="coordinate">An expression whose germ is given.</param>
    public Dictionary<Node, Germ> Run(Germ[] path, double endError, PathCoordinate? coordinate = null)
    {
        var germs = new Dictionary<Node, Germ>(order.Count);
        foreach (var node in order)
        {
            var germ = coordinate is not null && node.Equals(coordinate.Node)
                ? coordinate.Germ
                : Expand(node, path, germs).SnapToZero(endError);
            germs[node] = RangeSaysMore(node, germ) ? ranges[node] : germ;
        }

        return germs;
    }

    private static Germ Expand(Node node, Germ[] path, Dictionary<Node, Germ> germs)
    {
        Germ Operand(Node? operand) => operand is null ? Germ.Zero : germs[operand];
        return node.Operation == Operation.Variable
            ? path[node.Index]
            : GermFunctions.Apply(node, Operand(node.A), Operand(node.B), Operand(node.C));
    }

    /// <summary>Whether the germ is a mere upper bound that does not tend to zero, and the range adds a bound that it lacks.</summary>
    private bool RangeSaysMore(Node node, Germ germ)
    {
        if (germ is not { Sign: 0, Terms: [{ Growth.Trend: >= 0 }] })
        {
            return false;
        }

        var known = GlobalSize(node);
        return known.IsBounded && (!germ.Size.IsBounded || known.HasLowerBound);
    }
}
