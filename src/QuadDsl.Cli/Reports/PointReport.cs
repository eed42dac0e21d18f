using System.Numerics;

namespace QuadDsl.Cli.Reports;

/// <summary>The report of <c>eval</c>: the paper's functions at one point.</summary>
internal sealed class PointReport
{
    private readonly JsonReport json;

    public PointReport(AnalysisRequest request, double[] point)
    {
        var analysis = request.Analyse();
        var values = analysis.At(point);
        if (!double.IsFinite(values.Christoffel))
        {
            throw new InvalidProblemException($"The basis is undefined or not finite at {Text.Point(request.Space.Variables, point)}.");
        }

        Warnings.AddRange(analysis.Warnings);
        if (!analysis.Domain.Contains(point, closed: true))
        {
            Warnings.Add("The point lies outside the domain.");
        }

        // Without the cast, the real part would be converted back to a complex number.
        object RealIfPossible(Complex value) => analysis.Functional.IsRealPreserving ? (object)value.Real : value;

        json = new JsonReport()
            .Add("christoffel", values.Christoffel)
            .Add("representer", RealIfPossible(values.Representer))
            .Add("inducedDensity", values.InducedDensity)
            .Add("samplingDensity", values.SamplingDensity)
            .Add("approximationWeight", values.ApproximationWeight)
            .Add("referenceWeight", RealIfPossible(values.ReferenceWeight))
            .Add("alignment", values.Alignment)
            .Add("amplification", values.Amplification)
            .Add("referenceMagnitude", values.ReferenceMagnitude)
            .Add("warnings", Warnings);
    }

    public List<string> Warnings { get; } = [];

    public void WriteJson(Stream stream) => json.Write(stream);
}
