using QuadDsl.CodeModel;
using QuadDsl.Language;

namespace QuadDsl.Expressions;

/// <summary>What is known of one expression on a box. Sizes are natural logarithms.</summary>
/// <param name="Values">Its range.</param>
/// <param name="LogSize">A bound on its size.</param>
/// <param name="LogHidden">A bound on the part of it that could hide between the nodes of a rule on the box.</param>
/// <param name="LogSample">Its size at the sample point; −∞ if that is zero, or not known.</param>
/// <param name="Culprit">The exponential that hides most, if anything is hidden.</param>
internal readonly record struct Enclosure(Interval Values, double LogSize, double LogHidden, double LogSample, Steepness? Culprit);

/// <summary>An exponential that varies too much on a box.</summary>
/// <param name="LogVariations">For each variable, the logarithm of a bound on how much the exponent varies along it.</param>
/// <param name="HasPole">Whether the exponent may be unbounded in the box, so that no box around that place will do.</param>
internal sealed record Steepness(double[] LogVariations, bool HasPole)
{
    /// <summary>
    /// Whether one exponential is more to blame than another. In a product each may hide all of it, and then the steeper
    /// is: cutting for the other would never bring the bound down.
    /// </summary>
    public static bool Outranks((double LogHidden, Steepness? Culprit) a, (double LogHidden, Steepness? Culprit) b)
    {
        const double Rounding = 1e-9;
        bool isTie = double.IsFinite(a.LogHidden) && Math.Abs(a.LogHidden - b.LogHidden) <= Rounding * (1 + Math.Abs(a.LogHidden));
        return isTie && a.Culprit is not null && b.Culprit is not null
            ? a.Culprit.LogVariations.Max() > b.Culprit.LogVariations.Max()
            : a.LogHidden > b.LogHidden;
    }
}

/// <summary>
/// Bounds expressions on a box, and the part of each that could hide between the nodes of a rule.
/// </summary>
/// <remarks>
/// In <see cref="ExponentialForm"/>, only an exponential can make a peak or a layer that leaves no trace some way off.
/// One whose exponent varies little on the box is tame: every node sees it. All of any other counts as hidden, and is
/// carried to the result as an error would be. A Gaussian on a background thus hides nothing where it is negligible.
/// Exponents are bounded by the mean value theorem as well as by intervals, which ignore how their terms cancel.
/// One thread at a time may use an instance.
/// </remarks>
internal sealed class BoxEnclosure
{
    // An exponent within so narrow a range is tame whatever its slope, as that of exp(−√x) is near 0.
    private const double NarrowRange = 8;

    // The size taken for what is undefined throughout a box, so that the box is kept and the fault is reported.
    private const double LogUndefined = -WideInterval.NearestToZero;

    // A sample counts only if its running error leaves it a correct digit; and that estimate may be low by this factor.
    private const double SampleTolerance = 0.1;
    private const double ErrorMargin = 16;

    private readonly int[] variables;
    private readonly List<Node> nodes;
    private readonly Tape tape;
    private readonly AccurateTape samples;

    /// <summary>For a step that is an exponential, its number; else −1.</summary>
    private readonly int[] exponentialOf;

    private readonly WideInterval[] ranges;
    private readonly double[] hidden;
    private readonly Steepness?[] culprits;
    private readonly Wide[] sampleValues;
    private readonly Wide[] sampleErrors;

    /// <param name="roots">The expressions.</param>
    /// <param name="variableCount">The number of variables of a box.</param>
    public BoxEnclosure(IReadOnlyList<Node> roots, int variableCount)
    {
        var rewritten = ExponentialForm.Of(roots);
        var exponentials = Graph.Order(rewritten).FindAll(node => node.Operation == Operation.Exp);
        Node[] exponents = [.. exponentials.Select(node => node.A!)];
        variables = [.. Graph.Variables(exponents)];
        var gradients = Array.ConvertAll(variables, variable => Derivative.Of(exponents, variable));

        // Each gradient comes before its exponential, which needs it.
        Node[] slopes = [.. exponentials.SelectMany((_, k) => gradients.Select(gradient => gradient[k]))];
        nodes = Graph.Order(exponentials.SelectMany((node, k) => gradients.Select(gradient => gradient[k]).Append(node)).Concat(rewritten));
        tape = new Tape([.. rewritten, .. slopes], nodes);
        samples = new AccurateTape([.. rewritten, .. exponents]);

        var numbers = exponentials.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        exponentialOf = [.. nodes.Select(node => numbers.GetValueOrDefault(node, -1))];
        ranges = [.. nodes.Select(node => node.IsConstant ? WideInterval.Of(node) : default)];
        hidden = [.. nodes.Select(_ => double.NegativeInfinity)];
        culprits = new Steepness?[nodes.Count];
        sampleValues = new Wide[samples.Count];
        sampleErrors = new Wide[samples.Count];
        Count = roots.Count;
        Slopes = new double[variableCount];
    }

