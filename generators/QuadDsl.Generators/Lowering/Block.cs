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

    /// <summary>The outermost block in which an expression can be computed: that of its innermost index, but never ahead of its checks.</summary>
    public Block HomeOf(Expr e) =>
        parent is null || (e.NeedsChecks && Checked.Count > 0) || (index is not null && e.Indices.Contains(index.Indices[0])) ? this : parent.HomeOf(e);

    public Code? LocalOf(Expr e) => Values.TryGetValue(e, out var local) ? local : parent?.LocalOf(e);

    public bool HasChecked(Expr e) => Checked.Contains(e) || parent?.HasChecked(e) == true;

    public void Close(string header) => parent!.Lines.AddRange([header, "{", .. Lines.Select(line => line.Length > 0 ? "    " + line : line), "}"]);
}
