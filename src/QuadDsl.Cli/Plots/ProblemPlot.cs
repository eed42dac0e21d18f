using MathNet.Numerics.LinearAlgebra;
using QuadDsl.Analysis;
using QuadDsl.Cli.Options;
using QuadDsl.Cli.Output;
using QuadDsl.Expressions;
using QuadDsl.Integration;
using QuadDsl.Kernels;
using QuadDsl.Measures;
using QuadDsl.Spaces;
using ScottPlot;

namespace QuadDsl.Cli.Plots;

/// <summary>A picture of a problem: the basis, the representer and the sampling densities.</summary>
internal static class ProblemPlot
{
    private const int MostFunctions = 5;

    public static void Save(Destination destination, AnalysisRequest request)
    {
        var analysis = request.Analyse();
        var problem = analysis.Problem;
        if (problem.Domain.Dimension == 2)
        {
            Picture.Save(destination, Maps(analysis), 3, 440, 380);
            return;
        }

        var range = View.Of(problem, 0);
        double[] grid = problem.Domain.Factors[0].IsDiscrete
            ? [.. problem.Laws.Atoms.Points.Row(0).ToArray().Where(range.Contains).Distinct().Order()]
            : View.Grid(range, 2000);
        var points = Tables.FromColumns(1, [.. grid.Select(x => new[] { x })]);
        Picture.Save(destination, [Basis(analysis, grid, points), Densities(request, analysis, grid, points)], 2, 560, 420);
    }

    private static IEnumerable<double> OnDomain(Problem problem, double[] grid, Func<int, double> value) =>
        grid.Select((x, m) => problem.Domain.Contains([x], closed: true) ? value(m) : double.NaN);

    /// <summary>The first declared functions, orthonormalised in their order.</summary>
    private static Plot Basis(ProblemAnalysis analysis, double[] grid, Matrix points)
    {
        var (problem, values) = (analysis.Problem, new Matrix(0, 0));
        problem.Basis.Evaluate(points, values);
        int[] places = [.. Enumerable.Range(0, problem.Basis.Count).OrderBy(place => problem.Basis.Orthonormal.Order[place]).Take(MostFunctions)];
        var factors = CreateMatrix.DenseOfColumnArrays(places.Select(problem.Basis.Orthonormal.Coordinates)).QR();
        double Function(int n, int m) => Math.Sign(factors.R[n, n]) * Vectors.Dot(factors.Q.Column(n).AsArray(), values.GetColumn(m));
        double[][] curves = [.. places.Select((_, n) => OnDomain(problem, grid, m => Function(n, m)).ToArray())];
        var at = analysis.Cloud.At(points);
        double[] representer = [.. OnDomain(problem, grid, m => at[m].Representer.Real)];
        double most = 1.3 * Math.Max(3 * View.Bulk(curves.SelectMany(curve => curve), 0.5), View.Bulk(representer, 0.1));

        var plot = Picture.Panel($"Orthonormal basis ({places.Length} of {problem.Basis.Count}) and representer", problem.Domain.Names[0], "");
        foreach (var (n, curve) in curves.Index())
        {
            Picture.Curve(plot, grid, curve, $"φ{(char)('₁' + n)}", Picture.Series[n], most);
        }

        Picture.Curve(plot, grid, representer, analysis.Functional.IsRealPreserving ? "L" : "Re L", Picture.Ink, most, isDashed: true);
        (plot.Legend.Alignment, plot.Legend.Orientation) = (Alignment.LowerRight, Orientation.Horizontal);
        plot.Axes.SetLimits(grid[0], grid[^1], -most, most);
        return plot;
    }

    private static Plot Densities(AnalysisRequest request, ProblemAnalysis analysis, double[] grid, Matrix points)
    {
        var (problem, at, theta) = (analysis.Problem, analysis.Cloud.At(points), request.Options.Theta);
        var measure = new Tape(Graph.Product([(problem.Domain.Factors[0] as LawMeasure)?.Axis.Density ?? Node.One, .. problem.Domain.Densities.Select(density => density.Node)]));
        double mean = analysis.ReferenceMean.Value;
        double Reference(PointAnalysis values) => values.Representer.Magnitude / values.ApproximationWeight / mean;
        List<(string Name, Func<PointAnalysis, double> Density)> laws = [("the measure", _ => 1), ("induced", values => values.InducedDensity)];
        laws.AddRange(mean is > 0 and < double.PositiveInfinity
            ? [($"mixture, θ = {Text.Of(theta)}", values => (theta * values.InducedDensity) + ((1 - theta) * Reference(values))), ("mixture, θ = 0", Reference)]
            : []);
        laws.AddRange(request.Density is null ? [] : [(request.Sampler, values => values.SamplingDensity)]);

        var curves = laws.ConvertAll(law => OnDomain(problem, grid, m => law.Density(at[m]) * measure.Values([grid[m]])[0]).ToArray());
        double most = 1.45 * curves.Max(curve => View.Bulk(curve, 0.03));
        var plot = Picture.Panel("Sampling laws", problem.Domain.Names[0], problem.Domain.Factors[0] is SamplesMeasure ? "density with respect to the measure" : "density");
        foreach (var (n, curve) in curves.Index())
        {
            Picture.Curve(plot, grid, curve, laws[n].Name, Picture.Series[n], most, isDashed: n >= 3);
        }

        plot.Axes.SetLimits(grid[0], grid[^1], 0, most);
        return plot;
    }

    private static Plot[] Maps(ProblemAnalysis analysis)
    {
        const int Cells = 240;
        var domain = analysis.Problem.Domain;
        CoordinateRange across = View.Of(analysis.Problem, 0), up = View.Of(analysis.Problem, 1);
        double[][] points = [.. from y in View.Grid(up, Cells) from x in View.Grid(across, Cells) select new[] { x, y }];
        bool isThin = Array.Exists(domain.Factors, factor => factor.IsDiscrete || factor is SphereMeasure);
        PointAnalysis?[] at = [.. points.Chunk(Cells).SelectMany(row =>
        {
            var inside = Array.FindAll(row, point => isThin || domain.Contains(point));
            var values = inside.Zip(inside is [] ? [] : analysis.Cloud.At(Tables.FromColumns(2, inside))).ToDictionary();
            return row.Select(values.GetValueOrDefault);
        })];

        Plot Map(string title, Func<PointAnalysis, double> function)
        {
            var values = new double[Cells, Cells];
            for (int m = 0; m < at.Length; m++)
            {
                values[m / Cells, m % Cells] = at[m] is { } point && function(point) is var value && double.IsFinite(value) ? value : double.NaN;
            }

            var plot = Picture.Panel(title, domain.Names[0], domain.Names[1]);
            Picture.HeatMap(plot, values, new(across, up));
            return plot;
        }

        return
        [
            Map("Christoffel function: log₁₀ k", values => Math.Log10(values.Christoffel)),
            Map(analysis.Functional.IsRealPreserving ? "Representer L" : "Representer: Re L", values => values.Representer.Real),
            Map("Sampling density: log₁₀ τ²", values => Math.Log10(values.SamplingDensity)),
        ];
    }
}
