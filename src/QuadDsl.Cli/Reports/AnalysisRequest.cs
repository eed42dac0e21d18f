namespace QuadDsl.Cli.Reports;

/// <summary>A problem with a sampler.</summary>
/// <param name="Space">The problem.</param>
/// <param name="Options">The engine's settings.</param>
/// <param name="Density">The user's own sampler, if there is one.</param>
/// <param name="SamplerName">The sampler's name, or the text of its density.</param>
internal sealed record AnalysisRequest(Space Space, QuadratureOptions Options, SamplingDensity? Density, string SamplerName)
{
    /// <summary>N: the dimension of the space.</summary>
    public int Dimension => Space.Prepare(Options.Cancellation).Basis.Dimension;

    /// <summary>Whether the space lies in L². If not, it is outside the theory, and <see cref="Analyse"/> refuses it.</summary>
    public bool IsSquareIntegrable => Space.Prepare(Options.Cancellation).Basis.IsSquareIntegrable;

    public ProblemAnalysis Analyse() => new(Space, Options, Density);
}
