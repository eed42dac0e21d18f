using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>What enclosures show of an integrand on one box of a chart.</summary>
/// <param name="LogVolume">The logarithm of the box's volume.</param>
/// <param name="IsSampleInside">Whether the sample point lies in the domain.</param>
/// <param name="Density">The whole density.</param>
/// <param name="Outputs">Each output.</param>
/// <param name="Coordinates">The range of each of the user's variables, less the chart's origin.</param>
/// <param name="Sample">Those variables at the sample point.</param>
/// <param name="Slopes">For each of the chart's variables, the largest slope of an exponent that is tame.</param>
internal sealed record BoxBounds(
    double LogVolume, bool IsSampleInside, Enclosure Density, Enclosure[] Outputs, Interval[] Coordinates, double[] Sample, double[] Slopes)
{
    /// <summary>A bound on the integral over the box, apart from the polynomials.</summary>
    public double LogSize(IntegralShape shape) => shape.LogSize(LogVolume + Density.LogSize, k => Outputs[k].LogSize);

    /// <summary>That integral from the one sample. By Markov's inequality it is seldom far too large.</summary>
    public double LogEstimate(IntegralShape shape) => shape.LogSize(LogVolume + Density.LogSample, k => Outputs[k].LogSample);

    /// <summary>A bound on the part of that integral that could hide, and the exponential that hides most of it.</summary>
    public (double LogSize, Steepness? Culprit) Hidden(IntegralShape shape)
    {
        var first = Outputs[shape.First];
        var second = shape.Second is int place ? Outputs[place] : new Enclosure(1, 0, double.NegativeInfinity, 0, null);
        (double LogSize, Steepness? Culprit) worst = (double.NegativeInfinity, null);
        Consider(Density, first, second);
        Consider(first, Density, second);
        Consider(second, Density, first);
        return worst;

        void Consider(in Enclosure hiding, in Enclosure a, in Enclosure b)
        {
            double size = IntegralShape.LogProduct(LogVolume + hiding.LogHidden, IntegralShape.LogProduct(a.LogSize, b.LogSize));
            if (Steepness.Outranks((size, hiding.Culprit), worst))
            {
                worst = (size, hiding.Culprit);
            }
        }
    }
}

/// <summary>Encloses a chart's measure and some outputs on boxes of its variables. One thread at a time may use an instance.</summary>
internal sealed class ChartEnclosure
{
    // Where a box is sampled along each axis: at no simple fraction, so that no symmetry puts a zero or a pole there.
    private const double GoldenSection = 0.6180339887498949;
    private const double SampleSpread = 0.013;

    private readonly Chart chart;
    private readonly BoxEnclosure enclosure;
    private readonly Tape[] limits;
    private readonly Tape coordinates;
    private readonly Tape condition;

    public ChartEnclosure(ChartExpressions expressions)
    {
        chart = expressions.Chart;
        enclosure = new BoxEnclosure([expressions.Condition, expressions.Density, .. expressions.Outputs], chart.VariableCount);
        limits = Array.ConvertAll(chart.Axes, axis => new Tape(axis.OuterLimits.Lower, axis.OuterLimits.Upper));
        coordinates = new Tape(chart.Coordinates);
        condition = new Tape(expressions.Condition);
    }

    public bool HasExponentials => enclosure.HasExponentials;

    /// <summary>The bounds; null if the box lies outside the domain.</summary>
    /// <param name="box">The box, which is clipped to the limits of the axes.</param>
    /// <param name="cell">A cell in it, to sample.</param>
    /// <param name="mostVariation">How much a tame exponent may vary along each variable.</param>
    /// <param name="isSmall">See <see cref="BoxEnclosure.Run"/>.</param>
    /// <param name="firstLevel">The first axis that is not fixed by the cell.</param>
    public BoxBounds? Enclose(Interval[] box, Cell cell, double mostVariation, Func<Steepness, bool>? isSmall = null, int firstLevel = 0)
    {
        var sample = new double[box.Length];
        cell.Values.CopyTo(sample, 0);
        double logVolume = 0;
        bool isInside = true;
        for (int level = firstLevel; level < limits.Length; level++)
        {
            int i = chart.FirstAxis + level;
            var ends = limits[level].Run<Interval>(box);
            box[i] = box[i].Meet(new Interval(ends[0].Low, ends[1].High));
            if (box[i].IsEmpty)
            {
                return null;
            }

            bool isDiscrete = chart.Axes[level].IsDiscrete;
            sample[i] = box[i].Low + ((GoldenSection - (SampleSpread * level)) * box[i].Width);
            sample[i] = isDiscrete ? Math.Round(sample[i]) : sample[i];
            logVolume += Math.Log(isDiscrete ? box[i].Width + 1 : box[i].Width);
            var at = limits[level].At(sample);
            isInside &= sample[i] >= at[0].Value && sample[i] <= at[1].Value;
        }

        var found = enclosure.Run(box, sample, mostVariation, isSmall);
        if (found[0].Values.High == 0)
        {
            return null;
        }

        var ranges = coordinates.Run<Interval>(box);
        var extents = new Interval[coordinates.Count];
        for (int i = 0; i < extents.Length; i++)
        {
            extents[i] = ranges[i];
        }

        var offsets = coordinates.Values(sample);
        isInside = isInside && condition.At(sample)[0].Value != 0 && chart.IsInShapes(chart.PointAt(offsets));
        return new BoxBounds(logVolume, isInside, found[1], found[2..], extents, offsets, [.. enclosure.Slopes]);
    }
}
