using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Language;

namespace QuadDsl.CodeModel;

/// <summary>
/// A number that records what is done to it. Running a formula on symbols gives its expression
/// graph, with parameters known and loops unrolled.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[SuppressMessage("Performance", "CA1815", Justification = "Generated code never compares symbols.")]
public readonly struct Symbol : ILanes<Symbol>, ITracing
{
    private readonly Node? node;

    internal Symbol(Node node) => this.node = node;

    /// <summary>The expression. Like the default of any number, the default symbol is 0.</summary>
    internal Node Node => node ?? Node.Zero;

    /// <inheritdoc/>
    public static implicit operator Symbol(double value) => Node.Constant(value).Symbol;

    /// <inheritdoc/>
    public static Symbol operator +(Symbol a, Symbol b) => Make(Operation.Add, a, b);

    /// <inheritdoc/>
    public static Symbol operator -(Symbol a, Symbol b) => Make(Operation.Subtract, a, b);

    /// <inheritdoc/>
    public static Symbol operator *(Symbol a, Symbol b) => Make(Operation.Multiply, a, b);

    /// <inheritdoc/>
    public static Symbol operator /(Symbol a, Symbol b) => Make(Operation.Divide, a, b);

    /// <inheritdoc/>
    public static Symbol operator -(Symbol a) => Make(Operation.Negate, a);

    /// <inheritdoc/>
    public static Symbol MultiplyAdd(Symbol a, Symbol b, Symbol c) => (a * b) + c;

    /// <inheritdoc/>
    public static Symbol Abs(Symbol x) => Make(Operation.Abs, x);

    /// <inheritdoc/>
    public static Symbol Sqrt(Symbol x) => Make(Operation.Sqrt, x);

    /// <inheritdoc/>
    public static Symbol Exp(Symbol x) => Make(Operation.Exp, x);

    /// <inheritdoc/>
    public static Symbol Log(Symbol x) => Make(Operation.Log, x);

    /// <inheritdoc/>
    public static Symbol Sin(Symbol x) => Make(Operation.Sin, x);

    /// <inheritdoc/>
    public static Symbol Cos(Symbol x) => Make(Operation.Cos, x);

    /// <inheritdoc/>
    public static Symbol Floor(Symbol x) => Make(Operation.Floor, x);

    /// <inheritdoc/>
    public static Symbol Sign(Symbol x) => Make(Operation.Sign, x);

    /// <inheritdoc/>
    public static Symbol Pow(Symbol x, double exponent) => Node.Make(Operation.Power, x.Node, value: exponent).Symbol;

    /// <inheritdoc/>
    public static Symbol Pow(Symbol x, Symbol exponent) =>
        exponent.Node.IsConstant ? Pow(x, exponent.Node.Value) : Make(Operation.Raise, x, exponent);

    /// <inheritdoc/>
    public static Symbol Atan2(Symbol y, Symbol x) => Make(Operation.Atan2, y, x);

    /// <inheritdoc/>
    public static Symbol Apply(Special kind, Symbol x, double order = 0) =>
        Node.Make(Operation.Special, x.Node, value: order, index: (int)kind).Symbol;

    /// <inheritdoc/>
    public static Symbol Min(Symbol a, Symbol b) => Make(Operation.Min, a, b);

    /// <inheritdoc/>
    public static Symbol Max(Symbol a, Symbol b) => Make(Operation.Max, a, b);

    /// <inheritdoc/>
    public static Symbol Less(Symbol a, Symbol b) => Make(Operation.Less, a, b);

    /// <inheritdoc/>
    public static Symbol LessOrEqual(Symbol a, Symbol b) => Make(Operation.LessOrEqual, a, b);

    /// <inheritdoc/>
    public static Symbol Equal(Symbol a, Symbol b) => Make(Operation.Equal, a, b);

    /// <inheritdoc/>
    public static Symbol And(Symbol a, Symbol b) => Make(Operation.And, a, b);

    /// <inheritdoc/>
    public static Symbol Or(Symbol a, Symbol b) => Make(Operation.Or, a, b);

    /// <inheritdoc/>
    public static Symbol Not(Symbol a) => Make(Operation.Not, a);

    /// <inheritdoc/>
    public static Symbol Select(Symbol condition, Symbol a, Symbol b) => Node.Make(Operation.Select, condition.Node, a.Node, b.Node).Symbol;

    private static Symbol Make(Operation operation, Symbol a) => Node.Make(operation, a.Node).Symbol;

    private static Symbol Make(Operation operation, Symbol a, Symbol b) => Node.Make(operation, a.Node, b.Node).Symbol;
}
