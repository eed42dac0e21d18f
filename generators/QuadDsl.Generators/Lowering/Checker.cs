using QuadDsl.Generators.Algebra;
using QuadDsl.Language;
using static QuadDsl.Generators.Lowering.CSharp;

namespace QuadDsl.Generators.Lowering;

/// <summary>Which of the engine's limits a loop counts against, by the name of its method of <c>Checks</c>.</summary>
internal enum LoopLimit
{
    /// <summary>The turns of the comprehensions of the basis.</summary>
    Range,

    /// <summary>The terms of sums and products.</summary>
    Terms,
}

/// <summary>
/// Writes the checks that depend on parameters. They run once, in <c>Describe</c>, under the loops and
/// conditions that the user wrote: <c>if(k &gt; 1, x[k - 1], 0)</c> is no mistake. The hot methods have none.
/// </summary>
internal sealed class Checker(MethodWriter method)
{
    /// <summary>Whether the code uses the local <c>checks</c>.</summary>
    public bool CountsLoops { get; private set; }

    public void Check(Expr e, Block block)
    {
        if (!IsPending(e, block))
        {
            return;
        }

        method.Spend();
        if (e.Kind == ExprKind.Fold)
        {
            CheckFold(Fold.Of(e), block);
        }
        else if (e.Op == Operation.Select)
        {
            Check(e[0], block);
            CheckWhere(e[0], outcome: true, e[1], block);
            CheckWhere(e[0], outcome: false, e[2], block);
        }
        else if (e.Op is Operation.And or Operation.Or)
        {
            // The second condition matters only where the first leaves the result open.
            Check(e[0], block);
            CheckWhere(e[0], outcome: e.Op == Operation.And, e[1], block);
        }
        else
        {
            CheckArgumentsAndSelf(e, block);
        }

        block.Checked.Add(e);
    }

    /// <summary>Writes nested loops, each counted against a limit before it runs.</summary>
    public void Repeat(IReadOnlyList<Loop> loops, Block block, LoopLimit limit, Action<Block> write)
    {
        if (loops.Count == 0)
        {
            write(block);
            return;
        }

        Loop[] inner = [.. loops.Skip(1)];
        Count(loops[0], block, limit);
        method.Repeat(loops[0], block, body => Repeat(inner, body, limit, write), beforeFilter: Check);
    }

    private static bool IsPending(Expr e, Block block) => e.NeedsChecks && !block.HasChecked(e);

    private void Count(Loop loop, Block block, LoopLimit limit)
    {
        Check(loop.From, block);
        Check(loop.To, block);
        var from = method.Int(loop.From, block);
        var to = method.Int(loop.To, block);
        block.Lines.Add($"checks.{limit}({Literal(loop.Text)}, {from}, {to});");
        CountsLoops = true;
    }

    /// <summary>The loop is run only if something inside it needs a check.</summary>
    private void CheckFold(Fold fold, Block block)
    {
        if (!fold.Loop.Filter.NeedsChecks && !Array.Exists(fold.Values, value => value.Next.NeedsChecks))
        {
            Count(fold.Loop, block, LoopLimit.Terms);
            return;
        }

        Repeat([fold.Loop], block, LoopLimit.Terms, body =>
        {
            foreach (var value in fold.Values)
            {
                Check(value.Next, body);
            }
        });
    }

    private void CheckArgumentsAndSelf(Expr e, Block block)
    {
        foreach (var argument in e.Arguments)
        {
            Check(argument, block);
        }

        switch (e.Kind)
        {
            case ExprKind.Whole:
                Call("Declaration.Whole", method.Value(e[0], block));
                break;
            case ExprKind.Degree:
                Call("Checks.Degree", method.Value(e[0], block));
                break;
            case ExprKind.Offset:
                Call("Checks.Subscript", method.Value(e[0], block), method.Int(e[1], block), method.Int(e[2], block));
                break;
        }

        void Call(string check, params Code[] arguments) => block.Lines.Add($"{Runtime}{check}({Literal(e.Text)}, {List(arguments)});");
    }

    /// <summary>Checks an expression unless the parameters and indices rule out that its condition has an outcome.</summary>
    private void CheckWhere(Expr condition, bool outcome, Expr e, Block block)
    {
        if (!IsPending(e, block))
        {
            return;
        }

        var guard = Possible(condition, outcome);
        if (guard.IsTrue)
        {
            Check(e, block);
            return;
        }

        string header = $"if ({method.Value(guard, block)})";
        var branch = new Block(block);
        Check(e, branch);
        branch.Close(header);
    }

    /// <summary>What a condition needs for an outcome, as far as that is known without a point.</summary>
    private Expr Possible(Expr condition, bool outcome)
    {
        method.Spend();
        if (!condition.Varies && !condition.UsesState)
        {
            return outcome ? condition : condition.Not();
        }

        if (condition.Op == Operation.Not)
        {
            return Possible(condition[0], !outcome);
        }

        if (condition.Op is not (Operation.And or Operation.Or))
        {
            return condition.Graph.Truth(true);
        }

        // A true "and" needs that outcome of both sides, and so does a false "or".
        var first = Possible(condition[0], outcome);
        var second = Possible(condition[1], outcome);
        bool needsBoth = condition.Op == Operation.And ? outcome : !outcome;
        return needsBoth ? first.And(second) : first.Or(second);
    }
}
