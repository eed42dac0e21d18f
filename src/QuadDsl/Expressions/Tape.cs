using System.Runtime.InteropServices;
using QuadDsl.CodeModel;
using QuadDsl.Kernels;
using QuadDsl.Language;

namespace QuadDsl.Expressions;

/// <summary>
/// An expression graph laid out for evaluation in any arithmetic. It serves set-up, which needs
/// intervals, running errors and more digits; sampling and pruning run generated code instead.
/// </summary>
internal sealed class Tape
{
    // Most tapes are shorter than this, so a thread's buffer is seldom replaced.
    private const int FewestSlots = 64;

    /// <summary>One step for each distinct node, operands first. Step i writes slot i.</summary>
    private readonly Step[] steps;

    /// <summary>The slot of each root.</summary>
    private readonly int[] outputs;

    public Tape(params IReadOnlyList<Node> roots)
        : this(roots, Graph.Order(roots))
    {
    }

    /// <param name="roots">The expressions.</param>
    /// <param name="order">Every node under them, operands first. Step i computes node i.</param>
    public Tape(IReadOnlyList<Node> roots, List<Node> order)
    {
        var slots = new Dictionary<Node, int>(order.Count);
        steps = new Step[order.Count];
        for (int i = 0; i < steps.Length; i++)
        {
            var node = order[i];
            steps[i] = new Step(node.Operation, Slot(node.A), Slot(node.B), Slot(node.C), node.Index, node.Value);
            slots[node] = i;
        }

        outputs = new int[roots.Count];
        for (int i = 0; i < outputs.Length; i++)
        {
            outputs[i] = slots[roots[i]];
        }

        // A missing operand is never used, so any slot serves for it.
        int Slot(Node? node) => node is null ? 0 : slots[node];
    }

    /// <summary>The number of roots.</summary>
    public int Count => outputs.Length;

    /// <summary>The steps, for an evaluation that carries more than one value along.</summary>
    public ReadOnlySpan<Step> Steps => steps;

    public int SlotOf(int root) => outputs[root];

    /// <summary>Evaluates the roots. The result is valid until this thread next runs a tape in the same arithmetic.</summary>
    public Results<T> Run<T>(scoped ReadOnlySpan<T> variables)
        where T : struct, ILanes<T>
    {
        var slots = Slots<T>.Shared;
        if (slots is null || slots.Length < steps.Length)
        {
            slots = new T[Math.Max(FewestSlots, steps.Length)];
            Slots<T>.Shared = slots;
        }

        for (int i = 0; i < steps.Length; i++)
        {
            ref readonly var step = ref steps[i];
            slots[i] = step.Operation == Operation.Variable
                ? variables[step.Index]
                : Node.Apply(step.Operation, slots[step.A], slots[step.B], slots[step.C], step.Value, step.Index);
        }

        return new Results<T>(slots.AsSpan(0, steps.Length), outputs);
    }

    /// <summary>Evaluates the roots at one point, in doubles.</summary>
    public Results<Scalar> At(ReadOnlySpan<double> point) => Run(MemoryMarshal.Cast<double, Scalar>(point));

    /// <summary>The value of each root, in an array that the caller may keep.</summary>
    public double[] Values(ReadOnlySpan<double> point)
    {
        var results = At(point);
        var values = new double[Count];
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = results[k].Value;
        }

        return values;
    }

    /// <summary>The values of a run, by root.</summary>
    internal readonly ref struct Results<T>(ReadOnlySpan<T> slots, int[] outputs)
    {
        private readonly ReadOnlySpan<T> values = slots;

        public T this[int root] => values[outputs[root]];
    }

    /// <summary>A <see cref="Node"/> with the slots of its operands in their place.</summary>
    internal readonly struct Step(Operation operation, int a, int b, int c, int index, double value)
    {
        public readonly Operation Operation = operation;
        public readonly int A = a;
        public readonly int B = b;
        public readonly int C = c;
        public readonly int Index = index;
        public readonly double Value = value;
    }

    /// <summary>A buffer for each thread and arithmetic, so that a run allocates nothing.</summary>
    private static class Slots<T>
    {
        [ThreadStatic]
        public static T[]? Shared;
    }
}
