using System.Text.Json;
using QuadDsl.Analysis;
using QuadDsl.Cli.Options;
using QuadDsl.Integration;
using QuadDsl.Sampling;
using static QuadDsl.Cli.Reports.Report;

namespace QuadDsl.Cli.Reports;

/// <summary>What <c>check</c> is asked.</summary>
/// <param name="Sigma">The tolerance σ.</param>
/// <param name="Xi">The probability ξ of failure.</param>
/// <param name="Order">The r of C_r; null to pick one for which that is finite.</param>
/// <param name="Trials">The trials at each M; 0 for none.</param>
/// <param name="Samples">The M of one rule to describe, if any.</param>
internal sealed record CheckSettings(double Sigma, double Xi, double? Order, int Trials, int? Samples);

/// <summary>The report of <c>check</c>, section by section.</summary>
internal sealed class CheckReport(AnalysisRequest request, CheckSettings settings)
{
    private static readonly (Guarantee Guarantee, string Label)[] Guarantees =
    [
        (Guarantee.Gramian, "Gramian: ‖G − I‖ ≤ σ"),
        (Guarantee.RelativeError, "Relative weight error ≤ σ"),
        (Guarantee.AbsoluteError, "Absolute weight error ≤ σ"),
        (Guarantee.Stability, "Stable: κ_W near ‖L/W‖₁"),
        (Guarantee.Positivity, "No negative weight"),
    ];

    private readonly Report report = new(), reasons = new();
    private readonly List<string> estimates = [];

    public Report Build()
    {
        var problem = request.Space.Space.Prepare(request.Options.Cancellation);
        var analysis = problem.Integration.IsSquareIntegrable ? request.Analyse() : null;
        var outside = new Finding(Verdict.Fails, "The square of a basis function has no finite integral, so the space lies outside the theory. It may still have positive rules.");
        report.Add("dimension", problem.Basis.Dimension).Add("sampler", request.Sampler);
        report.Heading($"Conditions, for N = {problem.Basis.Dimension} and the sampler {request.Sampler}");
        Add("nonnegativePair", "Nonnegative pair", analysis?.NonnegativePair ?? outside, isBoolean: true);
        Add("relativeAdmissibility", "Relative admissibility", analysis?.RelativeAdmissibility ?? outside);
        Add("absoluteAdmissibility", "Absolute admissibility", analysis?.AbsoluteAdmissibility ?? outside);
        Add("referenceWeightConcentration", "Reference-weight concentration", analysis?.ReferenceWeightConcentration ?? outside);
        if (analysis is not null && request.Density is not null)
        {
            Add("coverage", "Coverage", analysis.Coverage);
        }

        report.Add("reasons", reasons);
        if (analysis is not null)
        {
            AddConstants(analysis);
            AddTails(analysis);
            AddSizes(analysis);
            AddRule(analysis);
            report.Add("estimates", estimates).Add("warnings", analysis.Warnings);
        }

        return report;
    }

