using QuadDsl.Generators.Algebra;
using QuadDsl.Generators.Diagnostics;

namespace QuadDsl.Generators.Lowering;

/// <summary>
/// Schedules expressions into the body of one method. Each is computed in the outermost block that
/// has its indices, and gets a local only if it is shared, hoisted, named or long.
/// </summary>
internal sealed class Method
{
    private const int LongestInline = 90;

    private readonly Dictionary<string, string> fields;
    private readonly HashSet<Expr> shared;
    private readonly bool rehearsal;
    private readonly Cursors cursors;
    private readonly Dictionary<(Block, Expr), Code[]> folds = [];
    private int size;

    private Method(string lanes, NameSet names, Dictionary<string, string> fields, HashSet<Expr> shared, Cursors cursors, bool rehearsal) =>
        (Spelling, Names, this.fields, this.shared, this.cursors, this.rehearsal) = (new(lanes), names.Copy(), fields, shared, cursors, rehearsal);

    public Spelling Spelling { get; }

    public NameSet Names { get; }

    /// <summary>The lines of a body. It is written twice: the first time only finds what is used more than once.</summary>
    public static List<string> Write(string lanes, NameSet names, Dictionary<string, string> fields, Action<Method, Block> write)
    {
        var (shared, cursors, body) = (new HashSet<Expr>(), new Cursors(), new Block());
        write(new(lanes, names, fields, shared, cursors, rehearsal: true), new());
        write(new(lanes, names, fields, shared, cursors, rehearsal: false), body);
        return body.Lines;
    }

    /// <summary>The C# for an expression in a block, after any statements that it needs.</summary>
    public Code Value(Expr written, Block block)
    {
        Spend();
        var e = cursors.Replace(written);
        var home = block.HomeOf(e);
        if (home.LocalOf(e) is { } known)
        {
            shared.UnionWith(rehearsal ? [e] : []);
            return known;
        }

        if (e.Op == Op.Parameter)
        {
            return new(fields[e.Text], CodeType.Double);
        }

        if (e.Op == Op.Part && e[0].Op == Op.Fold)
        {
            return Results(e[0], home)[e.Value.Whole!.Value];
        }

        var code = Spelling.Of(e, Array.ConvertAll(e.Arguments, argument => Value(argument, home)));
        string? name = e.Graph.NameOf(written);
        bool isTrivial = e.Arguments.Length == 0 || (e.Op == Op.Part && name is null) || (e.Op is Op.Whole or Op.Degree && !code.Text.Contains("("));
        return !isTrivial && (rehearsal || home != block || name is not null || shared.Contains(e) || code.Type == CodeType.Other || code.Text.Length > LongestInline)
            ? home.Values[e] = Local(home, Spelling.TypeOf(e, code.Type), name ?? (e.Op == Op.Cursor ? e.Text.ToLowerInvariant() : null), code)
            : code;
    }

    public Code Int(Expr e, Block block) => Spelling.AsInt(e, Value(e, block));

    /// <summary>Writes a loop. Its filter is passed to <paramref name="beforeFilter"/> first, for checks.</summary>
    public void Repeat(Loop loop, Block block, Action<Block> write, Action<Expr, Block>? beforeFilter = null)
    {
        var body = new Block(block, loop.Index);
        string index = Names.Borrow(loop.Index.Text);
        body.Values[loop.Index] = new(index, CodeType.Int);
        string header = $"for (int {index} = {Int(loop.From, block)}; {index} <= {Int(loop.To, body)}; {index}++)";
        if (loop.Filter.Op != Op.True)
        {
            beforeFilter?.Invoke(loop.Filter, body);
            string rejected = Value(loop.Filter.Apply(Op.Not), body).Text;
            body.Lines.Add($"if ({rejected}) continue;");
        }

        write(body);
        body.Close(header);
        Names.Return(loop.Index.Text, index);
    }

    /// <summary>Counts one step of work against the limits.</summary>
    public void Spend()
    {
        Limits.CheckStack();

        // An operation has about two arguments, and is visited for its checks as well.
        Limits.CheckSize(++size / 4);
    }

    private Code Local(Block block, string type, string? name, Code value)
    {
        string local = name is null ? Names.Numbered("t") : Names.Fresh(name);
        block.Lines.Add($"{type} {local} = {value};");
        return new(local, value.Type);
    }

    private Code[] Results(Expr e, Block block)
    {
        if (folds.TryGetValue((block, e), out var results))
        {
            return results;
        }

        var fold = Fold.Of(e);
        var type = e.Varies ? CodeType.Lanes : CodeType.Double;
        results = Array.ConvertAll(fold.Values, value => Local(block, Spelling.TypeOf(e, type), value.State.Text, Value(value.Start, block) with { Type = type }));
        Repeat(fold.Loop, block, body =>
        {
            for (int i = 0; i < results.Length; i++)
            {
                body.Values[fold.Values[i].State] = results[i];
            }

            // All the new values are computed from the old ones.
            var next = Array.ConvertAll(fold.Values, value => Value(value.Next, body));
            body.Lines.Add(results.Length == 1 ? $"{results[0]} = {next[0]};" : $"({string.Join<Code>(", ", results)}) = ({string.Join<Code>(", ", next)});");
        });
        return folds[(block, e)] = results;
    }
}
