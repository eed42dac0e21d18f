using QuadDsl.Campaign;

namespace QuadDsl.Cli.Tests.Accuracy;

/// <summary>The campaign's counts mean something only if it notices a wrong rule.</summary>
public sealed class TrialTests
{
    private static readonly Declaration Interval = Declaration.On("x ~ Lebesgue(0, b)").Basis("polynomials(2)").Set("b", 2);

    [Theory]
    [InlineData(2, nameof(Grade.Right))]
    [InlineData(2.000000001, nameof(Grade.QuietlyWrong))]
    [InlineData(double.NaN, nameof(Grade.QuietlyWrong))]
    public void AMassIsJudged(double mass, string grade) =>
        Assert.Equal(grade, $"{Judge(Problem.Known(Interval, Probe.Mass(mass)))}");

    [Fact]
    public void PartsThatDoNotBalanceAreWrong()
    {
        var part = new Part(Interval, [x => x[0]]);
        Assert.Equal(Grade.Right, Judge(Problem.Balance(part, part)));
        Assert.Equal(Grade.QuietlyWrong, Judge(Problem.Balance(part, part, part)));
    }

    [Fact]
    public void AnErrorMessageIsARefusal() => Assert.Equal(Grade.Refused, Judge(Problem.Known(Interval.Density("-1 - x"))));

    [Fact]
    public void TheCommandLineHasTheWholeDeclaration() =>
        Assert.Equal("quaddsl rule --measure \"x ~ Lebesgue(0, b)\" --basis \"polynomials(2)\" --set b=2", Interval.CommandLine);

    private static Grade Judge(Problem problem) => Trial.Run(problem, Timeout.InfiniteTimeSpan).Grade;
}
