using QuadDsl.Generators.Diagnostics;

namespace QuadDsl.Generators.Algebra;

/// <summary>Evaluates expressions at a point whose coordinates do not vary.</summary>
internal sealed class Substitution(Expr[] point)
{
    private readonly Dictionary<Expr, Expr> known = [];

    public Expr Of(Expr e)
    {
        Limits.CheckStack();
        return !e.Varies ? e : known.TryGetValue(e, out var value) ? value : known[e] = e.Op switch
        {
            Op.Variable => Enumerable.Range(0, point.Length - 1).Aggregate(point[^1], (other, i) => e[0].Apply(Op.Equal, e.Graph.Number(i)).Apply(Op.Select, point[i], other)),
            Op.State => e.Graph.State(e[0], e.Text, varies: false),
            _ => e.With(e.Arguments.Select(Of)),
        };
    }
}
