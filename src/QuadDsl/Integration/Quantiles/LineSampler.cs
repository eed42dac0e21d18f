using System.Runtime.CompilerServices;
using QuadDsl.Kernels;

namespace QuadDsl.Integration;

/// <summary>
/// The inverse distribution function of f·μ on a line, to about 1e-10 in probability. It starts from
/// the integrator's panels, so mass at singular points and in tails is where it belongs. The inverse
/// is a polynomial on each of many cells, as in Derflinger, Hörmann and Leydold (2010).
/// </summary>
internal sealed class LineSampler : IQuantiles
{
    /// <summary>Every <see cref="QuantileCell"/>, in ascending order, one after another.</summary>
    private readonly double[] cells;
    private readonly GuideTable table;

    /// <param name="integrator">The integrator, after a run on the line.</param>
    /// <param name="density">f at a patch's nodes.</param>
    /// <param name="name">f·μ, for the error if it is not finite.</param>
    public LineSampler(Integrator integrator, Func<Patch, double[]> density, string name)
    {
        var panels = new DensityRefinement(integrator, density).Run(name);
        Mass = panels.Sum(panel => panel.Mass);
        var ordered = new InverseInterpolation(Mass).Run(panels);
        if (ordered.Count == 0)
        {
            throw new InvalidProblemException($"{name} is zero, so it cannot be sampled.");
        }

        cells = [.. ordered.SelectMany(cell => cell)];
        table = new GuideTable(ordered.Select(cell => cell[QuantileCell.Mass]));
    }

    public double Mass { get; }

    /// <summary>Replaces each probability by its quantile.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Map(Span<double> probabilities)
    {
        foreach (ref double value in probabilities)
        {
            value = At(value);
        }
    }

    [MethodImpl(Lanes.Inline)]
    public double At(double probability)
    {
        var (index, mass) = table.At(probability);
        return QuantileCell.Point(cells.AsSpan(index * QuantileCell.Size, QuantileCell.Size), mass);
    }
}
