using QuadDsl.Generators.Common;

namespace QuadDsl.Generators.Syntax;

/// <summary>An expression as it was written.</summary>
internal abstract record Node(Span Span, params Node[] Children)
{
    private readonly bool childMentionsF = Array.Exists(Children, child => child.MentionsF);

    /// <summary>The number of nodes on the longest way down from this one.</summary>
    public int Depth { get; } = 1 + Children.Select(child => child.Depth).DefaultIfEmpty().Max();

    /// <summary>Whether the name <c>f</c> occurs, which in a functional is its argument.</summary>
    public bool MentionsF => this is Name { Text: "f" } || childMentionsF;
}

internal sealed record Number(Span Span, string Digits) : Node(Span);

internal sealed record Name(Span Span, string Text) : Node(Span);

internal sealed record Quoted(Span Span, string Text) : Node(Span);

/// <summary>The operator is <c>-</c>, <c>not</c>, or <c>|</c> for an absolute value.</summary>
internal sealed record Unary(Span Span, string Operator, Node Operand) : Node(Span, Operand);

/// <summary>The operator is one of <c>+ - * / ^ and or</c>.</summary>
internal sealed record Binary(Span Span, string Operator, Node Left, Node Right) : Node(Span, Left, Right);

/// <summary>A chain such as <c>0 &lt; x &lt;= 1</c>, with an operator between each two operands.</summary>
internal sealed record Comparison(Span Span, string[] Operators, Node[] Operands) : Node(Span, Operands);

internal sealed record Call(Span Span, Node Target, Node[] Arguments) : Node(Span, [Target, .. Arguments])
{
    /// <summary>The name that is called; null for a call of something else, as in <c>diff(f, x)(0)</c>.</summary>
    public string? Function => (Target as Name)?.Text;

    public Node this[Index argument] => Arguments[argument];
}

/// <summary><c>x[k]</c>.</summary>
internal sealed record Subscript(Span Span, Name Target, Node Index) : Node(Span, Target, Index);

/// <summary>Two or more items between round brackets.</summary>
internal sealed record Bracketed(Span Span, Node[] Items) : Node(Span, Items);

/// <summary><c>body for n in a..b</c>, with one clause or more.</summary>
internal sealed record Comprehension(Span Span, Node Body, Clause[] Clauses) : Node(Span, [Body, .. Clauses]);

/// <summary><c>for n in a..b</c>, with the conditions that follow it.</summary>
internal sealed record Clause(Span Span, Name Index, Node From, Node To, Node[] Filters) : Node(Span, [From, To, .. Filters]);

/// <summary>Text whose mistake has been reported.</summary>
internal sealed record Broken(Span Span) : Node(Span);
