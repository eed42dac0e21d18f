namespace QuadDsl.Generators.Algebra;

/// <summary>A run-time loop over the whole numbers of a range that pass a filter, with the text that the user wrote for it.</summary>
internal sealed record Loop(string Text, Expr Index, Expr From, Expr To, Expr Filter);

/// <summary>A value that a fold carries: it starts as <paramref name="Start"/>, and each step replaces it by <paramref name="Next"/>.</summary>
internal sealed record Carried(Expr State, Expr Start, Expr Next);

/// <summary>
/// A loop that carries values along. A real sum carries one, a complex product two, and the
/// derivative of a product carries the product as well.
/// </summary>
internal sealed record Fold(Loop Loop, Carried[] Values)
{
    private const int LoopArguments = 4;

    /// <summary>Reads an expression of the kind <see cref="Op.Fold"/>.</summary>
    public static Fold Of(Expr fold) => new(
        new(fold.Text, fold[0], fold[1], fold[2], fold[3]),
        [.. Enumerable.Range(0, (fold.Arguments.Length - LoopArguments) / 3).Select(i => LoopArguments + (3 * i)).Select(at => new Carried(fold[at], fold[at + 1], fold[at + 2]))]);

    public static Expr Sum(Loop loop, Expr term) => term.IsAbsent ? term : Reduce(loop, "sum", Op.Add, term.Graph.Number(0), term);

    /// <summary>Combines the terms by an operation, starting from its neutral value.</summary>
    public static Expr Reduce(Loop loop, string name, Op op, Expr neutral, Expr term)
    {
        var state = term.Graph.State(loop.Index, name, term.Varies);
        return new Fold(loop, [new(state, neutral, state.Apply(op, term))]).ToExpr().Part(0);
    }

    public static ComplexExpr Product(Loop loop, ComplexExpr factor)
    {
        var graph = factor.Re.Graph;
        if (factor.IsReal)
        {
            return Reduce(loop, "product", Op.Multiply, graph.Number(1), factor.Re);
        }

        var state = new ComplexExpr(graph.State(loop.Index, "productRe", factor.Varies), graph.State(loop.Index, "productIm", factor.Varies));
        var next = state * factor;
        var fold = new Fold(loop, [new(state.Re, graph.Number(1), next.Re), new(state.Im, graph.Number(0), next.Im)]).ToExpr();
        return new(fold.Part(0), fold.Part(1));
    }

    public Expr ToExpr() => Loop.Index.Graph.Make(
        Op.Fold,
        [Loop.Index, Loop.From, Loop.To, Loop.Filter, .. Values.SelectMany(value => new[] { value.State, value.Start, value.Next })],
        Loop.Text);
}
