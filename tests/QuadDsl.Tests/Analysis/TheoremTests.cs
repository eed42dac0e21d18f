using System.Numerics;
using CsCheck;

namespace QuadDsl.Tests.Analysis;

/// <summary>The paper's statements, on random problems.</summary>
public sealed class TheoremTests
{
    private const string Seed = "0N0XIzNsQ0O2";
    private const double Rounding = 1 + 1e-9;

    private static readonly ISpace[] Spaces =
    [
        new Paper(5), new Paper(8), new Legendre(6, 0.9), new Legendre(3, 2), new Hermite(3),
        new Pole(0.2), new Counts(2), new Triangle(2), new Hardy(3),
    ];

    private static readonly Gen<(ISpace Space, QuadratureOptions Options)> Problems = Gen.Select(
        Gen.OneOfConst(Spaces), Gen.Enum<Sampler>(), Gen.Double[0.05, 0.95], Gen.Long,
        (space, sampler, theta, seed) => (space, new QuadratureOptions { Sampler = sampler, Theta = theta, Seed = seed }));

    [Fact]
    public void WeightErrorsObeyTheDeterministicBounds() => ForAll(60, (space, options) =>
    {
        var analysis = new ProblemAnalysis(space, options);
        var trial = analysis.Trial(400);
        double relative = 0;
        double absolute = 0;
        for (int m = 0; m < 400; m++)
        {
            var at = analysis.At(trial.Rule.Node(m));
            var weight = new Complex(trial.Rule.Weights[m], trial.Rule.IsComplex ? trial.Rule.ImaginaryWeights[m] : 0);
            double error = ((400 * weight) - at.ReferenceWeight).Magnitude;
            Assert.InRange(error, 0, Rounding * trial.InverseGramianDeviation * at.Amplification);
            relative = Math.Max(relative, error / at.ReferenceWeight.Magnitude);
            absolute = Math.Max(absolute, error);
        }

        Assert.Equal(relative, trial.RelativeError, 1e-7 * relative);
        Assert.Equal(absolute, trial.AbsoluteError, 1e-7 * absolute);
        Assert.InRange(trial.RelativeError, 0, Rounding * trial.RelativeErrorBound);
        Assert.InRange(trial.AbsoluteError, 0, Rounding * trial.AbsoluteErrorBound);
        double referenceCondition = trial.ReferenceRule.Evidence.ConditionNumber;
        Assert.InRange(trial.Rule.Evidence.ConditionNumber, 0, Rounding * (1 + trial.RelativeError) * referenceCondition);
    });

    [Fact]
    public void InducedSamplingHasQEqualToN() => ForAll(20, (space, options) =>
    {
        var analysis = new ProblemAnalysis(space, options with { Sampler = Sampler.Induced });
        Assert.Equal(new(analysis.Dimension, true), analysis.SamplingParameter);
        Assert.All(AtSamples(analysis), at => Assert.Equal(analysis.Dimension, at.Christoffel / at.SamplingDensity, 1e-10));
    });

    [Fact]
    public void MixtureBoundsQAndTheReferenceMagnitude() => ForAll(20, (space, options) =>
    {
        var analysis = new ProblemAnalysis(space, options with { Sampler = Sampler.Mixture });
        Assert.InRange(analysis.SamplingParameter.Value, analysis.Dimension / Rounding, Rounding * analysis.Dimension / options.Theta);
        Assert.All(AtSamples(analysis), at =>
        {
            Assert.InRange(at.Christoffel / at.SamplingDensity, 0, Rounding * analysis.SamplingParameter.Value);
            Assert.InRange(at.ReferenceMagnitude, 0, Rounding * analysis.ReferenceMean.Value / (1 - options.Theta));
        });
    });

    [Fact]
    public void GramianSeldomFailsAtThePrescribedSize() => ForAll(20, (space, options) =>
    {
        var analysis = new ProblemAnalysis(space, options with { Theta = 0.5 });
        if (analysis.Window(Guarantee.Gramian, 0.5, 0.1) is { } window)
        {
            Assert.InRange(analysis.RunTrials((int)window.Least, 100).Concentrated, 0.9, 1);
        }
        else
        {
            Assert.Equal((Sampler.Standard, double.PositiveInfinity), (options.Sampler, analysis.SamplingParameter.Value));
        }
    });

