using MathNet.Numerics.LinearAlgebra;
using QuadDsl.Bases;
using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Measures;
using ScottPlot;

namespace QuadDsl.Cli.Plots;

/// <summary>The basis, the representer and the sampling densities of a problem in one variable, on a grid.</summary>
internal sealed class FunctionCurves
{
    /// <summary>More basis functions could not be told apart.</summary>
    private const int MostFunctions = 5;

    /// <summary>Basis functions often grow without bound at the ends, so they are shown up to this multiple of their median size.</summary>
    private const double MediansShown = 3;

    // The share of a curve that may leave the plot, as it must near a pole.
    private const double RepresenterShareOffPlot = 0.1;
    private const double DensityShareOffPlot = 0.03;

    // How much taller than its curves a panel is, which leaves room for the legend.
    private const double BasisHeadroom = 1.3;
    private const double DensityHeadroom = 1.45;

    /// <summary>The first laws are drawn solid and the others dashed, so that two curves that coincide both show.</summary>
    private const int SolidLaws = 3;

    private readonly Domain domain;
    private readonly double[] grid;
    private readonly Matrix points;

    /// <summary>The paper's functions at each point.</summary>
    private readonly PointAnalysis[] values;

    public FunctionCurves(ProblemAnalysis analysis, Domain domain, double[] grid)
    {
        this.domain = domain;
        this.grid = grid;
        points = Grid.ToPoints(grid);
        values = Grid.Analyse(analysis, points);
    }

    public Plot BasisPanel(SpaceBasis basis, bool isRepresenterReal)
    {
        var functions = FirstFunctions(basis);
        double[] representer = Curve(m => values[m].Representer.Real);
        double medianSize = Grid.TypicalSize(functions.SelectMany(curve => curve), shareAbove: 0.5);
        double height = BasisHeadroom * Math.Max(MediansShown * medianSize, Grid.TypicalSize(representer, RepresenterShareOffPlot));

        var plot = Panel.Create($"Orthonormal basis ({functions.Count} of {basis.Count}) and representer", domain.Names[0], "");
        foreach (var (n, curve) in functions.Index())
        {
            char subscript = (char)('₁' + n);
            Panel.AddCurve(plot, grid, curve, $"φ{subscript}", PlotColors.Series[n], height);
        }

        Panel.AddCurve(plot, grid, representer, isRepresenterReal ? "L" : "Re L", PlotColors.Ink, height, isDashed: true);
        plot.Legend.Alignment = Alignment.LowerRight;
        plot.Legend.Orientation = Orientation.Horizontal;
        plot.Axes.SetLimits(grid[0], grid[^1], -height, height);
        return plot;
    }

    /// <summary>The density of each sampler. The mixture needs the <paramref name="referenceMean"/> ‖L/W‖₁.</summary>
    public Plot SamplerPanel(double referenceMean, double theta, string? ownSampler)
    {
        var laws = SamplingLaws(referenceMean, theta, ownSampler);
        var measureDensity = MeasureDensity();
        var curves = laws.ConvertAll(law => Curve(m => law.Density(values[m]) * measureDensity.Values([grid[m]])[0]));
        double height = DensityHeadroom * curves.Max(curve => Grid.TypicalSize(curve, DensityShareOffPlot));

        string vertical = domain.Factors[0] is SamplesMeasure ? "density with respect to the measure" : "density";
        var plot = Panel.Create("Sampling laws", domain.Names[0], vertical);
        foreach (var (n, curve) in curves.Index())
        {
            Panel.AddCurve(plot, grid, curve, laws[n].Name, PlotColors.Series[n], height, isDashed: n >= SolidLaws);
        }

        plot.Axes.SetLimits(grid[0], grid[^1], 0, height);
        return plot;
    }

    private static List<SamplingLaw> SamplingLaws(double referenceMean, double theta, string? ownSampler)
    {
        double ReferenceDensity(PointAnalysis at) => at.Representer.Magnitude / at.ApproximationWeight / referenceMean;
        double MixtureDensity(PointAnalysis at) => (theta * at.InducedDensity) + ((1 - theta) * ReferenceDensity(at));

        List<SamplingLaw> laws = [new("the measure", _ => 1), new("induced", at => at.InducedDensity)];
        if (referenceMean > 0 && double.IsFinite(referenceMean))
        {
            laws.Add(new SamplingLaw($"mixture, θ = {Text.Of(theta)}", MixtureDensity));
            laws.Add(new SamplingLaw("mixture, θ = 0", ReferenceDensity));
        }

        if (ownSampler is not null)
        {
            laws.Add(new SamplingLaw(ownSampler, at => at.SamplingDensity));
        }

        return laws;
    }

    /// <summary>A value for each point of the grid; NaN outside the domain.</summary>
    private double[] Curve(Func<int, double> valueAt) =>
        [.. grid.Select((x, m) => domain.Contains([x], closed: true) ? valueAt(m) : double.NaN)];

    /// <summary>The first declared functions, orthonormalised in their order. The engine's own basis takes them in another.</summary>
    private List<double[]> FirstFunctions(SpaceBasis basis)
    {
        var basisValues = new Matrix(0, 0);
        basis.Evaluate(points, basisValues);

        // Gram–Schmidt on the functions is a QR factorisation of their coordinates, with R's diagonal made positive.
        var orthonormal = basis.Orthonormal;
        var first = Enumerable.Range(0, basis.Count).OrderBy(place => orthonormal.Order[place]).Take(MostFunctions);
        var factors = CreateMatrix.DenseOfColumnArrays(first.Select(orthonormal.Coordinates)).QR();
        List<double[]> curves = [];
        for (int n = 0; n < factors.R.ColumnCount; n++)
        {
            double[] coordinates = factors.Q.Column(n).AsArray();
            int sign = Math.Sign(factors.R[n, n]);
            curves.Add(Curve(m => sign * Vectors.Dot(coordinates, basisValues.GetColumn(m))));
        }

        return curves;
    }

    /// <summary>The density of the declared law, if there is one, times the declared densities.</summary>
    private Tape MeasureDensity()
    {
        var lawDensity = (domain.Factors[0] as LawMeasure)?.Axis.Density ?? Node.One;
        return new Tape(Graph.Product([lawDensity, .. domain.Densities.Select(density => density.Node)]));
    }

    /// <summary>A sampler's name, and its density with respect to the measure.</summary>
    private sealed record SamplingLaw(string Name, Func<PointAnalysis, double> Density);
}
