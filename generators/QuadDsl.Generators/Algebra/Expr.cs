using QuadDsl.CodeModel;
using QuadDsl.Language;

namespace QuadDsl.Generators.Algebra;

/// <summary>All of an expression but its arguments. <see cref="ExprKind"/> says which kinds use which of these.</summary>
internal readonly record struct Head(ExprKind Kind, string Text = "", int Ordinal = 0, Rational Value = default, Operation? Op = null);

/// <summary>
/// A vertex of the expression graph. The graph makes each only once, so equal expressions are the
/// same object, and sharing them takes no further work.
/// </summary>
internal sealed class Expr : ITerm
{
    /// <summary>Only the <see cref="Algebra.Graph"/> calls this.</summary>
    public Expr(Graph graph, Head head, Expr[] arguments)
    {
        Graph = graph;
        Head = head;
        Arguments = arguments;
        Depth = 1;
        foreach (var argument in arguments)
        {
            Depth = Math.Max(Depth, 1 + argument.Depth);
            Varies |= argument.Varies;
            NeedsChecks |= argument.NeedsChecks;
            UsesState |= argument.UsesState;
        }

        Indices = [.. arguments.SelectMany(argument => argument.Indices).Distinct().OrderBy(index => index)];
        switch (head.Kind)
        {
            case ExprKind.Index:
                Indices = [head.Ordinal];
                break;
            case ExprKind.Variable or ExprKind.Direction or ExprKind.Symbolic:
                Varies = true;
                break;
            case ExprKind.Whole or ExprKind.Degree or ExprKind.Offset:
                NeedsChecks = true;
                break;
            case ExprKind.State:
                Varies = arguments[1].IsTrue;
                UsesState = true;
                break;
            case ExprKind.Fold:
                // A fold binds its index and its states.
                Indices = [.. Indices.Except(arguments[0].Indices)];
                UsesState = false;
                NeedsChecks = true;
                break;
        }
    }

    public Graph Graph { get; }

    public Head Head { get; }

    public Expr[] Arguments { get; }

    /// <summary>Whether this differs from point to point, or is a symbol. If not, it is a plain double in generated code.</summary>
    public bool Varies { get; }

    /// <summary>The ordinals of the loop indices that this depends on, outermost first.</summary>
    public int[] Indices { get; }

    public int Depth { get; }

    /// <summary>Whether some parameter values could make this a mistake, or too long a loop.</summary>
    public bool NeedsChecks { get; }

    /// <summary>Whether this uses a value that a fold around it carries.</summary>
    public bool UsesState { get; }

    public ExprKind Kind => Head.Kind;

    /// <summary>The operation; null for an expression of another kind.</summary>
    public Operation? Op => Head.Op;

    public string Text => Head.Text;

    public int Ordinal => Head.Ordinal;

    /// <summary>The value of a number.</summary>
    public Rational Value => Head.Value;

    /// <summary>The function of an <see cref="Operation.Special"/>. Its arguments are x and, if it takes one, the order.</summary>
    public SpecialFunction Function => FunctionTable.Of((Special)Ordinal);

    public bool IsError => Kind == ExprKind.Error;

    public bool IsAbsent => Kind == ExprKind.Absent;

    public bool IsNumber => Kind == ExprKind.Number;

    public bool IsTrue => Kind == ExprKind.True;

    /// <summary>Whether this is the constant true or the constant false.</summary>
    public bool IsTruth => Kind is ExprKind.True or ExprKind.False;

    public bool IsCondition => IsTruth
        || Op is Operation.Less or Operation.LessOrEqual or Operation.Equal or Operation.And or Operation.Or or Operation.Not;

    /// <summary>The value, if this is a whole number of modest size.</summary>
    public int? Whole => IsNumber ? Value.Whole : null;

    ITerm ITerm.Pi => Graph.Pi;

    public Expr this[int argument] => Arguments[argument];

    public static Expr operator +(Expr a, Expr b) => a.Apply(Operation.Add, b);

    public static Expr operator -(Expr a, Expr b) => a.Apply(Operation.Subtract, b);

    public static Expr operator *(Expr a, Expr b) => a.Apply(Operation.Multiply, b);

    public static Expr operator /(Expr a, Expr b) => a.Apply(Operation.Divide, b);

    public static Expr operator -(Expr a) => a.Apply(Operation.Negate);

    public static Expr operator +(Expr a, int b) => a + a.Graph.Number(b);

    public static Expr operator -(Expr a, int b) => a - a.Graph.Number(b);

    public static Expr operator *(int a, Expr b) => b.Graph.Number(a) * b;

    public static Expr operator /(Expr a, int b) => a / a.Graph.Number(b);

    /// <summary>An operation with this as its first argument.</summary>
    public Expr Apply(Operation operation, params Expr[] others) =>
        Graph.Make(new Head(ExprKind.Operation, Op: operation), [this, .. others]);

    /// <summary>A special function of this.</summary>
    public Expr Apply(Special kind, Expr? order = null)
    {
        var head = new Head(ExprKind.Operation, Ordinal: (int)kind, Op: Operation.Special);
        return order is null ? Graph.Make(head, this) : Graph.Make(head, this, order);
    }

    public Expr And(Expr other) => Apply(Operation.And, other);

    public Expr Or(Expr other) => Apply(Operation.Or, other);

    public Expr Not() => Apply(Operation.Not);

    /// <summary>The first value where this condition holds, and the second elsewhere.</summary>
    public Expr Select(Expr whereTrue, Expr whereFalse) => Apply(Operation.Select, whereTrue, whereFalse);

    /// <summary>This condition as a number: 1 where it holds, and 0 elsewhere.</summary>
    public Expr Indicator() => Select(Graph.Number(1), Graph.Number(0));

    public Expr Part(int part) => Graph.Make(new Head(ExprKind.Part, Ordinal: part), this);

    public bool Uses(Expr index) => Indices.Contains(index.Ordinal);

    ITerm ITerm.Number(int value) => Graph.Number(value);

    ITerm ITerm.Apply(Operation operation, ITerm? second, ITerm? third) => (second, third) switch
    {
        (Expr b, Expr c) => Apply(operation, b, c),
        (Expr b, null) => Apply(operation, b),
        _ => Apply(operation),
    };

    ITerm ITerm.Apply(Special kind, ITerm? order) => Apply(kind, (Expr?)order);
}
