using QuadDsl.CodeModel;
using QuadDsl.Language;

namespace QuadDsl.Expressions;

/// <summary>Walks over expression graphs. Only <see cref="Evaluate"/> recurses: a long recurrence is thousands of levels deep.</summary>
internal static class Graph
{
    /// <summary>Every distinct node under the roots, operands first.</summary>
    public static List<Node> Order(IEnumerable<Node> roots)
    {
        var order = new List<Node>();
        var done = new HashSet<Node>();
        var stack = new List<Node>();
        foreach (var root in roots)
        {
            stack.Add(root);
            while (stack.Count > 0)
            {
                var node = stack[^1];
                var operand = Waiting(node.A) ?? Waiting(node.B) ?? Waiting(node.C);
                if (operand is not null)
                {
                    stack.Add(operand);
                    continue;
                }

                stack.RemoveAt(stack.Count - 1);
                if (done.Add(node))
                {
                    order.Add(node);
                }
            }
        }

        return order;

        Node? Waiting(Node? operand) => operand is null || done.Contains(operand) ? null : operand;
    }

    /// <summary>Computes a value for each root from the values of its operands.</summary>
    /// <param name="roots">The expressions.</param>
    /// <param name="step">Gets a node and a look-up for its operands, which gives the default value for a missing one.</param>
    public static T[] Fold<T>(IReadOnlyList<Node> roots, Func<Node, Func<Node?, T>, T> step)
    {
        var values = new Dictionary<Node, T>();
        Func<Node?, T> lookup = node => node is null ? default! : values[node];
        foreach (var node in Order(roots))
        {
            values[node] = step(node, lookup);
        }

        var results = new T[roots.Count];
        for (int i = 0; i < results.Length; i++)
        {
            results[i] = values[roots[i]];
        }

        return results;
    }

    /// <summary>As <see cref="Fold"/> for one root, but from values that are kept between calls. A step may call this again.</summary>
    public static T Memoised<T>(Node root, Dictionary<Node, T> known, Func<Node, Func<Node?, T>, T> step)
    {
        Func<Node?, T> lookup = node => node is null ? default! : known[node];
        var pending = new Stack<Node>([root]);
        while (pending.TryPeek(out var node))
        {
            if (known.ContainsKey(node))
            {
                pending.Pop();
            }
            else if ((Waiting(node.A) ?? Waiting(node.B) ?? Waiting(node.C)) is { } operand)
            {
                pending.Push(operand);
            }
            else
            {
                var value = step(node, lookup);
                known[node] = value;
            }
        }

        return known[root];

        Node? Waiting(Node? operand) => operand is null || known.ContainsKey(operand) ? null : operand;
    }

    /// <summary>A small expression in one variable, in any arithmetic. It may be called while a tape runs.</summary>
    public static T Evaluate<T>(Node? node, T x)
        where T : struct, ILanes<T> => node switch
        {
            null => default,
            { Operation: Operation.Variable } => x,
            _ => Node.Apply(node.Operation, Evaluate(node.A, x), Evaluate(node.B, x), Evaluate(node.C, x), node.Value, node.Index),
        };

    /// <summary>Replaces each variable by an expression.</summary>
    public static Node[] Substitute(IReadOnlyList<Node> roots, Func<int, Node> variable) =>
        Fold<Node>(roots, (node, replaced) => node.Operation switch
        {
            Operation.Constant => node,
            Operation.Variable => variable(node.Index),
            _ => Node.Make(node.Operation, replaced(node.A), replaced(node.B), replaced(node.C), node.Value, node.Index),
        });

    public static Node Substitute(Node root, Func<int, Node> variable) => Substitute([root], variable)[0];

    /// <summary>The variables that the roots depend on, in ascending order.</summary>
    public static List<int> Variables(params IEnumerable<Node> roots)
    {
        var variables = new List<int>();
        foreach (var node in Order(roots))
        {
            if (node.Operation == Operation.Variable)
            {
                variables.Add(node.Index);
            }
        }

        variables.Sort();
        return variables;
    }

    /// <summary>The conditions that must all hold for this one to.</summary>
    public static List<Node> Conjuncts(Node condition)
    {
        List<Node> parts = [condition];
        for (int i = 0; i < parts.Count; i++)
        {
            while (parts[i].Operation == Operation.And)
            {
                parts.Add(parts[i].B!);
                parts[i] = parts[i].A!;
            }
        }

        return parts;
    }

    public static Node Product(IEnumerable<Node> factors) =>
        factors.Aggregate(Node.One, (product, factor) => Node.Make(Operation.Multiply, product, factor));

    /// <summary>The condition that all of these hold.</summary>
    public static Node All(IEnumerable<Node> conditions) =>
        conditions.Aggregate(Node.One, (all, condition) => Node.Make(Operation.And, all, condition));

    /// <summary>A bound on the total degree in a range of variables; infinite if a root is no polynomial in them.</summary>
    public static double[] Degrees(IReadOnlyList<Node> roots, int first, int count) =>
        Fold<double>(roots, (node, degreeOf) => Degree(node, degreeOf, first, count));

    /// <summary>One step of <see cref="Degrees"/>.</summary>
    public static double Degree(Node node, Func<Node?, double> degreeOf, int first, int count)
    {
        if (node.Operation == Operation.Variable)
        {
            bool isInRange = node.Index >= first && node.Index - first < count;
            return isInRange ? 1 : 0;
        }

        return Degree(node, degreeOf(node.A), degreeOf(node.B), degreeOf(node.C));
    }

    /// <summary>The degree of an operation, from those of its operands.</summary>
    private static double Degree(Node node, double a, double b, double c) => node.Operation switch
    {
        _ when a == 0 && b == 0 && c == 0 => 0,
        Operation.Add or Operation.Subtract or Operation.Negate => Math.Max(a, b),
        Operation.Multiply => a + b,
        Operation.Divide when b == 0 => a,
        Operation.Power when node.Value > 0 && double.IsInteger(node.Value) => node.Value * a,
        _ => double.PositiveInfinity,
    };
}
