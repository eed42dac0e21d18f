using QuadDsl.Analysis;
using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Measures;
using QuadDsl.Sampling;
using ScottPlot;

namespace QuadDsl.Cli.Plots;

/// <summary>Which part of a domain a plot shows: where the induced law has its mass, and the ends that are near that.</summary>
internal sealed class View
{
    /// <summary>The draws from the induced law: enough that the outliers are a steady half of a per cent at each end.</summary>
    private const int DrawCount = 4000;

    /// <summary>The draws at each end that are left out, since a heavy tail would squeeze the rest of the plot.</summary>
    private const int Outliers = 20;

    /// <summary>An end of the domain is near if it is within this share of the length of what must be shown.</summary>
    private const double NearShare = 0.5;

    /// <summary>Where no end is near, the margin is one part in so many of that length.</summary>
    private const double MarginParts = 12;

    private readonly Matrix draws;
    private readonly Interval[] bounds;

    public View(Domain domain, SamplingLaws laws)
    {
        Domain = domain;
        draws = new Matrix(Domain.Dimension, DrawCount);
        var random = new RandomStream(0);
        laws.Induced.Draw(ref random, draws, 0, DrawCount);
        bounds = new DomainEnclosure(domain).Box;
    }

    public Domain Domain { get; }

    /// <summary>Whether the domain is points or a sphere, which the points of a grid would all miss.</summary>
    public bool IsThin => Array.Exists(Domain.Factors, factor => factor.IsDiscrete || factor is SphereMeasure);

    /// <summary>The range to show of a variable, which includes some given values.</summary>
    public CoordinateRange Range(int variable, params double[] included)
    {
        double[] sorted = [.. draws.Row(variable).ToArray().Order()];
        double low = included.Append(sorted[Outliers]).Min();
        double high = included.Append(sorted[^(Outliers + 1)]).Max();
        double length = high > low ? high - low : Math.Max(1, Math.Abs(low));

        var ends = bounds[variable];
        bool isLowEndNear = ends.Low > low - (NearShare * length) && ends.Low < high;
        bool isHighEndNear = ends.High < high + (NearShare * length) && ends.High > low;
        double margin = length / MarginParts;
        return new CoordinateRange(isLowEndNear ? ends.Low : low - margin, isHighEndNear ? ends.High : high + margin);
    }
}
