using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Expressions;

/// <summary>An immutable vertex of an expression graph. Nodes of the same structure are equal.</summary>
internal sealed class Node : IEquatable<Node>
{
    public static readonly Node Zero = Constant(0);
    public static readonly Node One = Constant(1);

    // Two independent 64-bit digests stand for the structure, so comparing never walks the graph,
    // which a long recurrence makes thousands of levels deep.
    private readonly ulong digest;
    private readonly ulong check;

    private Node(Operation operation, Node? a, Node? b, Node? c, double value, int index)
    {
        (Operation, A, B, C, Value, Index) = (operation, a, b, c, value, index);
        ulong own = ((ulong)operation << 32) | (uint)index, bits = BitConverter.DoubleToUInt64Bits(value);
        digest = Mix(Mix(Mix(Mix(Mix(1, own), bits), a?.digest ?? 0), b?.digest ?? 0), c?.digest ?? 0);
        check = Mix(Mix(Mix(Mix(Mix(2, c?.check ?? 0), b?.check ?? 0), a?.check ?? 0), bits), own);
        (First, Last) = operation == Operation.Variable ? (index, index) : (int.MaxValue, -1);
        foreach (var child in (ReadOnlySpan<Node?>)[a, b, c])
        {
            if (child is not null)
            {
                (First, Last) = (Math.Min(First, child.First), Math.Max(Last, child.Last));
            }
        }
    }

    public Operation Operation { get; }

    public Node? A { get; }

    public Node? B { get; }

    public Node? C { get; }

    public double Value { get; }

    public int Index { get; }

    /// <summary>The lowest variable that this depends on.</summary>
    public int First { get; }

    /// <summary>The highest variable that this depends on; −1 for a constant.</summary>
    public int Last { get; }

    public bool IsConstant => Operation == Operation.Constant;

    public Symbol Symbol => new(this);

    public static Node Constant(double value) => new(Operation.Constant, null, null, null, value, 0);

    public static Node Variable(int index) => new(Operation.Variable, null, null, null, 0, index);

    /// <summary>Builds a node, folding constants and dropping identities.</summary>
    public static Node Make(Operation operation, Node a, Node? b = null, Node? c = null, double value = 0, int index = 0)
    {
        if (a.IsConstant && b?.IsConstant != false && c?.IsConstant != false)
        {
            return Constant(Apply<Scalar>(operation, a.Value, b?.Value ?? 0, c?.Value ?? 0, value, index).Value);
        }

        return operation switch
        {
            Operation.Add when a.Is(0) => b!,
            Operation.Add or Operation.Subtract when b!.Is(0) => a,
            Operation.Multiply when a.Is(1) => b!,
            Operation.Multiply or Operation.Divide when b!.Is(1) => a,

            // A constant condition must not reach the vector types, whose conditions are bit masks.
            Operation.And or Operation.Or when a.IsConstant => a.Is(0) == (operation == Operation.And) ? a : b!,
            Operation.And or Operation.Or when b!.IsConstant => b.Is(0) == (operation == Operation.And) ? b : a,
            Operation.Multiply when a.Equals(b) => Make(Operation.Power, a, value: 2),
            Operation.Power when value == 1 => a,
            Operation.Power when value == 0 => One,
            Operation.Select when a.IsConstant => a.Is(0) ? c! : b!,
            _ => new Node(operation, a, b, c, value, index),
        };
    }

    /// <summary>Performs one operation in any arithmetic.</summary>
    public static T Apply<T>(Operation operation, T a, T b, T c, double value, int index)
        where T : struct, ILanes<T> => operation switch
        {
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => a * b,
            Operation.Divide => a / b,
            Operation.Negate => -a,
            Operation.Abs => T.Abs(a),
            Operation.Sqrt => T.Sqrt(a),
            Operation.Exp => T.Exp(a),
            Operation.Log => T.Log(a),
            Operation.Sin => T.Sin(a),
            Operation.Cos => T.Cos(a),
            Operation.Floor => T.Floor(a),
            Operation.Sign => T.Sign(a),
            Operation.Power => T.Pow(a, value),
            Operation.Raise => T.Pow(a, b),
            Operation.Atan2 => T.Atan2(a, b),
            Operation.Special => T.Apply((Special)index, a, value),
            Operation.Min => T.Min(a, b),
            Operation.Max => T.Max(a, b),
            Operation.Less => T.Less(a, b),
            Operation.LessOrEqual => T.LessOrEqual(a, b),
            Operation.Equal => T.Equal(a, b),
            Operation.And => T.And(a, b),
            Operation.Or => T.Or(a, b),
            Operation.Not => T.Not(a),
            Operation.Select => T.Select(a, b, c),
            _ => value,
        };

    public bool Is(double value) => IsConstant && Value == value;

    public bool Equals(Node? other) => other is not null && digest == other.digest && check == other.check;

    public override bool Equals(object? obj) => Equals(obj as Node);

    public override int GetHashCode() => (int)digest;

    private static ulong Mix(ulong state, ulong input) => Bits.Scramble((state * 0x9E3779B97F4A7C15) + input + 0x632BE59BD9B4E019);
}