    public int Count { get; }

    /// <summary>Whether anything could hide on any box.</summary>
    public bool HasExponentials => variables.Length > 0;

    /// <summary>After a run, the largest slope of a tame exponent along each variable.</summary>
    public double[] Slopes { get; }

    /// <summary>Encloses each root.</summary>
    /// <param name="box">The box.</param>
    /// <param name="sample">A point in it.</param>
    /// <param name="mostVariation">How much a tame exponent may vary along each variable.</param>
    /// <param name="isSmall">
    /// Whether the box is so small that an exponent with a pole in it is left to the panels that shrink towards that pole.
    /// </param>
    public Enclosure[] Run(Interval[] box, double[] sample, double mostVariation, Func<Steepness, bool>? isSmall = null)
    {
        samples.Refine(sample, static (_, _) => true, sampleValues, sampleErrors);
        Array.Clear(Slopes);
        var steps = tape.Steps;
        for (int i = 0; i < steps.Length; i++)
        {
            var node = nodes[i];
            if (node.Operation == Operation.Variable)
            {
                ranges[i] = new WideInterval(box[node.Index]);
            }
            else if (exponentialOf[i] >= 0)
            {
                EncloseExponential(i, box, sample, mostVariation, isSmall);
            }
            else if (!node.IsConstant)
            {
                ref readonly var step = ref steps[i];
                ranges[i] = WideInterval.Apply(
                    node,
                    ranges[step.A],
                    node.B is null ? default : ranges[step.B],
                    node.C is null ? default : ranges[step.C]);
                Inherit(i);
            }
        }

        var result = new Enclosure[Count];
        bool isSaturated = sampleValues.Skip(Count).Any(exponent => exponent.Value > Wide.LargestLogarithm);
        for (int root = 0; root < Count; root++)
        {
            int slot = tape.SlotOf(root);
            bool isSampled = !isSaturated
                && sampleValues[root].IsFinite
                && sampleErrors[root].IsWithin(SampleTolerance, sampleValues[root]);
            result[root] = new Enclosure(
                ranges[slot].Values,
                ranges[slot].Values.IsEmpty ? LogUndefined : ranges[slot].LogHigh,
                hidden[slot],
                isSampled ? sampleValues[root].LogSize : double.NegativeInfinity,
                culprits[slot]);
        }

        return result;
    }

    private void EncloseExponential(int slot, Interval[] box, double[] sample, double mostVariation, Func<Steepness, bool>? isSmall)
    {
        int number = exponentialOf[slot];
        var exponent = ranges[tape.Steps[slot].A];
        double error = ErrorMargin * sampleErrors[Count + number].Value;
        double atSample = sampleValues[Count + number].Value;
        Interval meanValue = atSample;
        double steepest = 0;
        for (int k = 0; k < variables.Length; k++)
        {
            var slope = Slope(number, k).Values;
            var side = box[variables[k]];
            meanValue += slope * (side - sample[variables[k]]);
            steepest = Math.Max(steepest, side.Width == 0 ? 0 : slope.LargestSize * side.Width);
        }

        // On a wide box the terms of that form are huge, and cancel at its near end.
        error += ErrorMargin * RoundingTape.Unit * (Math.Abs(atSample) + (variables.Length * steepest));
        meanValue += new Interval(-error, error);
        var values = exponent.Values;
        if (!values.IsBroken && double.IsFinite(meanValue.Low + meanValue.High) && !values.Meet(meanValue).IsEmpty)
        {
            values = values.Meet(meanValue);
        }

        ranges[slot] = values.IsEmpty ? new WideInterval(values) : WideInterval.Exp(values, exponent.HasPole);
        Inherit(slot);
        if (steepest <= mostVariation)
        {
            for (int k = 0; k < variables.Length; k++)
            {
                Slopes[variables[k]] = Math.Max(Slopes[variables[k]], Slope(number, k).Values.LargestSize);
            }
        }
        else if (values.Width > Math.Min(NarrowRange, mostVariation) || double.IsInfinity(values.Low))
        {
            var steepness = Measure(number, box, exponent.HasPole);
            if (!steepness.HasPole || isSmall?.Invoke(steepness) != true)
            {
                hidden[slot] = ranges[slot].LogHigh;
                culprits[slot] = steepness;
            }
        }
    }