    private static string Key(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    private void Add(string key, string label, Finding finding, bool isBoolean = false)
    {
        report.Add(key, isBoolean ? finding.Verdict != Verdict.Fails : Key(finding.Verdict));
        reasons.Add(key, finding.Reason);
        report.Line(label, !isBoolean ? Key(finding.Verdict) : finding.Verdict switch { Verdict.Holds => "yes", Verdict.Fails => "no", _ => "yes (numerical estimate)" });
        report.Sentence(finding.Reason);
        estimates.AddRange(isBoolean && finding.Verdict == Verdict.Undecided ? [key] : []);
    }

    private void Add(string key, string label, Estimate estimate)
    {
        bool isEstimate = !estimate.IsExact && !double.IsNaN(estimate.Value);
        report.Add(key, estimate.Value).Line(label, Show(estimate.Value), isEstimate ? "numerical estimate" : "");
        estimates.AddRange(isEstimate ? [key] : []);
    }

    private void AddConstants(ProblemAnalysis analysis)
    {
        report.Heading("Constants");
        Add("functionalNorm", "Norm of the functional", new Estimate(analysis.FunctionalNorm, analysis.Warnings.IsEmpty));
        Add("christoffelSupremum", "K = sup k", analysis.ChristoffelSupremum);
        Add("samplingParameter", "Q = sup k/τ²", analysis.SamplingParameter);
        Add("representerInfimum", "L_inf", analysis.RepresenterInfimum);
        Add("referenceMean", "‖L/W‖₁", analysis.ReferenceMean);
        Add("referenceOrliczNorm", "ψ₁ norm of |ω|/W", analysis.ReferenceOrliczNorm);

        // C_r is finite for r below twice the exponent of p_J.
        double order = settings.Order ?? (analysis.RelativeExponent is > 1 + 1e-9 and <= 3 and var exponent ? Math.Round(1 + exponent, 6) : 4);
        report.Add("alignmentOrder", order);
        Add("alignmentMoment", $"C_r, for r = {Text.Of(order)}", analysis.AlignmentMoment(order));
        Add("sampleRate", "Rate of M from C_r (no constant)", new Estimate(analysis.SampleRate(order, settings.Sigma, settings.Xi), analysis.AlignmentMoment(order).IsExact));
    }

    private void AddTails(ProblemAnalysis analysis)
    {
        double[] thresholds = [1e1, 1e2, 1e3, 1e4, 1e6];
        double[] relative = Array.ConvertAll(thresholds, analysis.RelativeTail), absolute = Array.ConvertAll(thresholds, analysis.AbsoluteTail);
        report.Add("tails", thresholds.Select((threshold, i) => new Report().Add("J", threshold).Add("p", relative[i]).Add("q", absolute[i])));
        estimates.Add("tails");
        report.Heading("Tails (numerical estimates)");
        report.Line("J", Array.ConvertAll(thresholds, Show));
        report.Line("p_J", Array.ConvertAll(relative, value => Text.Of(value, 2)));
        report.Line("q_J", Array.ConvertAll(absolute, value => Text.Of(value, 2)));
    }

    private void AddSizes(ProblemAnalysis analysis)
    {
        // A trial costs about M N (N + d) operations, and the whole ladder should take a second or two.
        int size = analysis.Dimension, most = (int)Math.Min(1 << 15, 1e8 / size / (size + (20.0 * request.Space.Space.Variables.Length)));
        bool tries = settings.Trials > 0 && most >= 2 * size;
        var sufficed = tries ? analysis.SamplesThatSufficed(settings.Sigma, settings.Xi, settings.Trials, most) : new Dictionary<Guarantee, int>();
        var sizes = new Report().Add("sigma", settings.Sigma).Add("xi", settings.Xi).Add("trials", tries ? settings.Trials : 0).Add("mostSamplesTried", tries ? most : 0);
        report.Add("sampleSizes", sizes).Heading($"Sample sizes, for σ = {Text.Of(settings.Sigma)} and ξ = {Text.Of(settings.Xi)} (numerical estimates)");
        estimates.Add("sampleSizes");
        report.Line("", "J", "least M", "most M", $"sufficed in {(tries ? settings.Trials + " " : "")}trials");
        foreach (var (guarantee, label) in Guarantees)
        {
            var window = analysis.Window(guarantee, settings.Sigma, settings.Xi);
            int? samples = sufficed.TryGetValue(guarantee, out int found) ? found : null;
            sizes.Add(Key(guarantee), new Report().Add("J", window?.Threshold).Add("least", window?.Least).Add("most", window?.Most).Add("sufficed", samples));
            static string Size(double value) => double.IsNaN(value) ? "" : double.IsFinite(value) ? Show(value) : "> 1e308";
            string[] cells = window is null ? ["", "no theorem", ""] : [Size(window.Threshold), Size(window.Least), guarantee == Guarantee.Gramian ? "any" : Size(window.Most)];
            report.Line(label, [.. cells, samples is { } count ? Show(count) : tries ? $"none up to {most}" : "not tried"]);
        }
    }

    private void AddRule(ProblemAnalysis analysis)
    {
        if (settings.Samples is not { } samples)
        {
            return;
        }

        var (trial, rule) = (analysis.Trial(samples), new Report().Add("samples", samples));
        report.Add("rule", rule).Heading($"One least-squares rule, on M = {samples} samples");
        (string Key, string Label, double Value)[] figures =
        [
            ("gramianDeviation", "‖G − I‖", trial.GramianDeviation),
            ("inverseGramianDeviation", "‖G⁻¹ − I‖", trial.InverseGramianDeviation),
            ("relativeError", "Relative weight error", trial.RelativeError),
            ("relativeErrorBound", "  its deterministic bound", trial.RelativeErrorBound),
            ("absoluteError", "Absolute weight error", trial.AbsoluteError),
            ("absoluteErrorBound", "  its deterministic bound", trial.AbsoluteErrorBound),
            ("conditionNumber", "κ_W", trial.Rule.Evidence.ConditionNumber),
            ("referenceConditionNumber", "κ_W of the reference-weight rule", trial.ReferenceRule.Evidence.ConditionNumber),
            ("lebesgueConstant", "Error over best error, at most", analysis.LebesgueBound(trial.Rule, 1)),
        ];
        foreach (var (key, label, value) in figures)
        {
            rule.Add(key, value);
            report.Line(label, Show(value));
        }
    }
}
