using QuadDsl.Kernels;
using ScottPlot;

namespace QuadDsl.Cli.Plots;

/// <summary>Heat maps of the Christoffel function, the representer and the sampling density of a problem in two variables.</summary>
internal sealed class FunctionMaps
{
    /// <summary>The cells along each side of a map: one for every two or three pixels.</summary>
    private const int Cells = 240;

    private readonly IReadOnlyList<string> variables;
    private readonly CoordinateRect extent;

    /// <summary>The paper's functions in each cell, by row and column; null outside the domain.</summary>
    private readonly PointAnalysis?[,] cells = new PointAnalysis?[Cells, Cells];

    public FunctionMaps(ProblemAnalysis analysis, View view)
    {
        variables = view.Domain.Names;
        var across = view.Range(0);
        var up = view.Range(1);
        extent = new CoordinateRect(across, up);

        double[] x = Grid.Over(across, Cells);
        double[] y = Grid.Over(up, Cells);
        for (int row = 0; row < Cells; row++)
        {
            AnalyseRow(analysis, view, row, x, y[row]);
        }
    }

    public Picture Draw(bool isRepresenterReal)
    {
        Plot[] maps =
        [
            Map("Christoffel function: log₁₀ k", at => Math.Log10(at.Christoffel)),
            Map(isRepresenterReal ? "Representer L" : "Representer: Re L", at => at.Representer.Real),
            Map("Sampling density: log₁₀ τ²", at => Math.Log10(at.SamplingDensity)),
        ];
        return new Picture(maps, columns: maps.Length, panelWidth: 440, panelHeight: 380);
    }

    private void AnalyseRow(ProblemAnalysis analysis, View view, int row, double[] x, double y)
    {
        // No cell lies on a thin domain, so then the functions are shown all around it.
        int[] columns = [.. Enumerable.Range(0, Cells).Where(column => view.IsThin || view.Domain.Contains([x[column], y]))];
        if (columns.Length == 0)
        {
            return;
        }

        double[][] points = Array.ConvertAll(columns, column => new[] { x[column], y });
        var values = Grid.Analyse(analysis, Tables.FromColumns(2, points));
        for (int i = 0; i < columns.Length; i++)
        {
            cells[row, columns[i]] = values[i];
        }
    }

    private Plot Map(string title, Func<PointAnalysis, double> function)
    {
        var values = new double[Cells, Cells];
        for (int row = 0; row < Cells; row++)
        {
            for (int column = 0; column < Cells; column++)
            {
                double value = cells[row, column] is { } at ? function(at) : double.NaN;
                values[row, column] = double.IsFinite(value) ? value : double.NaN;
            }
        }

        var plot = Panel.Create(title, variables[0], variables[1]);
        Panel.AddHeatMap(plot, values, extent);
        return plot;
    }
}
