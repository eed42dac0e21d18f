using System.Runtime.InteropServices;
using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Expressions;

/// <summary>
/// An expression graph laid out for evaluation in any arithmetic. It serves set-up, which needs
/// intervals and offsets from singular points; sampling and pruning run generated code instead.
/// </summary>
internal sealed class Tape
{
    private readonly Step[] steps;
    private readonly int[] outputs;

    public Tape(params IReadOnlyList<Node> roots)
    {
        var order = Graph.Order(roots);
        var slots = new Dictionary<Node, int>(order.Count);
        steps = new Step[order.Count];
        for (int i = 0; i < steps.Length; i++)
        {
            var node = order[i];
            steps[i] = new(node.Operation, Slot(node.A), Slot(node.B), Slot(node.C), node.Index, node.Value);
            slots[node] = i;
        }

        outputs = new int[roots.Count];
        for (int i = 0; i < outputs.Length; i++)
        {
            outputs[i] = slots[roots[i]];
        }

        int Slot(Node? node) => node is null ? 0 : slots[node];
    }

    public int Count => outputs.Length;

    /// <summary>Evaluates the roots. The result is valid until this thread next runs a tape in the same arithmetic.</summary>
    public Results<T> Run<T>(scoped ReadOnlySpan<T> variables)
        where T : struct, ILanes<T>
    {
        var slots = Slots<T>.Shared;
        if (slots is null || slots.Length < steps.Length)
        {
            Slots<T>.Shared = slots = new T[Math.Max(64, steps.Length)];
        }

        for (int i = 0; i < steps.Length; i++)
        {
            ref readonly var step = ref steps[i];
            slots[i] = step.Operation == Operation.Variable
                ? variables[step.Index]
                : Node.Apply(step.Operation, slots[step.A], slots[step.B], slots[step.C], step.Value, step.Index);
        }

        return new(slots.AsSpan(0, steps.Length), outputs);
    }

    public Results<Scalar> At(ReadOnlySpan<double> point) => Run(MemoryMarshal.Cast<double, Scalar>(point));

    public double[] Values(ReadOnlySpan<double> point) => Values(At(point), static value => value.Value);

    public double[] Values(Anchored[] point) => Values(Run<Anchored>(point), static value => value.Value);

    private double[] Values<T>(Results<T> results, Func<T, double> number)
    {
        var values = new double[Count];
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = number(results[k]);
        }

        return values;
    }

    /// <summary>The values of a run, by root.</summary>
    internal readonly ref struct Results<T>(ReadOnlySpan<T> slots, int[] outputs)
    {
        /// <summary>Every value computed on the way.</summary>
        public ReadOnlySpan<T> Intermediates { get; } = slots;

        public T this[int root] => Intermediates[outputs[root]];
    }

    private readonly struct Step(Operation operation, int a, int b, int c, int index, double value)
    {
        public readonly Operation Operation = operation;
        public readonly int A = a, B = b, C = c, Index = index;
        public readonly double Value = value;
    }

    private static class Slots<T>
    {
        [ThreadStatic]
        public static T[]? Shared;
    }
}
