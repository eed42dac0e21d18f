using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>An expression or an integrand has no finite value at a node.</summary>
/// <param name="error">What to tell the user, unless the integrator finds that it only went too near a singular point.</param>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1064", Justification = "Never leaves the integrator.")]
internal sealed class NotFiniteException(Exception error) : Exception
{
    public Exception Error => error;
}

/// <summary>Evaluates the measure and some expressions at nodes given in a chart's variables.</summary>
internal sealed class PatchEvaluator
{
    private const double FaintDensity = 1e-200;

    private readonly Chart chart;
    private readonly IReadOnlyList<Named> outputs;

    /// <summary>The coordinates, the condition, the laws' density, the user's densities, the outputs.</summary>
    private readonly Tape tape;

    /// <summary>Whether there is a sigmoid, whose distance from ±1 may be all that matters.</summary>
    private readonly bool saturates;

    public PatchEvaluator(Chart chart, IReadOnlyList<Named> outputs)
    {
        (this.chart, this.outputs) = (chart, outputs);
        Expressions = chart.Pull([chart.Condition, .. chart.Densities.Concat(outputs).Select(named => named.Node)]);
        saturates = chart.Axes.Length is 1 or 2 && Graph.Order(Expressions).Exists(node => node.Function?.SaturationLevel is not null);
        tape = new([.. chart.Coordinates, Symbol.Select(Expressions[0].Symbol, 1, 0).Node, Graph.Product(chart.Axes.Select(axis => axis.Density)), .. Expressions.AsSpan(1)]);
    }

    /// <summary>The condition and then the user's other expressions, in the chart's variables.</summary>
    public Node[] Expressions { get; }

    /// <summary>The expression that last lost a node.</summary>
    public string? Overflowed { get; private set; }

    /// <summary>Evaluates at the nodes anchors + offsets.</summary>
    /// <param name="anchors">A value for each of the chart's variables.</param>
    /// <param name="offsets">A row for each variable, a column for each node.</param>
    /// <param name="weights">The nodes' weights, before the densities.</param>
    /// <param name="precise">Whether adding an offset to its anchor would lose digits that matter.</param>
    /// <param name="blind">The uncertainty of the last anchor: a node within it may land on a pole, and is then left out.</param>
    public Patch Evaluate(double[] anchors, Matrix offsets, ReadOnlySpan<double> weights, bool precise, double blind = 0)
    {
        int dimension = chart.Coordinates.Length;
        var patch = new Patch(dimension, outputs.Count, weights.Length);
        var results = new Matrix(tape.Count, patch.Count);
        if (precise || saturates)
        {
            EvaluatePrecisely(anchors, offsets, results, patch);
        }
        else
        {
            Tiles.ForEach(patch.Count, new Work(tape, anchors, offsets, results));
        }

        for (int i = 0; i < dimension; i++)
        {
            Span<double> offset = results.Row(i), coordinate = patch.Coordinate(i), remainder = patch.Remainder(i);
            for (int m = 0; m < offset.Length; m++)
            {
                coordinate[m] = chart.Origin[i] + offset[m];
                remainder[m] += chart.Origin[i] - coordinate[m] + offset[m];
            }
        }

        for (int m = 0; m < patch.Count; m++)
        {
            if (results[dimension, m] != 0 && weights[m] > 0 && Admit(results, patch, m, weights[m]) is { } fault && !(Math.Abs(offsets[anchors.Length - 1, m]) < blind))
            {
                patch.States[m] = Overflows(anchors, offsets, m) ? NodeState.Lost : throw NotFinite(fault, patch.Point(m));
                Overflowed = fault.Text;
            }
        }

        return patch;
    }

    /// <summary>As <see cref="Evaluate"/>, for a rule that cannot step back from a value that is not finite.</summary>
    public Patch EvaluateOrThrow(double[] anchors, Matrix offsets, ReadOnlySpan<double> weights, bool precise)
    {
        try
        {
            return Evaluate(anchors, offsets, weights, precise);
        }
        catch (NotFiniteException fault)
        {
            throw fault.Error;
        }
    }

