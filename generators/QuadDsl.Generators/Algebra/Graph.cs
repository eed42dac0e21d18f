using QuadDsl.Generators.Declarations;
using QuadDsl.Generators.Diagnostics;

namespace QuadDsl.Generators.Algebra;

/// <summary>Makes the expressions of one declaration, each simplified and each only once.</summary>
internal sealed class Graph(CancellationToken cancellation)
{
    private readonly Dictionary<(Op, ValueList<Expr>, Rational, string), Expr> known = [];
    private readonly Dictionary<Expr, string> names = [];
    private int serial;

    public Expr Error => Leaf(Op.Error);

    public Expr Absent => Leaf(Op.Absent);

    public Expr Number(Rational value) => Intern(Op.Number, [], "", value);

    public Expr Truth(bool value) => Leaf(value ? Op.True : Op.False);

    public Expr Leaf(Op op, string text = "") => Intern(op, [], text, default);

    /// <summary>A new loop index. One made later has a higher number, so the highest in an expression is its innermost.</summary>
    public Expr Index(string name) => Intern(Op.Index, [], name, ++serial);

    /// <summary>A new value for a fold over an index to carry.</summary>
    public Expr State(Expr index, string name, bool varies) => Intern(Op.State, [index, Truth(varies)], name, ++serial);

    public Expr Make(Op op, Expr[] arguments, string text = "", Rational value = default)
    {
        if (Array.Exists(arguments, argument => argument.IsError))
        {
            return Error;
        }

        if (Array.Exists(arguments, argument => argument.IsAbsent))
        {
            return Simplifier.WithoutAbsent(op, arguments) ?? Make(op, [.. arguments.Select(argument => argument.IsAbsent ? Number(0) : argument)], text, value);
        }

        return Folding.Exactly(this, op, arguments) ?? Simplifier.Simplify(op, arguments) ?? Intern(op, arguments, text, value);
    }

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

    private Expr Intern(Op op, Expr[] arguments, string text, Rational value)
    {
        var key = (op, new ValueList<Expr>(arguments), value, text);
        if (known.TryGetValue(key, out var expression))
        {
            return expression;
        }

        cancellation.ThrowIfCancellationRequested();
        Limits.CheckSize(known.Count);
        int depth = 1 + arguments.Select(argument => argument.Depth).DefaultIfEmpty().Max();
        var indices = op == Op.Index ? [value.Whole!.Value] : arguments.SelectMany(argument => argument.Indices).Distinct().OrderBy(index => index).AsEnumerable();
        return known[key] = new(this, op, arguments, value, text)
        {
            Depth = depth <= Limits.ExpandedDepth ? depth : throw Limits.TooDeep(Limits.ExpandedDepth),
            Indices = [.. op == Op.Fold ? indices.Except(arguments[0].Indices) : indices],
            Varies = op is Op.Variable or Op.Direction || (op == Op.State ? arguments[1].Op == Op.True : Array.Exists(arguments, argument => argument.Varies)),
            NeedsChecks = op is Op.Whole or Op.Degree or Op.Offset or Op.Fold || Array.Exists(arguments, argument => argument.NeedsChecks),
            UsesState = op == Op.State || (op != Op.Fold && Array.Exists(arguments, argument => argument.UsesState)),
        };
    }
}
