using QuadDsl.Campaign;

namespace QuadDsl.Cli.Tests.Accuracy;

/// <summary>The campaign's judgement of a problem, as assertions. A failure gives the commands that reproduce it.</summary>
internal static class Expect
{
    /// <summary>Only ends a run that would hang.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    /// <summary>There are positive rules, and their true error is at most ten times the reported one.</summary>
    public static Trial Honest(Problem problem)
    {
        var trial = Trial.Run(problem, Patience);
        Require(trial.IsHonest, problem, trial);
        return trial;
    }

    /// <summary>The rules are honest and accurate, and do not warn if they are right to 1e-12.</summary>
    public static void Right(Problem problem)
    {
        var trial = Honest(problem);
        Require(trial.Error <= Trial.Tolerance && !trial.WarnsNeedlessly, problem, trial);
    }

    public static void Gives(this Declaration declaration, params Probe[] probes) => Right(Problem.Known(declaration, probes));

    /// <summary>For a hard problem, which may also get a true warning, or be refused for a reason that is not untrue.</summary>
    public static void GivesOrAdmits(this Declaration declaration, params Probe[] probes)
    {
        var problem = Problem.Known(declaration, probes);
        var trial = Trial.Run(problem, Patience);
        if (trial.Failure is InvalidProblemException or NoRuleException)
        {
            Assert.DoesNotMatch("is empty|no finite integral|is negative", trial.Failure.Message);
        }
        else
        {
            Require(trial.IsHonest && (trial.Error <= Trial.Tolerance || trial.Warnings.Any()), problem, trial);
        }
    }

    public static void IsRefused(this Declaration declaration, string pattern)
    {
        var failure = Trial.Run(Problem.Known(declaration), Patience).Failure;
        Assert.Matches(pattern, Assert.IsType<InvalidProblemException>(failure).Message);
    }

    private static void Require(bool holds, Problem problem, Trial trial) =>
        Assert.True(holds, $"{trial.Summary}\n{Report.Commands(problem)}");
}
