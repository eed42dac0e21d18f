using QuadDsl.Generators.Algebra;
using QuadDsl.Generators.Diagnostics;

namespace QuadDsl.Generators.Lowering;

/// <summary>
/// Schedules expressions into the body of one method. Each is computed in the outermost block that
/// has its indices, and gets a local only if it is shared, hoisted, named or long.
/// </summary>
/// <remarks>
/// A body is written twice. The first pass gives everything a local, and so finds what is used more than once.
/// </remarks>
internal sealed class MethodWriter
{
    // With its indentation and what it is assigned to, a longer expression would pass 120 columns.
    private const int LongestInline = 90;

    // An operation has about two arguments, and each is visited for its checks as well.
    private const int StepsPerOperation = 4;

    /// <summary>The name in the formula of each of the user's parameters.</summary>
    private readonly Dictionary<string, string> fields;
    private readonly Findings findings;
    private readonly bool isFirstPass;

    /// <summary>The locals that hold the results of each fold that has been written.</summary>
    private readonly Dictionary<(Block, Expr), Code[]> folds = [];
    private int steps;

    private MethodWriter(string lanes, NameSet names, Dictionary<string, string> fields, Findings findings, bool isFirstPass)
    {
        Spelling = new Spelling(lanes);
        Names = names.Copy();
        this.fields = fields;
        this.findings = findings;
        this.isFirstPass = isFirstPass;
    }

    public Spelling Spelling { get; }

    public NameSet Names { get; }

    /// <summary>The lines of a body, in which <paramref name="lanes"/> is the type of what varies.</summary>
    public static List<string> Write(string lanes, NameSet names, Dictionary<string, string> fields, Action<MethodWriter, Block> write)
    {
        var findings = new Findings();
        write(new MethodWriter(lanes, names, fields, findings, isFirstPass: true), new Block());

        var body = new Block();
        write(new MethodWriter(lanes, names, fields, findings, isFirstPass: false), body);
        return body.Lines;
    }

    /// <summary>The C# for an expression in a block, after any statements that it needs.</summary>
    public Code Value(Expr written, Block block)
    {
        Spend();
        var e = findings.Cursors.Replace(written);
        var home = block.HomeOf(e);
        if (home.LocalOf(e) is { } known)
        {
            if (isFirstPass)
            {
                findings.Shared.Add(e);
            }

            return known;
        }

        if (e.Kind == ExprKind.Parameter)
        {
            return new Code(fields[e.Text], CodeType.Double);
        }

        if (e.Kind == ExprKind.Part && e[0].Kind == ExprKind.Fold)
        {
            return Results(e[0], home)[e.Ordinal];
        }

        var code = Spelling.Of(e, Array.ConvertAll(e.Arguments, argument => Value(argument, home)));
        string? name = e.Graph.NameOf(written);
        if (IsTrivial(e, code, name) || !DeservesLocal(e, code, name, isHoisted: home != block))
        {
            return code;
        }

        var local = DeclareLocal(home, e, name ?? CursorName(e), code);
        home.Values[e] = local;
        return local;
    }

    public Code Int(Expr e, Block block) => Spelling.AsInt(e, Value(e, block));

    /// <summary>Writes a loop. Its filter is passed to <paramref name="beforeFilter"/> first, for checks.</summary>
    public void Repeat(Loop loop, Block block, Action<Block> write, Action<Expr, Block>? beforeFilter = null)
    {
        var body = new Block(block, loop.Index);
        string index = Names.Borrow(loop.Index.Text);
        body.Values[loop.Index] = new Code(index, CodeType.Int);

        // The end is tested in every turn. Asked for from inside the body, it is hoisted into a local.
        var from = Int(loop.From, block);
        var to = Int(loop.To, body);
        if (!loop.Filter.IsTrue)
        {
            beforeFilter?.Invoke(loop.Filter, body);
            var isRejected = Value(loop.Filter.Not(), body);
            body.Lines.Add($"if ({isRejected}) continue;");
        }

        write(body);
        body.Close($"for (int {index} = {from}; {index} <= {to}; {index}++)");
        Names.Return(loop.Index.Text, index);
    }

    /// <summary>Counts one step of work against the limits.</summary>
    public void Spend()
    {
        Limits.CheckStack();
        steps++;
        Limits.CheckSize(steps / StepsPerOperation);
    }

    /// <summary>Whether the code computes nothing, so that a local would only rename it.</summary>
    private static bool IsTrivial(Expr e, Code code, string? name) => e.Kind switch
    {
        ExprKind.Part or ExprKind.Symbolic => name is null,
        ExprKind.Whole or ExprKind.Degree => !code.Text.Contains("("),
        _ => e.Arguments.Length == 0,
    };

    private bool DeservesLocal(Expr e, Code code, string? name, bool isHoisted) =>
        isFirstPass
        || isHoisted
        || name is not null
        || findings.Shared.Contains(e)
        || code.Type == CodeType.Other
        || code.Text.Length > LongestInline;

    private static string? CursorName(Expr e) => e.Kind == ExprKind.Cursor ? e.Text.ToLowerInvariant() : null;

    private Code DeclareLocal(Block block, Expr e, string? name, Code value)
    {
        string local = name is null ? Names.Numbered("t") : Names.Fresh(name);
        block.Lines.Add($"{Spelling.TypeOf(e, value.Type)} {local} = {value};");
        return new Code(local, value.Type);
    }

    private Code[] Results(Expr fold, Block block)
    {
        if (!folds.TryGetValue((block, fold), out var results))
        {
            results = WriteFold(fold, block);
            folds[(block, fold)] = results;
        }

        return results;
    }

    private Code[] WriteFold(Expr e, Block block)
    {
        var fold = Fold.Of(e);
        var type = e.Varies ? CodeType.Lanes : CodeType.Double;
        var locals = Array.ConvertAll(fold.Values, value =>
        {
            var start = Value(value.Start, block) with { Type = type };
            return DeclareLocal(block, e, value.State.Text, start);
        });
        Repeat(fold.Loop, block, body =>
        {
            for (int i = 0; i < locals.Length; i++)
            {
                body.Values[fold.Values[i].State] = locals[i];
            }

            // All the new values are computed from the old ones, so several are assigned as a tuple.
            var next = Array.ConvertAll(fold.Values, value => Value(value.Next, body));
            body.Lines.Add(locals.Length == 1 ? $"{locals[0]} = {next[0]};" : $"({CSharp.List(locals)}) = ({CSharp.List(next)});");
        });
        return locals;
    }

    /// <summary>What the first pass hands to the second.</summary>
    private sealed class Findings
    {
        /// <summary>The expressions that are used more than once.</summary>
        public HashSet<Expr> Shared { get; } = [];

        public Cursors Cursors { get; } = new();
    }
}
