using QuadDsl.Cli.Output;

namespace QuadDsl.Cli.Plots;

/// <summary>A picture of a problem: curves of its functions in one variable, and heat maps in two.</summary>
internal static class ProblemPlot
{
    /// <summary>The points of a curve: more than one for each pixel.</summary>
    private const int CurvePoints = 2000;

    /// <summary>Draws a problem and its samplers.</summary>
    /// <param name="destination">The file.</param>
    /// <param name="analysis">The problem.</param>
    /// <param name="theta">The θ of the mixture sampler.</param>
    /// <param name="ownSampler">The name of the user's own sampler, if the analysis has one.</param>
    public static void Save(Destination destination, ProblemAnalysis analysis, double theta, string? ownSampler)
    {
        var view = new View(analysis.Domain, analysis.Laws);
        bool isReal = analysis.Functional.IsRealPreserving;
        if (view.Domain.Dimension == 2)
        {
            new FunctionMaps(analysis, view).Draw(isReal).Save(destination);
            return;
        }

        var range = view.Range(0);
        double[] grid = view.Domain.Factors[0].IsDiscrete
            ? [.. analysis.Laws.Atoms.Points.Row(0).ToArray().Where(range.Contains).Distinct().Order()]
            : Grid.Over(range, CurvePoints);
        var curves = new FunctionCurves(analysis, view.Domain, grid);
        var basis = curves.BasisPanel(analysis.Basis, isReal);
        var samplers = curves.SamplerPanel(analysis.ReferenceMean.Value, theta, ownSampler);
        new Picture([basis, samplers], columns: 2, panelWidth: 560, panelHeight: 420).Save(destination);
    }
}
