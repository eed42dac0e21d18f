using QuadDsl.Language;

namespace QuadDsl.Generators.Algebra;

/// <summary>A run-time loop over the whole numbers of a range that pass a filter, with the text that the user wrote for it.</summary>
internal sealed record Loop(string Text, Expr Index, Expr From, Expr To, Expr Filter);

/// <summary>
/// A value that a fold carries: it starts as <paramref name="Start"/>, and each step replaces it by <paramref name="Next"/>,
/// in which <paramref name="State"/> stands for it.
/// </summary>
internal sealed record Carried(Expr State, Expr Start, Expr Next);

/// <summary>
/// A loop that carries values along. A real sum carries one, a complex product two, and the
/// derivative of a product carries the product as well.
/// </summary>
internal sealed record Fold(Loop Loop, Carried[] Values)
{
    // In the graph, the arguments of a fold are those of its Loop, then those of each Carried.
    private const int LoopArguments = 4;
    private const int CarriedArguments = 3;

    /// <summary>Reads an expression of the kind <see cref="ExprKind.Fold"/>.</summary>
    public static Fold Of(Expr fold)
    {
        var loop = new Loop(fold.Text, Index: fold[0], From: fold[1], To: fold[2], Filter: fold[3]);
        var values = new List<Carried>();
        for (int at = LoopArguments; at < fold.Arguments.Length; at += CarriedArguments)
        {
            values.Add(new Carried(State: fold[at], Start: fold[at + 1], Next: fold[at + 2]));
        }

        return new Fold(loop, [.. values]);
    }

    public static Expr Sum(Loop loop, Expr term) => term.IsAbsent ? term : Reduce(loop, "sum", Operation.Add, term.Graph.Number(0), term);

    public static ComplexExpr Sum(Loop loop, ComplexExpr term) => term.Map(part => Sum(loop, part));

    /// <summary>Combines the terms by an operation, starting from its neutral value. The name is for the local of the result.</summary>
    public static Expr Reduce(Loop loop, string name, Operation operation, Expr neutral, Expr term)
    {
        var state = term.Graph.State(loop.Index, name, term.Varies);
        var carried = new Carried(state, neutral, state.Apply(operation, term));
        return new Fold(loop, [carried]).ToExpr().Part(0);
    }

    public static ComplexExpr Product(Loop loop, ComplexExpr factor)
    {
        var graph = factor.Graph;
        if (factor.IsReal)
        {
            return Reduce(loop, "product", Operation.Multiply, graph.Number(1), factor.Re);
        }

        var state = new ComplexExpr(
            graph.State(loop.Index, "productRe", factor.Varies),
            graph.State(loop.Index, "productIm", factor.Varies));
        var next = state * factor;
        var real = new Carried(state.Re, graph.Number(1), next.Re);
        var imaginary = new Carried(state.Im, graph.Number(0), next.Im);
        return ComplexExpr.OfPair(new Fold(loop, [real, imaginary]).ToExpr());
    }

    public Expr ToExpr()
    {
        List<Expr> arguments = [Loop.Index, Loop.From, Loop.To, Loop.Filter];
        foreach (var value in Values)
        {
            arguments.AddRange([value.State, value.Start, value.Next]);
        }

        return Loop.Index.Graph.Make(new Head(ExprKind.Fold, Loop.Text), [.. arguments]);
    }
}
