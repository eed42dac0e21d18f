using QuadDsl.Generators.Common;
using QuadDsl.Generators.Diagnostics;

namespace QuadDsl.Generators.Algebra;

/// <summary>Makes the expressions of one declaration, each simplified and each only once.</summary>
internal sealed class Graph(CancellationToken cancellation)
{
    private readonly Dictionary<(Head, ValueList<Expr>), Expr> known = [];
    private readonly Dictionary<Expr, string> names = [];
    private int lastOrdinal;

    public Expr Error => Intern(new Head(ExprKind.Error));

    public Expr Absent => Intern(new Head(ExprKind.Absent));

    public Expr Pi => Constant("Pi");

    public Expr E => Constant("E");

    public Expr Infinity => Constant(nameof(double.PositiveInfinity));

    public Expr NaN => Constant(nameof(double.NaN));

    public Expr Number(Rational value) => Intern(new Head(ExprKind.Number, Value: value));

    public Expr Truth(bool value) => Intern(new Head(value ? ExprKind.True : ExprKind.False));

    public Expr Parameter(string name) => Intern(new Head(ExprKind.Parameter, name));

    public Expr Variable(Expr position) => Make(new Head(ExprKind.Variable), position);

    /// <summary>A new loop index. One made later has a higher ordinal, so the highest in an expression is its innermost.</summary>
    public Expr Index(string name) => Intern(new Head(ExprKind.Index, name, ++lastOrdinal));

    /// <summary>A new value for a fold over an index to carry.</summary>
    public Expr State(Expr index, string name, bool varies) => Intern(new Head(ExprKind.State, name, ++lastOrdinal), index, Truth(varies));

    /// <summary>An expression with one argument or more, in its simplest form.</summary>
    public Expr Make(Head head, params Expr[] arguments)
    {
        if (Array.Exists(arguments, argument => argument.IsError))
        {
            return Error;
        }

        if (Array.Exists(arguments, argument => argument.IsAbsent))
        {
            return Simplifier.WithoutAbsent(head.Op, arguments) ?? Make(head, Array.ConvertAll(arguments, ZeroIfAbsent));
        }

        var simpler = head.Op is { } operation
            ? ExactArithmetic.Evaluate(operation, arguments) ?? Simplifier.Simplify(operation, arguments)
            : Simplifier.WithoutCheck(head.Kind, arguments[0]);
        return simpler ?? Intern(head, arguments);
    }

    public Expr ZeroIfAbsent(Expr value) => value.IsAbsent ? Number(0) : value;

    /// <summary>Suggests a name for the local that will hold an expression. The first suggestion stands.</summary>
    public Expr Named(Expr expression, string name)
    {
        if (!names.ContainsKey(expression))
        {
            names[expression] = name;
        }

        return expression;
    }

    public string? NameOf(Expr expression) => names.TryGetValue(expression, out string? name) ? name : null;

    private Expr Constant(string name) => Intern(new Head(ExprKind.Constant, name));

    private Expr Intern(Head head, params Expr[] arguments)
    {
        var key = (head, new ValueList<Expr>(arguments));
        if (known.TryGetValue(key, out var expression))
        {
            return expression;
        }

        cancellation.ThrowIfCancellationRequested();
        Limits.CheckSize(known.Count);
        expression = new Expr(this, head, arguments);
        if (expression.Depth > Limits.ExpandedDepth)
        {
            throw Limits.TooDeep(Limits.ExpandedDepth);
        }

        known.Add(key, expression);
        return expression;
    }
}
