using System.Text.Json;

namespace QuadDsl.Cli.Reports;

/// <summary>The report of <c>check</c>, section by section. Each result goes into both forms, JSON and text.</summary>
internal sealed class CheckReport
{
    /// <summary>The r of C_r, unless the user gives one or the tail is too heavy for it.</summary>
    private const double DefaultOrder = 4;

    /// <summary>An exponent of p_J that exceeds 1 by less than this is 1 with a rounding error.</summary>
    private const double ExponentRounding = 1e-9;

    /// <summary>The decimals that r keeps, which drops the rounding error of the exponent that it comes from.</summary>
    private const int OrderDecimals = 6;

    // The search for a sample size that suffices should take a second or two. These bound its largest trial.
    private const double MostOperationsPerTrial = 1e8;
    private const int MostSamplesPerTrial = 1 << 15;

    /// <summary>The rough cost of one variable in one basis function at one sample, in multiplications.</summary>
    private const double OperationsPerVariable = 20;

    /// <summary>The tails are numerical estimates, so more digits would claim too much.</summary>
    private const int TailDigits = 2;

    /// <summary>The values of J at which the tails are tabulated.</summary>
    private static readonly double[] TailThresholds = [1e1, 1e2, 1e3, 1e4, 1e6];

    private static readonly (Guarantee Guarantee, string Label)[] Guarantees =
    [
        (Guarantee.Gramian, "Gramian: ‖G − I‖ ≤ σ"),
        (Guarantee.RelativeError, "Relative weight error ≤ σ"),
        (Guarantee.AbsoluteError, "Absolute weight error ≤ σ"),
        (Guarantee.Stability, "Stable: κ_W near ‖L/W‖₁"),
        (Guarantee.Positivity, "No negative weight"),
    ];

    private static readonly Finding OutsideTheTheory = new(
        Verdict.Fails,
        "The square of a basis function has no finite integral, so the space lies outside the theory. It may still have positive rules.");

    private readonly CheckSettings settings;
    private readonly JsonReport json = new();
    private readonly TextReport text = new();

    /// <summary>The reason for each condition's verdict.</summary>
    private readonly JsonReport reasons = new();

    /// <summary>The keys of the results that are numerical estimates.</summary>
    private readonly List<string> estimates = [];

    /// <summary>Runs the whole analysis.</summary>
    public CheckReport(AnalysisRequest request, CheckSettings settings)
    {
        this.settings = settings;
        var analysis = request.IsSquareIntegrable ? request.Analyse() : null;
        AddConditions(request, analysis);
        if (analysis is null)
        {
            return;
        }

        AddConstants(analysis);
        AddTails(analysis);
        AddSampleSizes(analysis, variables: request.Space.Variables.Length);
        if (settings.Samples is int samples)
        {
            AddRule(analysis, samples);
        }

        Warnings = analysis.Warnings;
        json.Add("estimates", estimates);
        json.Add("warnings", Warnings);
    }

    /// <summary>The JSON form has these too, but the text does not.</summary>
    public IReadOnlyList<string> Warnings { get; } = [];

    public void WriteJson(Stream stream) => json.Write(stream);

    public void WriteText(TextWriter writer) => text.Write(writer);

