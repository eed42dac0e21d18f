using QuadDsl.Generators.Algebra;

namespace QuadDsl.Generators.Lowering;

/// <summary>
/// Replaces what a loop would compute from scratch in each turn by a cursor: a run-time helper that
/// takes one step from its last value. The cursor depends only on the argument, so it is hoisted
/// out of the loop like any other value.
/// </summary>
internal sealed class Cursors
{
    private readonly Dictionary<Expr, int> walks = [];

    /// <summary>An expression of the same value that uses a cursor, or the expression itself.</summary>
    public Expr Replace(Expr e) => e switch
    {
        { Op: Op.Polynomial, Varies: true } => At(e.Text, Unchecked(e[0]), [.. e.Arguments.Skip(1)]),
        { Op: Op.Pow, Varies: true, Indices: [.., var index] } when !Uses(e[0], index) && Counts(e[1], index) => At("Monomials", e[1], e[0]),
        { Op: Op.Cos or Op.Sin, Varies: true, Indices: [.., var index] } when Split(e[0], index) is ({ } multiple, { } angle) && Counts(multiple, index) =>
            At("Harmonics", multiple, angle).Part(e.Op == Op.Cos ? 0 : 1),
        _ => e,
    };

    private static Expr Unchecked(Expr degree) => degree.Op switch
    {
        Op.Degree => degree[0],
        Op.Subtract => Unchecked(degree[0]) - degree[1],
        _ => degree,
    };

    private static bool Uses(Expr e, int index) => e.Indices.Contains(index);

    /// <summary>Whether this rises by one in each turn: the index, plus something that is the same in all turns.</summary>
    private static bool Counts(Expr e, int index) => !e.Varies && e.Op switch
    {
        Op.Index => Uses(e, index),
        Op.Add when !Uses(e[0], index) => Counts(e[1], index),
        Op.Add or Op.Subtract => !Uses(e[1], index) && Counts(e[0], index),
        Op.Select => e[1].IsNumber && Counts(e[2], index),
        _ => false,
    };

    /// <summary>Writes a product as the one factor that uses the index, times all the others. The first is null if there is no such factor.</summary>
    private static (Expr? Multiple, Expr Others) Split(Expr e, int index) => e.Op switch
    {
        Op.Negate when Split(e[0], index) is var (multiple, rest) => (multiple, -rest),
        Op.Multiply when !Uses(e[0], index) && Split(e[1], index) is var (multiple, rest) => (multiple, e[0] * rest),
        Op.Multiply or Op.Divide when !Uses(e[1], index) && Split(e[0], index) is var (multiple, rest) => (multiple, rest.Apply(e.Op, e[1])),
        _ => (e.Varies ? null : e, e.Graph.Number(1)),
    };

    /// <summary>Each sequence of positions has its own cursor: one shared by n + 1 and n − 1 would start again in every turn.</summary>
    private Expr At(string kind, Expr position, params Expr[] arguments)
    {
        int walk = position.Indices.Length == 0 ? 0 : walks.TryGetValue(position, out int known) ? known : walks[position] = walks.Count + 1;
        return position.Graph.Make(Op.Cursor, arguments, kind, walk).Apply(Op.At, position);
    }
}
