using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>
/// A part of the measure that a rule does not stand for: a box in which a search gave up, or a node that doubles cannot
/// hold. Its share of the integrals goes into their error. Sizes are natural logarithms.
/// </summary>
/// <param name="LogMass">A bound on its mass.</param>
/// <param name="LogOutputs">Bounds on the outputs there.</param>
/// <param name="Coordinates">The range of each of the user's variables, less the chart's origin.</param>
/// <param name="Cause">Why it is unseen, as a clause.</param>
internal sealed record UnseenMass(double LogMass, double[] LogOutputs, Interval[] Coordinates, string Cause)
{
    /// <summary>Whether it is a node, whose sizes are values and not bounds.</summary>
    public bool IsNode { get; init; }

    /// <summary>Whether it may lie anywhere, so that a message names no place.</summary>
    public bool IsEverywhere { get; init; }

    /// <summary>A share of a box.</summary>
    public static UnseenMass In(BoxBounds bounds, double logShare, string cause) => new(
        IntegralShape.LogProduct(logShare + bounds.LogVolume, bounds.Density.LogSize),
        Array.ConvertAll(bounds.Outputs, output => output.LogSize),
        bounds.Coordinates,
        cause);
}

/// <summary>The integral that loses most to <see cref="UnseenMass"/>.</summary>
/// <param name="Share">What it may lose, relative to what the rule gives for its absolute value.</param>
/// <param name="Integral">Its name.</param>
/// <param name="Cause">Why, and where, as a clause.</param>
/// <param name="IsOutOfRange">Whether the cause is the range of doubles.</param>
internal sealed record Shortfall(double Share, string Integral, string Cause, bool IsOutOfRange)
{
    /// <summary>Moments with a larger relative error have not one correct digit.</summary>
    public const double WorstShare = 0.2;

    // A loss to the range of doubles above this is more likely a divergence than a tail.
    private const double WorstShareOutOfRange = 1e-7;

    /// <summary>Weighs what is unseen against what a rule's nodes give; null if nothing is.</summary>
    public static Shortfall? Of(Chart chart, IReadOnlyList<IntegralShape> shapes, List<UnseenMass> unseen, List<Patch> patches)
    {
        if (unseen.Count == 0)
        {
            return null;
        }

        var nodes = new NodeTable(chart, patches);
        Shortfall? worst = null;
        foreach (var shape in shapes)
        {
            var seen = nodes.LogTerms(shape);
            var missing = unseen.ConvertAll(part => shape.LogSize(part.LogMass, k => part.LogOutputs[k]));
            Consider(shape, LogSum(seen), missing);
            for (int i = 0; shape.Degree > 0 && seen.Length > 0 && i < chart.Coordinates.Length; i++)
            {
                // The highest power of the distance from the heaviest node stands for the polynomials.
                var x = nodes.Coordinate(i);
                double centre = x[Array.IndexOf(seen, seen.Max())];
                double Power(double distance) => shape.Degree * Math.Log(distance);
                Consider(
                    shape,
                    LogSum([.. seen.Select((term, m) => term + Power(Math.Abs(x[m] - centre)))]),
                    [.. missing.Select((term, k) =>
                        IntegralShape.LogProduct(term, Power((unseen[k].Coordinates[i] - centre).LargestSize)))]);
            }
        }

        return worst;

        void Consider(IntegralShape shape, double logSeen, List<double> missing)
        {
            double share = Math.Exp(IntegralShape.LogProduct(LogSum([.. missing]), -logSeen));
            if (share > (worst?.Share ?? 0))
            {
                var largest = unseen[missing.IndexOf(missing.Max())];
                double[] place = chart.PointAt(largest.Coordinates.Select(range => range.NearestToZero));
                string cause = largest.IsEverywhere ? largest.Cause : $"{largest.Cause} near {Text.Point(chart.Names, place)}";
                worst = new Shortfall(share, shape.Name, cause, largest.IsNode);
            }
        }
    }

    /// <summary>The cause, if this is the larger part of a relative error; else null.</summary>
    public string? CauseOf(double error) => Share >= error / 2 ? Cause : null;

    /// <summary>Refuses a result that may lack too much.</summary>
    public void RequireUsable()
    {
        if (!(Share < (IsOutOfRange ? WorstShareOutOfRange : WorstShare)))
        {
            throw IsOutOfRange ? IntegrationException.OutOfRange(Integral, Cause) : IntegrationException.OverBudget(Integral, Cause);
        }
    }

    private static double LogSum(double[] terms)
    {
        double largest = terms.DefaultIfEmpty(double.NegativeInfinity).Max();
        return double.IsFinite(largest) ? largest + Math.Log(terms.Sum(term => Math.Exp(term - largest))) : largest;
    }

    /// <summary>The nodes of some patches that have weight.</summary>
    private sealed class NodeTable(Chart chart, List<Patch> patches)
    {
        private readonly (Patch Patch, int Node)[] nodes =
            [.. patches.SelectMany(patch => Enumerable.Range(0, patch.Count).Where(m => patch.Weights[m] > 0).Select(m => (patch, m)))];

        public double[] LogTerms(IntegralShape shape) => Array.ConvertAll(
            nodes, at => shape.LogSize(Math.Log(at.Patch.Weights[at.Node]), k => Math.Log(Math.Abs(at.Patch.Output(k)[at.Node]))));

        public double[] Coordinate(int variable) =>
            Array.ConvertAll(nodes, at => at.Patch.Coordinate(variable)[at.Node] - chart.Origin[variable]);
    }
}
