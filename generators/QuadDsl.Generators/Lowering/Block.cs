using QuadDsl.Generators.Algebra;

namespace QuadDsl.Generators.Lowering;

/// <summary>
/// A block of statements being written. It joins its parent only when it is closed, so what is
/// hoisted out of it meanwhile comes to stand before it.
/// </summary>
/// <param name="parent">Null for the body of a method.</param>
/// <param name="index">The index, if this is the body of a loop.</param>
internal sealed class Block(Block? parent = null, Expr? index = null)
{
    public List<string> Lines { get; } = [];

    /// <summary>The expressions that have a local here.</summary>
    public Dictionary<Expr, Code> Values { get; } = [];

    /// <summary>The expressions whose checks have run here.</summary>
    public HashSet<Expr> Checked { get; } = [];

    /// <summary>The outermost block in which an expression can be computed.</summary>
    public Block HomeOf(Expr e)
    {
        bool usesIndex = index is not null && e.Uses(index);
        bool mustFollowChecks = e.NeedsChecks && Checked.Count > 0;
        return parent is null || usesIndex || mustFollowChecks ? this : parent.HomeOf(e);
    }

    /// <summary>The local of an expression, here or in a block around this one.</summary>
    public Code? LocalOf(Expr e) => Values.TryGetValue(e, out var local) ? local : parent?.LocalOf(e);

    public bool HasChecked(Expr e) => Checked.Contains(e) || (parent is not null && parent.HasChecked(e));

    /// <summary>Adds this block to its parent, under a header such as <c>for (...)</c>.</summary>
    public void Close(string header)
    {
        var outer = parent!.Lines;
        outer.Add(header);
        outer.Add("{");
        outer.AddRange(Lines.Select(line => CSharp.Indented(line, levels: 1)));
        outer.Add("}");
    }
}