    private static string Key(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    /// <summary>C_r is finite for r below twice the exponent of p_J, and r must exceed 2. This is the middle, if that is below 4.</summary>
    private static double OrderWithFiniteMoment(ProblemAnalysis analysis)
    {
        double exponent = analysis.RelativeExponent;
        bool needsLowerOrder = exponent > 1 + ExponentRounding && exponent <= DefaultOrder - 1;
        return needsLowerOrder ? Math.Round(1 + exponent, OrderDecimals) : DefaultOrder;
    }

    /// <summary>A trial costs about M N (N + c d) operations, for N functions of d variables.</summary>
    private static int MostAffordableSamples(int dimension, int variables)
    {
        double affordable = MostOperationsPerTrial / dimension / (dimension + (OperationsPerVariable * variables));
        return (int)Math.Min(MostSamplesPerTrial, affordable);
    }

    /// <summary>The cells for J, the least M and the most M.</summary>
    private static string[] WindowCells(Guarantee guarantee, SampleWindow? window)
    {
        static string Size(double value) => value switch
        {
            double.NaN => "",
            _ when double.IsInfinity(value) => "> 1e308",
            _ => TextReport.Show(value),
        };

        if (window is null)
        {
            return ["", "no theorem", ""];
        }

        string most = guarantee == Guarantee.Gramian ? "any" : Size(window.Most);
        return [Size(window.Threshold), Size(window.Least), most];
    }

    private void AddConditions(AnalysisRequest request, ProblemAnalysis? analysis)
    {
        json.Add("dimension", request.Dimension);
        json.Add("sampler", request.SamplerName);
        text.Heading($"Conditions, for N = {request.Dimension} and the sampler {request.SamplerName}");
        AddYesOrNo("nonnegativePair", "Nonnegative pair", analysis?.NonnegativePair ?? OutsideTheTheory);
        AddVerdict("relativeAdmissibility", "Relative admissibility", analysis?.RelativeAdmissibility ?? OutsideTheTheory);
        AddVerdict("absoluteAdmissibility", "Absolute admissibility", analysis?.AbsoluteAdmissibility ?? OutsideTheTheory);
        AddVerdict(
            "referenceWeightConcentration", "Reference-weight concentration", analysis?.ReferenceWeightConcentration ?? OutsideTheTheory);
        if (analysis is not null && request.Density is not null)
        {
            AddVerdict("coverage", "Coverage", analysis.Coverage);
        }

        json.Add("reasons", reasons);
    }

    private void AddVerdict(string key, string label, Finding finding)
    {
        json.Add(key, Key(finding.Verdict));
        text.Line(label, Key(finding.Verdict));
        AddReason(key, finding);
    }

    /// <summary>Here an undecided verdict means that a search found nothing against the condition, so it is an estimated yes.</summary>
    private void AddYesOrNo(string key, string label, Finding finding)
    {
        string answer = finding.Verdict switch
        {
            Verdict.Holds => "yes",
            Verdict.Fails => "no",
            _ => "yes (numerical estimate)",
        };
        json.Add(key, finding.Verdict != Verdict.Fails);
        text.Line(label, answer);
        AddReason(key, finding);
        if (finding.Verdict == Verdict.Undecided)
        {
            estimates.Add(key);
        }
    }

    private void AddReason(string key, Finding finding)
    {
        reasons.Add(key, finding.Reason);
        text.Sentence(finding.Reason);
    }

    private void AddConstants(ProblemAnalysis analysis)
    {
        text.Heading("Constants");
        AddConstant("functionalNorm", "Norm of the functional", new Estimate(analysis.FunctionalNorm, IsExact: analysis.Warnings.IsEmpty));
        AddConstant("christoffelSupremum", "K = sup k", analysis.ChristoffelSupremum);
        AddConstant("samplingParameter", "Q = sup k/τ²", analysis.SamplingParameter);
        AddConstant("representerInfimum", "L_inf", analysis.RepresenterInfimum);
        AddConstant("referenceMean", "‖L/W‖₁", analysis.ReferenceMean);
        AddConstant("referenceOrliczNorm", "ψ₁ norm of |ω|/W", analysis.ReferenceOrliczNorm);

        double order = settings.Order ?? OrderWithFiniteMoment(analysis);
        var moment = analysis.AlignmentMoment(order);
        double rate = analysis.SampleRate(order, settings.Sigma, settings.Xi);
        json.Add("alignmentOrder", order);
        AddConstant("alignmentMoment", $"C_r, for r = {Text.Of(order)}", moment);
        AddConstant("sampleRate", "Rate of M from C_r (no constant)", new Estimate(rate, moment.IsExact));
    }

    private void AddConstant(string key, string label, Estimate constant)
    {
        bool isEstimate = !constant.IsExact && !double.IsNaN(constant.Value);
        json.Add(key, constant.Value);
        text.Line(label, TextReport.Show(constant.Value), isEstimate ? "numerical estimate" : "");
        if (isEstimate)
        {
            estimates.Add(key);
        }
    }

    private void AddTails(ProblemAnalysis analysis)
    {
        double[] relative = Array.ConvertAll(TailThresholds, analysis.RelativeTail);
        double[] absolute = Array.ConvertAll(TailThresholds, analysis.AbsoluteTail);
        List<JsonReport> tails = [];
        for (int i = 0; i < TailThresholds.Length; i++)
        {
            tails.Add(new JsonReport().Add("J", TailThresholds[i]).Add("p", relative[i]).Add("q", absolute[i]));
        }

        json.Add("tails", tails);
        estimates.Add("tails");
        text.Heading("Tails (numerical estimates)");
        text.Line("J", Array.ConvertAll(TailThresholds, TextReport.Show));
        text.Line("p_J", Array.ConvertAll(relative, value => Text.Of(value, TailDigits)));
        text.Line("q_J", Array.ConvertAll(absolute, value => Text.Of(value, TailDigits)));
    }

    /// <summary>For each guarantee, the sample sizes that its theorem gives, and one that sufficed in trials.</summary>
    private void AddSampleSizes(ProblemAnalysis analysis, int variables)
    {
        int mostSamples = MostAffordableSamples(analysis.Dimension, variables);
        bool runsTrials = settings.Trials > 0 && mostSamples >= 2 * analysis.Dimension;
        var sufficed = runsTrials
            ? analysis.SamplesThatSufficed(settings.Sigma, settings.Xi, settings.Trials, mostSamples)
            : new Dictionary<Guarantee, int>();
        string noneSufficed = runsTrials ? $"none up to {mostSamples}" : "not tried";

        var sizes = new JsonReport()
            .Add("sigma", settings.Sigma)
            .Add("xi", settings.Xi)
            .Add("trials", runsTrials ? settings.Trials : 0)
            .Add("mostSamplesTried", runsTrials ? mostSamples : 0);
        json.Add("sampleSizes", sizes);
        estimates.Add("sampleSizes");
        text.Heading($"Sample sizes, for σ = {Text.Of(settings.Sigma)} and ξ = {Text.Of(settings.Xi)} (numerical estimates)");
        text.Line("", "J", "least M", "most M", runsTrials ? $"sufficed in {settings.Trials} trials" : "sufficed in trials");

        foreach (var (guarantee, label) in Guarantees)
        {
            var window = analysis.Window(guarantee, settings.Sigma, settings.Xi);
            int? samples = sufficed.TryGetValue(guarantee, out int found) ? found : null;
            var entry = new JsonReport()
                .Add("J", window?.Threshold)
                .Add("least", window?.Least)
                .Add("most", window?.Most)
                .Add("sufficed", samples);
            sizes.Add(Key(guarantee), entry);

            string sufficedCell = samples is null ? noneSufficed : TextReport.Show(samples.Value);
            text.Line(label, [.. WindowCells(guarantee, window), sufficedCell]);
        }
    }

    private void AddRule(ProblemAnalysis analysis, int samples)
    {
        var trial = analysis.Trial(samples);
        var rule = new JsonReport().Add("samples", samples);
        json.Add("rule", rule);
        text.Heading($"One least-squares rule, on M = {samples} samples");

        void AddFigure(string key, string label, double value)
        {
            rule.Add(key, value);
            text.Line(label, TextReport.Show(value));
        }

        AddFigure("gramianDeviation", "‖G − I‖", trial.GramianDeviation);
        AddFigure("inverseGramianDeviation", "‖G⁻¹ − I‖", trial.InverseGramianDeviation);
        AddFigure("relativeError", "Relative weight error", trial.RelativeError);
        AddFigure("relativeErrorBound", "  its deterministic bound", trial.RelativeErrorBound);
        AddFigure("absoluteError", "Absolute weight error", trial.AbsoluteError);
        AddFigure("absoluteErrorBound", "  its deterministic bound", trial.AbsoluteErrorBound);
        AddFigure("conditionNumber", "κ_W", trial.Rule.Evidence.ConditionNumber);
        AddFigure("referenceConditionNumber", "κ_W of the reference-weight rule", trial.ReferenceRule.Evidence.ConditionNumber);
        AddFigure("lebesgueConstant", "Error over best error, at most", analysis.LebesgueBound(trial.Rule, bestError: 1));
    }
}
