using QuadDsl.Cli.Declarations;

namespace QuadDsl.Cli.Sweeps;

/// <summary>The paper's experiment for any declaration: the grid of cells, and the row of each.</summary>
internal sealed class Sweep(CompiledDeclaration declaration, SweepAxis[] axes, QuadratureOptions options, int trials)
{
    /// <summary>Refuses a mistyped grid before its cells fill the memory.</summary>
    private const int MostCells = 1_000_000;

    /// <summary>The space for each <see cref="SweepCell.Parameters"/>.</summary>
    private readonly Dictionary<double[], ISpace> spaces = [];

    // Neighbouring cells differ only in α, and share one analysis.
    private SweepCell? analysedCell;
    private ProblemAnalysis? analysis;

    public SweepAxis[] Axes => axes;

    /// <summary>Every cell. The sampler varies slowest, then each axis in turn, and α fastest.</summary>
    public List<SweepCell> Cells(Sampler[] samplers, double[] alphas)
    {
        double count = (double)samplers.Length * alphas.Length;
        foreach (var axis in axes)
        {
            count *= axis.Values.Length;
        }

        if (count > MostCells)
        {
            throw new InvalidProblemException($"This sweep passes the limit of {MostCells} cells.");
        }

        var grid = ParameterGrid();
        var cells =
            from sampler in samplers
            from parameters in grid
            from alpha in alphas
            select new SweepCell(sampler, parameters, alpha);
        return [.. cells];
    }

    /// <summary>N: the dimension of a cell's space.</summary>
    public int Dimension(SweepCell cell) => SpaceOf(cell).Space.Prepare(options.Cancellation).Basis.Dimension;

    /// <summary>What <see cref="SweepTable.KeyOf"/> gives for a cell's row, found without running its trials.</summary>
    public string KeyOf(SweepCell cell) => SweepTable.Row(axes, cell, Dimension(cell), SampleCount(cell), summary: null);

    /// <summary>Runs a cell's trials, and returns its row.</summary>
    public string Run(SweepCell cell)
    {
        var cellAnalysis = AnalysisOf(cell);
        int samples = SampleCount(cell);
        var summary = cellAnalysis.RunTrials(samples, trials);
        return SweepTable.Row(axes, cell, Dimension(cell), samples, summary);
    }

    /// <summary>Every choice of one value from each axis.</summary>
    private List<double[]> ParameterGrid()
    {
        List<double[]> grid = [[]];
        foreach (var axis in axes)
        {
            List<double[]> extended = [];
            foreach (double[] parameters in grid)
            {
                foreach (double value in axis.Values)
                {
                    extended.Add([.. parameters, value]);
                }
            }

            grid = extended;
        }

        return grid;
    }

    /// <summary>M = ⌈α N ln N⌉, and at least 1.</summary>
    private int SampleCount(SweepCell cell)
    {
        int dimension = Dimension(cell);
        double samples = Math.Max(1, Math.Ceiling(cell.Alpha * dimension * Math.Log(dimension)));
        if (samples <= Limits.Samples)
        {
            return (int)samples;
        }

        throw new InvalidProblemException(
            $"--alpha {Text.Of(cell.Alpha)} at N = {dimension} passes the limit of {Limits.Samples} samples.");
    }

    private ProblemAnalysis AnalysisOf(SweepCell cell)
    {
        bool isSameProblem = analysedCell?.Sampler == cell.Sampler && analysedCell.Parameters == cell.Parameters;
        if (analysis is null || !isSameProblem)
        {
            analysis = new ProblemAnalysis(SpaceOf(cell), options with { Sampler = cell.Sampler });
            analysedCell = cell;
        }

        return analysis;
    }

    private ISpace SpaceOf(SweepCell cell)
    {
        if (!spaces.TryGetValue(cell.Parameters, out var space))
        {
            Setting[] settings = [.. axes.Select((axis, i) => Setting.Of(axis.Name, cell.Parameters[i]))];
            space = declaration.Create(settings);
            spaces.Add(cell.Parameters, space);
        }

        return space;
    }
}
