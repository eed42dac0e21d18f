using System.Globalization;
using QuadDsl.Cli.Declarations;
using QuadDsl.Cli.Options;
using QuadDsl.Measures;
using QuadDsl.Sampling;

namespace QuadDsl.Cli.Sweeps;

/// <summary>A parameter and the values that it takes.</summary>
internal sealed record SweepAxis(string Name, double[] Values);

/// <summary>One row of a sweep.</summary>
/// <param name="Sampler">The sampler.</param>
/// <param name="Parameters">The value on each axis.</param>
/// <param name="Alpha">The α of M = ⌈α N ln N⌉.</param>
internal sealed record SweepCell(Sampler Sampler, double[] Parameters, double Alpha);

/// <summary>The paper's experiment for any declaration: the grid of cells, and the row of each.</summary>
internal sealed class Sweep(CompiledDeclaration declaration, SweepAxis[] axes, QuadratureOptions options, int trials)
{
    /// <summary>The columns of the authors' data.</summary>
    public const string Columns = "sampler,N,alpha,M,concentrated,kappa_median,relative_error_median,absolute_error_median,max_weight_p95,positive,singular";

    private const int MostCells = 1_000_000;

    private readonly Dictionary<double[], ISpace> spaces = [];
    private (SweepCell Cell, ProblemAnalysis Analysis)? current;

    public SweepAxis[] Axes => axes;

    /// <summary>N is the dimension. Any other parameter that varies gets a column at the end.</summary>
    public string Header => string.Join(",", [Columns, .. axes.Select(axis => axis.Name).Where(name => name != "N")]);

    /// <summary>A row without its statistics, which names its cell.</summary>
    public static string KeyOf(string row) => row.Split(',') is var cells ? string.Join(",", cells.Take(4).Concat(cells.Skip(11))) : "";

    public List<SweepCell> Cells(Sampler[] samplers, double[] alphas)
    {
        if (axes.Aggregate((double)samplers.Length * alphas.Length, (count, axis) => count * axis.Values.Length) > MostCells)
        {
            throw new InvalidProblemException($"This sweep passes the limit of {MostCells} cells.");
        }

        double[][] grid = axes.Aggregate((double[][])[[]], (points, axis) => [.. points.SelectMany(point => axis.Values.Select(value => (double[])[.. point, value]))]);
        return [.. from sampler in samplers from point in grid from alpha in alphas select new SweepCell(sampler, point, alpha)];
    }

    public int Dimension(SweepCell cell) => SpaceOf(cell).Space.Prepare(options.Cancellation).Basis.Dimension;

    public string KeyOf(SweepCell cell) => Row(cell, []);

    /// <summary>Runs a cell's trials. Six digits are more than their noise leaves.</summary>
    public string Run(SweepCell cell)
    {
        if (current is not var (last, analysis) || last.Sampler != cell.Sampler || last.Parameters != cell.Parameters)
        {
            current = (cell, analysis = new(SpaceOf(cell), options with { Sampler = cell.Sampler }));
        }

        var summary = analysis.RunTrials(Samples(cell), trials);
        double[] figures = [summary.Concentrated, summary.MedianConditionNumber, summary.MedianRelativeError, summary.MedianAbsoluteError, summary.LargestWeight, summary.Positive];
        return Row(cell, [.. figures.Select(figure => Text.Of(figure)), Exact(summary.Singular)]);
    }

    private static string Exact(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    private string Row(SweepCell cell, string[] figures)
    {
        var others = cell.Parameters.Where((_, i) => axes[i].Name != "N").Select(Exact);
        return string.Join(",", [SamplingOptions.Word(cell.Sampler), Exact(Dimension(cell)), Exact(cell.Alpha), Exact(Samples(cell)), .. figures, .. others]);
    }

    private int Samples(SweepCell cell) => Dimension(cell) is var size && Math.Max(1, Math.Ceiling(cell.Alpha * size * Math.Log(size))) is var samples && samples <= Limits.Samples
        ? (int)samples
        : throw new InvalidProblemException($"--alpha {Text.Of(cell.Alpha)} at N = {size} passes the limit of {Limits.Samples} samples.");

    private ISpace SpaceOf(SweepCell cell) => spaces.TryGetValue(cell.Parameters, out var space) ? space
        : spaces[cell.Parameters] = declaration.Create(axes.Zip(cell.Parameters).ToDictionary(pair => pair.First.Name, pair => pair.Second));
}
