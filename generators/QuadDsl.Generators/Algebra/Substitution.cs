using QuadDsl.Generators.Diagnostics;
using QuadDsl.Language;

namespace QuadDsl.Generators.Algebra;

/// <summary>Evaluates expressions at a point whose coordinates do not vary.</summary>
internal sealed class Substitution(Expr[] point)
{
    private readonly Dictionary<Expr, Expr> known = [];

    public Expr Of(Expr e)
    {
        Limits.CheckStack();
        if (!e.Varies)
        {
            return e;
        }

        if (!known.TryGetValue(e, out var value))
        {
            value = Substitute(e);
            known[e] = value;
        }

        return value;
    }

    private Expr Substitute(Expr e) => e.Kind switch
    {
        ExprKind.Variable => Coordinate(e[0]),
        ExprKind.State => e.Graph.State(e[0], e.Text, varies: false),
        _ => e.Graph.Make(e.Head, Array.ConvertAll(e.Arguments, Of)),
    };

    /// <summary>A choice among the coordinates, since a position may be known only at run time. For a number it folds to one.</summary>
    private Expr Coordinate(Expr position)
    {
        var choice = point[^1];
        for (int i = 0; i < point.Length - 1; i++)
        {
            var isThis = position.Apply(Operation.Equal, position.Graph.Number(i));
            choice = isThis.Select(point[i], choice);
        }

        return choice;
    }
}
