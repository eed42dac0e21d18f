using QuadDsl.Generators.Algebra;
using static QuadDsl.Generators.Lowering.CSharp;

namespace QuadDsl.Generators.Lowering;

/// <summary>
/// Writes the checks that depend on parameters. They run once, in <c>Describe</c>, under the loops and
/// conditions that the user wrote: <c>if(k &gt; 1, x[k - 1], 0)</c> is no mistake. The hot methods have none.
/// </summary>
internal sealed class Checker(Method method)
{
    /// <summary>Whether the code uses the local <c>checks</c>.</summary>
    public bool CountsLoops { get; private set; }

    public void Check(Expr e, Block block)
    {
        if (!e.NeedsChecks || block.HasChecked(e))
        {
            return;
        }

        method.Spend();
        if (e.Op == Op.Fold)
        {
            var fold = Fold.Of(e);
            Repeat([fold.Loop], block, "Terms", Array.Exists(fold.Values, value => value.Next.NeedsChecks) || fold.Loop.Filter.NeedsChecks
                ? body => Array.ForEach(fold.Values, value => Check(value.Next, body))
                : null);
        }
        else if (e.Op is Op.Select or Op.And or Op.Or)
        {
            Check(e[0], block);
            CheckIf(e[0], e.Op != Op.Or, e[1], block);
            CheckIf(e[0], false, e.Op == Op.Select ? e[2] : e[0], block);
        }
        else
        {
            Array.ForEach(e.Arguments, argument => Check(argument, block));
            block.Lines.AddRange(Statement(e, block) is { } statement ? [statement] : []);
        }

        block.Checked.Add(e);
    }

    /// <summary>Writes nested loops, each counted against a limit before it runs. With nothing to write, they are only counted.</summary>
    public void Repeat(IReadOnlyList<Loop> loops, Block block, string counter, Action<Block>? write)
    {
        if (loops.Count == 0)
        {
            write?.Invoke(block);
            return;
        }

        var loop = loops[0];
        Check(loop.From, block);
        Check(loop.To, block);
        string range = $"{method.Int(loop.From, block)}, {method.Int(loop.To, block)}";
        block.Lines.Add($"checks.{counter}({Literal(loop.Text)}, {range});");
        CountsLoops = true;
        if (write is not null)
        {
            method.Repeat(loop, block, body => Repeat([.. loops.Skip(1)], body, counter, write), Check);
        }
    }

    private string? Statement(Expr e, Block block) => e.Op switch
    {
        Op.Whole => $"{Runtime}Declaration.Whole({Literal(e.Text)}, {method.Value(e[0], block)});",
        Op.Degree => $"{Runtime}Checks.Degree({Literal(e.Text)}, {method.Value(e[0], block)});",
        Op.Offset => $"{Runtime}Checks.Subscript({Literal(e.Text)}, {method.Value(e[0], block)}, {method.Int(e[1], block)}, {method.Int(e[2], block)});",
        _ => null,
    };

    /// <summary>Checks an expression unless the parameters and indices rule out that its condition has an outcome.</summary>
    private void CheckIf(Expr condition, bool outcome, Expr e, Block block)
    {
        if (!e.NeedsChecks || block.HasChecked(e))
        {
            return;
        }

        var guard = Possible(condition, outcome);
        if (guard.Op == Op.True)
        {
            Check(e, block);
            return;
        }

        var (header, branch) = ($"if ({method.Value(guard, block)})", new Block(block));
        Check(e, branch);
        branch.Close(header);
    }

    /// <summary>What a condition needs for an outcome, as far as that is known without a point.</summary>
    private Expr Possible(Expr condition, bool outcome)
    {
        method.Spend();
        return condition switch
        {
            { Varies: false, UsesState: false } => outcome ? condition : condition.Apply(Op.Not),
            { Op: Op.Not } => Possible(condition[0], !outcome),
            { Op: Op.And or Op.Or } => Possible(condition[0], outcome).Apply((condition.Op == Op.And) == outcome ? Op.And : Op.Or, Possible(condition[1], outcome)),
            _ => condition.Graph.Truth(true),
        };
    }
}
