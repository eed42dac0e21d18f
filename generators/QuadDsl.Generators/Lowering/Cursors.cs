using QuadDsl.Generators.Algebra;
using QuadDsl.Language;

namespace QuadDsl.Generators.Lowering;

/// <summary>
/// Replaces what a loop would compute from scratch in each turn by a cursor: a run-time helper that
/// takes one step from its last value. The cursor depends only on the argument, so it is hoisted
/// out of the loop like any other value. Its text is one of the two types below, or a family of polynomials.
/// </summary>
internal sealed class Cursors
{
    /// <summary>The engine's cursor for xⁿ.</summary>
    public const string Monomials = "Monomials";

    /// <summary>The engine's cursor for the pair of cos nx and sin nx.</summary>
    public const string Harmonics = "Harmonics";

    /// <summary>A number, from 1 on, for each sequence of positions that a cursor follows.</summary>
    private readonly Dictionary<Expr, int> walks = [];

    /// <summary>An expression of the same value that uses a cursor, or the expression itself.</summary>
    public Expr Replace(Expr e)
    {
        if (!e.Varies)
        {
            return e;
        }

        if (e.Kind == ExprKind.Polynomial)
        {
            return At(e.Text, Unchecked(e[0]), [.. e.Arguments.Skip(1)]);
        }

        if (e.Indices is not [.., int innermost])
        {
            return e;
        }

        return e.Op switch
        {
            Operation.Power when !Uses(e[0], innermost) && Counts(e[1], innermost) => At(Monomials, e[1], e[0]),
            Operation.Cos or Operation.Sin => Harmonic(e, innermost) ?? e,
            _ => e,
        };
    }

    private Expr? Harmonic(Expr wave, int index)
    {
        var (multiple, angle) = Split(wave[0], index);
        if (multiple is null || !Counts(multiple, index))
        {
            return null;
        }

        var both = ComplexExpr.OfPair(At(Harmonics, multiple, angle));
        return wave.Op == Operation.Cos ? both.Re : both.Im;
    }

    /// <summary>A degree without its check, also where derivatives have lowered it. Only <c>Describe</c> checks.</summary>
    private static Expr Unchecked(Expr degree) => degree switch
    {
        { Kind: ExprKind.Degree } => degree[0],
        { Op: Operation.Subtract } => Unchecked(degree[0]) - degree[1],
        _ => degree,
    };

    private static bool Uses(Expr e, int index) => e.Indices.Contains(index);

    /// <summary>Whether this rises by one in each turn: the index, plus something that is the same in all turns.</summary>
    private static bool Counts(Expr e, int index) => e switch
    {
        { Varies: true } => false,
        { Kind: ExprKind.Index } => e.Ordinal == index,
        { Op: Operation.Add } when !Uses(e[0], index) => Counts(e[1], index),
        { Op: Operation.Add or Operation.Subtract } => !Uses(e[1], index) && Counts(e[0], index),

        // The exponent in the derivative of a power: 0 for n = 0, and otherwise n − 1.
        { Op: Operation.Select } => e[1].IsNumber && Counts(e[2], index),
        _ => false,
    };

    /// <summary>Writes a product as the one factor that uses the index, times all the others. The first is null if it would vary.</summary>
    private static (Expr? Multiple, Expr Others) Split(Expr e, int index)
    {
        if (e.Op == Operation.Negate)
        {
            var (multiple, others) = Split(e[0], index);
            return (multiple, -others);
        }

        if (e.Op == Operation.Multiply && !Uses(e[0], index))
        {
            var (multiple, others) = Split(e[1], index);
            return (multiple, e[0] * others);
        }

        if (e.Op is Operation.Multiply or Operation.Divide && !Uses(e[1], index))
        {
            var (multiple, others) = Split(e[0], index);
            return (multiple, others.Apply(e.Op.Value, e[1]));
        }

        return (e.Varies ? null : e, e.Graph.Number(1));
    }

    private Expr At(string kind, Expr position, params Expr[] arguments)
    {
        var graph = position.Graph;
        var cursor = graph.Make(new Head(ExprKind.Cursor, kind, WalkOf(position)), arguments);
        return graph.Make(new Head(ExprKind.At), cursor, position);
    }

    /// <summary>
    /// Each sequence of positions has its own cursor: one shared by n + 1 and n − 1 would start again in every turn.
    /// All positions that use no index share number 0.
    /// </summary>
    private int WalkOf(Expr position)
    {
        if (position.Indices.Length == 0)
        {
            return 0;
        }

        if (!walks.TryGetValue(position, out int walk))
        {
            walk = walks.Count + 1;
            walks[position] = walk;
        }

        return walk;
    }
}
