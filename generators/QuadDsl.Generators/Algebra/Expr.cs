namespace QuadDsl.Generators.Algebra;

/// <summary>
/// A vertex of the expression graph. The graph makes each only once, so equal expressions are the
/// same object, and sharing them takes no further work.
/// </summary>
internal sealed class Expr(Graph graph, Op op, Expr[] arguments, Rational value, string text)
{
    public Graph Graph => graph;

    public Op Op => op;

    public Expr[] Arguments => arguments;

    public Rational Value => value;

    public string Text => text;

    /// <summary>Whether this differs from point to point. If not, it is a plain double in generated code.</summary>
    public bool Varies { get; init; }

    /// <summary>The numbers of the loop indices that this depends on, outermost first.</summary>
    public int[] Indices { get; init; } = [];

    public int Depth { get; init; }

    /// <summary>Whether some parameter values could make this a mistake, or too long a loop.</summary>
    public bool NeedsChecks { get; init; }

    /// <summary>Whether this uses a value that a fold around it carries.</summary>
    public bool UsesState { get; init; }

    public bool IsError => op == Op.Error;

    public bool IsAbsent => op == Op.Absent;

    public bool IsNumber => op == Op.Number;

    public bool IsCondition => op is Op.True or Op.False or (>= Op.Less and <= Op.Not);

    /// <summary>The value, if this is a whole number of modest size.</summary>
    public int? Whole => IsNumber ? value.Whole : null;

    public Expr this[int argument] => arguments[argument];

    public static Expr operator +(Expr a, Expr b) => a.Apply(Op.Add, b);

    public static Expr operator -(Expr a, Expr b) => a.Apply(Op.Subtract, b);

    public static Expr operator *(Expr a, Expr b) => a.Apply(Op.Multiply, b);

    public static Expr operator /(Expr a, Expr b) => a.Apply(Op.Divide, b);

    public static Expr operator -(Expr a) => a.Apply(Op.Negate);

    public static Expr operator +(Expr a, int b) => a + a.Graph.Number(b);

    public static Expr operator -(Expr a, int b) => a - a.Graph.Number(b);

    public static Expr operator -(int a, Expr b) => b.Graph.Number(a) - b;

    public static Expr operator *(int a, Expr b) => b.Graph.Number(a) * b;

    public static Expr operator /(Expr a, int b) => a / a.Graph.Number(b);

    public static Expr operator /(int a, Expr b) => b.Graph.Number(a) / b;

    /// <summary>An operation with this as its first argument.</summary>
    public Expr Apply(Op operation, params Expr[] others) => graph.Make(operation, [this, .. others]);

    public Expr Special(string kind, params Expr[] order) => graph.Make(Op.Special, [this, .. order], kind);

    public Expr Part(int part) => graph.Make(Op.Part, [this], value: part);

    /// <summary>The same operation on other arguments.</summary>
    public Expr With(IEnumerable<Expr> others) => graph.Make(op, [.. others], text, value);
}