    private ref WideInterval Slope(int exponential, int variable) =>
        ref ranges[tape.SlotOf(Count + (exponential * variables.Length) + variable)];

    private Steepness Measure(int exponential, Interval[] box, bool hasPole)
    {
        var variations = new double[box.Length];
        Array.Fill(variations, double.NegativeInfinity);
        for (int k = 0; k < variables.Length; k++)
        {
            double width = box[variables[k]].Width;
            double slope = double.MinNumber(Slope(exponential, k).LogHigh, double.MaxValue);
            variations[variables[k]] = width == 0 ? double.NegativeInfinity : slope + Math.Log(width);
        }

        return new Steepness(variations, hasPole);
    }

    /// <summary>Carries the operands' hidden parts to a result, by a bound on its slope in each.</summary>
    private void Inherit(int slot)
    {
        var node = nodes[slot];
        ref readonly var step = ref tape.Steps[slot];
        hidden[slot] = double.NegativeInfinity;
        culprits[slot] = null;
        if (node.Operation == Operation.Select)
        {
            var condition = ranges[step.A].Values;
            Take(slot, step.B, condition.High == 0 ? double.NegativeInfinity : 0);
            Take(slot, step.C, condition.Low == 1 ? double.NegativeInfinity : 0);
            return;
        }

        // Where a jump lies is for the root finder, which steps over none.
        if (node.IsStep || (culprits[step.A] is null && (node.B is null || culprits[step.B] is null)))
        {
            return;
        }

        var (byFirst, bySecond) = LogSlopes(node, ranges[step.A], ranges[step.B], ranges[slot]);
        Take(slot, step.A, byFirst);
        if (node.B is not null)
        {
            Take(slot, step.B, bySecond);
        }
    }

    private static (double First, double Second) LogSlopes(Node node, in WideInterval a, in WideInterval b, in WideInterval result)
    {
        switch (node.Operation)
        {
            case Operation.Multiply:
                return (b.LogHigh, a.LogHigh);
            case Operation.Divide:
                return (-b.LogLow, result.LogHigh - b.LogLow);
            case Operation.Sqrt or Operation.Power:
                double power = node.Operation == Operation.Sqrt ? 0.5 : node.Value;
                return (Math.Log(Math.Abs(power)) + Math.Max((power - 1) * a.LogLow, (power - 1) * a.LogHigh), 0);
            case Operation.Exp:
                return (result.LogHigh, 0);
            case Operation.Log:
                return (-a.LogLow, 0);
            case Operation.Special when node.Function!.Kind == Special.Log1p && a.Values.Low >= 0:
                return (-Math.Max(0, a.LogLow), 0);
            case Operation.Special or Operation.Atan2:
                // These vary no faster than a power of their argument.
                return (Math.Max(0, result.LogHigh - a.LogLow), Math.Max(0, -b.LogLow));
            default:
                return (0, 0);
        }
    }

    /// <summary>No more can hide than the result holds.</summary>
    private void Take(int slot, int operand, double logSlope)
    {
        if (culprits[operand] is null || double.IsNegativeInfinity(logSlope))
        {
            return;
        }

        double carried = double.MinNumber(hidden[operand] + logSlope, ranges[slot].LogHigh);
        if (Steepness.Outranks((carried, culprits[operand]), (hidden[slot], culprits[slot])))
        {
            hidden[slot] = carried;
            culprits[slot] = culprits[operand];
        }
    }
}