    [Theory]
    [InlineData(Guarantee.RelativeError)]
    [InlineData(Guarantee.AbsoluteError)]
    [InlineData(Guarantee.Stability)]
    [InlineData(Guarantee.Positivity)]
    public void FirstTrialInTheWindowMeetsItsGuarantee(Guarantee guarantee)
    {
        var analysis = new ProblemAnalysis(new Legendre(2, 0.3));
        var window = analysis.Window(guarantee, 0.5, 0.1)!;
        Assert.Equal(0, analysis.FirstSuccess(guarantee, (int)window.Least, mostTrials: 1).Index);
        Assert.InRange(analysis.SamplesThatSufficed(0.5, 0.1, 50, (int)window.Least)[guarantee], 3, window.Least);
    }

    [Fact]
    public void PrunedPositiveRuleHasTheConditionNumberOfTheConstant()
    {
        static void Check(int degree, double tilt, long seed)
        {
            var space = new Legendre(degree, tilt);
            var positive = new ProblemAnalysis(space, new() { Seed = seed }).FirstSuccess(Guarantee.Positivity, 40 * degree).Rule;
            var pruned = Quadrature.Prune(space, new PointSet(1, positive.Nodes.AsMemory(), positive.Weights.AsMemory())).Rule;
            Assert.InRange(pruned.Count, 1, degree + 1);
            Assert.Equal(1, pruned.Weights.Sum(Math.Abs), 1e-13);
            Assert.Equal(1, Quadrature.Positive(space, new() { Seed = seed }).Evidence.ConditionNumber, 1e-13);
        }

        Gen<(int Degree, double Tilt, long Seed)> cases = Gen.Select(Gen.Int[1, 8], Gen.Double[-0.9, 0.9], Gen.Long);
        cases.Array[20].Sample(all => Assert.All(all, each => Check(each.Degree, each.Tilt, each.Seed)), seed: Seed, iter: 1);
    }

    [Fact]
    public void TwoFactorisationsAgreeWithTheEigenvalues() => ForAll(15, (space, options) =>
    {
        var analysis = new ProblemAnalysis(space, options with { Sampler = Sampler.Induced });
        int samples = 14 * analysis.Dimension;
        int concentrated = Enumerable.Range(0, 20).Count(index => analysis.Trial(samples, index).GramianDeviation <= 0.5);
        Assert.Equal(concentrated / 20.0, analysis.RunTrials(samples, 20).Concentrated);
    });

    [Fact]
    public void RuleIsTheFunctionalOfTheApproximant()
    {
        var trial = new ProblemAnalysis(new Hardy(3)).Trial(60);
        static Complex Member(ReadOnlySpan<double> x) => Complex.FromPolarCoordinates(2, (3 * x[0]) + 1);
        static Complex Other(ReadOnlySpan<double> x) => new(x[0], x[0] * x[0]);
        Assert.Equal(0, (trial.Approximate(Member)([0.7]) - Member([0.7])).Magnitude, 1e-12);

        // Eight equal steps integrate these trigonometric polynomials exactly.
        var approximant = trial.Approximate(Other);
        var functional = Complex.Zero;
        for (int k = 0; k < 8; k++)
        {
            double x = k * Math.PI / 4;
            functional += (2 + new Complex(Math.Sin(x), Math.Cos(x))) * approximant([x]) / 8;
        }

        Assert.Equal(0, (trial.Rule.IntegrateComplex(Other) - functional).Magnitude, 1e-11);
    }

    [Fact]
    public void LebesgueBoundHolds()
    {
        // The best uniform error of x⁵ by quartics on [−1, 1] is 2⁻⁴, and the integral of x⁵ is 0.
        var analysis = new ProblemAnalysis(new Legendre(4));
        var rule = Quadrature.Positive(new Legendre(4));
        Assert.Equal(2.0 / 16, analysis.LebesgueBound(rule, 1.0 / 16), 1e-9);
        Assert.InRange(Math.Abs(rule.Integrate(x => Math.Pow(x, 5))), 0, 2.0 / 16);
    }

    private static IEnumerable<PointAnalysis> AtSamples(ProblemAnalysis analysis)
    {
        var rule = analysis.Trial(300).Rule;
        return Enumerable.Range(0, rule.Count).Select(m => analysis.At(rule.Node(m)));
    }

    /// <summary>CsCheck seeds only its first iteration, so all the cases come in that one.</summary>
    private static void ForAll(int count, Action<ISpace, QuadratureOptions> property) => Problems.Array[count].Sample(
        problems => Array.ForEach(problems, problem => property(problem.Space, problem.Options)), seed: Seed, iter: 1);
}