    private NotFiniteException NotFinite((string Text, double Value) fault, double[] point) => new(new InvalidProblemException(double.IsNaN(fault.Value)
        ? $"{fault.Text} is undefined at {Text.Point(chart.Names, point)}, which lies in the domain."
        : $"{fault.Text} is not finite at {Text.Point(chart.Names, point)}: it has a pole there, or overflows."));

    /// <summary>Gives a node its weight and values, or returns the expression that is not finite there.</summary>
    private (string Text, double Value)? Admit(Matrix results, Patch patch, int m, double weight)
    {
        int row = patch.Dimension + 1;
        double density = results[row++, m];
        if (!double.IsFinite(density))
        {
            return ($"The density of {chart.Axes[^1].Text}", density);
        }

        for (int k = 0; k < chart.Densities.Count && density != 0; k++)
        {
            double value = results[row + k, m];
            if (value < 0)
            {
                throw new NotFiniteException(new InvalidProblemException(
                    $"The density {chart.Densities[k].Text} is negative at {Text.Point(chart.Names, patch.Point(m))} (it is {Text.Of(value)})."));
            }

            if (!double.IsFinite(density *= value))
            {
                return ($"The density {chart.Densities[k].Text}", value);
            }
        }

        // A subnormal density has lost its digits.
        if (!(density >= 1e-305))
        {
            return null;
        }

        row += chart.Densities.Count;
        for (int k = 0; k < outputs.Count; k++)
        {
            if (!double.IsFinite(results[row + k, m]))
            {
                return (outputs[k].Text, results[row + k, m]);
            }
        }

        for (int k = 0; k < outputs.Count; k++)
        {
            patch.Table[(2 * patch.Dimension) + k, m] = results[row + k, m];
        }

        (patch.Weights[m], patch.States[m]) = (weight * density, density < FaintDensity ? NodeState.Faint : NodeState.Live);
        return null;
    }

    /// <summary>Whether a step such as exp(x) overflows at a node on an unbounded axis, where the integrand may well have died away.</summary>
    private bool Overflows(double[] anchors, Matrix offsets, int m)
    {
        foreach (var value in chart.Axes.Any(axis => axis.IsUnbounded) ? tape.At([.. anchors.Select((anchor, i) => anchor + offsets[i, m])]).Intermediates : [])
        {
            if (double.IsInfinity(value.Value))
            {
                return true;
            }
        }

        return false;
    }

    private void EvaluatePrecisely(double[] anchors, Matrix offsets, Matrix results, Patch patch)
    {
        var point = new Anchored[anchors.Length];
        for (int m = 0; m < patch.Count; m++)
        {
            for (int i = 0; i < point.Length; i++)
            {
                point[i] = Anchored.At(anchors[i], offsets[i, m]);
            }

            var values = tape.Run<Anchored>(point);
            for (int k = 0; k < tape.Count; k++)
            {
                results[k, m] = values[k].Value;
            }

            for (int i = 0; i < patch.Dimension; i++)
            {
                patch.Remainder(i)[m] = values[i].Remainder;
            }
        }
    }

    private readonly struct Work(Tape tape, double[] anchors, Matrix offsets, Matrix results) : ITileWork
    {
        public void Run<T>(int start, int count)
            where T : struct, ILanes<T>
        {
            Rows<T> inputs = offsets.View<T>(start, count), outputs = results.View<T>(start, count);
            var point = Scratch<T>.ForThread(1, anchors.Length).Take(1)[0];
            for (int c = 0; c < inputs.Columns; c++)
            {
                for (int i = 0; i < point.Length; i++)
                {
                    point[i] = anchors[i] + inputs[i][c];
                }

                var values = tape.Run<T>(point);
                for (int k = 0; k < tape.Count; k++)
                {
                    outputs[k][c] = values[k];
                }
            }
        }
    }
}
