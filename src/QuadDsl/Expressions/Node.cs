using QuadDsl.CodeModel;
using QuadDsl.Kernels;
using QuadDsl.Language;

namespace QuadDsl.Expressions;

/// <summary>An immutable vertex of an expression graph. Nodes of the same structure are equal.</summary>
internal sealed class Node : IEquatable<Node>, ITerm
{
    public static readonly Node Zero = Constant(0);
    public static readonly Node One = Constant(1);

    // Any two different seeds make the digests independent.
    private const ulong DigestSeed = 1;
    private const ulong CheckSeed = 2;

    // 2⁶⁴ over the golden ratio. It is odd, so multiplying by it loses no bit of the state.
    private const ulong Multiplier = 0x9E3779B97F4A7C15;

    // An arbitrary offset, without which a state and an input of 0 would be scrambled to 0 again.
    private const ulong Offset = 0x632BE59BD9B4E019;

    // Two independent 64-bit digests stand for the structure, so comparing never walks the graph,
    // which a long recurrence makes thousands of levels deep.
    private readonly ulong digest;
    private readonly ulong check;

    private Node(Operation operation, Node? a, Node? b, Node? c, double value, int index, Node? definition = null)
    {
        Operation = operation;
        Definition = definition;
        A = a;
        B = b;
        C = c;
        Value = value;
        Index = index;

        ulong head = ((ulong)operation << 32) | (uint)index;
        ulong bits = BitConverter.DoubleToUInt64Bits(value);
        digest = Mix(DigestSeed, head, bits, (a ?? definition)?.digest ?? 0, b?.digest ?? 0, c?.digest ?? 0);
        check = Mix(CheckSeed, c?.check ?? 0, b?.check ?? 0, (a ?? definition)?.check ?? 0, bits, head);

        bool isVariable = operation == Operation.Variable;
        First = isVariable ? index : int.MaxValue;
        Last = isVariable ? index : -1;
        foreach (var operand in (ReadOnlySpan<Node?>)[a, b, c])
        {
            if (operand is not null)
            {
                First = Math.Min(First, operand.First);
                Last = Math.Max(Last, operand.Last);
            }
        }
    }

    public Operation Operation { get; }

    /// <summary>The first operand; null for a constant or a variable.</summary>
    public Node? A { get; }

    /// <summary>The second operand, if there is one.</summary>
    public Node? B { get; }

    /// <summary>The third operand, which only a selection has.</summary>
    public Node? C { get; }

    /// <summary>A constant's value, a power's exponent, or a special function's order.</summary>
    public double Value { get; }

    /// <summary>A variable's position in the point, or a special function's member of <see cref="Special"/>.</summary>
    public int Index { get; }

    /// <summary>The special function that this applies, if it does.</summary>
    public SpecialFunction? Function => Operation == Operation.Special ? FunctionTable.Of((Special)Index) : null;

    /// <summary>The lowest variable that this depends on; above every variable for a constant.</summary>
    public int First { get; }

    /// <summary>The highest variable that this depends on; −1 for a constant.</summary>
    public int Last { get; }

    public bool IsConstant => Operation == Operation.Constant;

    /// <summary>
    /// For a constant that had to be rounded, the operation on constants that it stands for: see
    /// <see cref="Constants"/>.
    /// </summary>
    public Node? Definition { get; }

    /// <summary>A bound on the rounding error of such a constant.</summary>
    public double Uncertainty { get; private init; }

    /// <summary>Whether this is a constant that was not rounded.</summary>
    public bool IsExact => IsConstant && Definition is null && double.IsFinite(Value);

    /// <summary>Whether the operation is constant between its jumps, as a condition is.</summary>
    public bool IsStep => Operation is Operation.Floor or Operation.Sign or Operation.Less or Operation.LessOrEqual or Operation.Equal
        or Operation.And or Operation.Or or Operation.Not;

    public Symbol Symbol => new(this);

    ITerm ITerm.Pi => Constant(Math.PI);

    public static Node Constant(double value) => new(Operation.Constant, null, null, null, value, 0);

    /// <summary>A constant that stands for an operation on constants.</summary>
    public static Node Rounded(double value, double uncertainty, Node definition) =>
        new(Operation.Constant, null, null, null, value, 0, definition) { Uncertainty = uncertainty };

    public static Node Variable(int index) => new(Operation.Variable, null, null, null, 0, index);

    /// <summary>Builds a node, folding constants and dropping identities.</summary>
    public static Node Make(Operation operation, Node a, Node? b = null, Node? c = null, double value = 0, int index = 0)
    {
        if (a.IsConstant && (b is null || b.IsConstant) && (c is null || c.IsConstant))
        {
            return Constants.Fold(new Node(operation, a, b, c, value, index));
        }

        return operation switch
        {
            Operation.Add when a.Is(0) => b!,
            Operation.Add or Operation.Subtract when b!.Is(0) => a,
            Operation.Multiply when a.Is(1) => b!,
            Operation.Multiply or Operation.Divide when b!.Is(1) => a,
            Operation.Multiply when a.Equals(b) => Make(Operation.Power, a, value: 2),
            Operation.Power when value == 1 => a,
            Operation.Power when value == 0 => One,

            // A constant condition must not reach the vector types, whose conditions are bit masks.
            Operation.And or Operation.Or when a.IsConstant => WithConstantCondition(operation, a, b!),
            Operation.And or Operation.Or when b!.IsConstant => WithConstantCondition(operation, b, a),
            Operation.Select when a.IsConstant => a.Is(0) ? c! : b!,
            _ => new Node(operation, a, b, c, value, index),
        };
    }

    /// <summary>Performs one operation in any arithmetic. Operands that it does not have are ignored.</summary>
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

    /// <summary>This node's operation on other operands.</summary>
    public Node With(Node a, Node? b, Node? c) => Make(Operation, a, b, c, Value, Index);

    /// <summary>Whether this is a constant with a value. One that has only overflowed is not infinity.</summary>
    public bool Is(double value) => IsConstant && Value == value && (Definition is null || double.IsFinite(value));

    public bool Equals(Node? other) => other is not null && digest == other.digest && check == other.check;

    public override bool Equals(object? obj) => Equals(obj as Node);

    public override int GetHashCode() => (int)digest;

    ITerm ITerm.Number(int value) => Constant(value);

    ITerm ITerm.Apply(Operation operation, ITerm? second, ITerm? third) => operation is Operation.Power or Operation.Raise
        ? Symbol.Pow(Symbol, ((Node)second!).Symbol).Node
        : Make(operation, this, (Node?)second, (Node?)third);

    ITerm ITerm.Apply(Special kind, ITerm? order) => Symbol.Apply(kind, Symbol, ((Node?)order)?.Value ?? 0).Node;

    /// <summary>False decides an "and", and true an "or". Otherwise the other condition does.</summary>
    private static Node WithConstantCondition(Operation operation, Node constant, Node other)
    {
        bool holds = !constant.Is(0);
        bool decides = operation == Operation.And ? !holds : holds;
        return decides ? constant : other;
    }

    private static ulong Mix(ulong state, params ReadOnlySpan<ulong> inputs)
    {
        foreach (ulong input in inputs)
        {
            state = Bits.Scramble((state * Multiplier) + input + Offset);
        }

        return state;
    }
}
