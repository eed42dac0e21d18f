using System.Collections.Immutable;
using System.Diagnostics;

namespace QuadDsl.Campaign;

internal enum Grade
{
    /// <summary>No warning, and the error is small or within ten times the reported one.</summary>
    Right,

    /// <summary>A warning, and the error is within ten times the reported one.</summary>
    Warned,

    /// <summary>An error message, or no answer in time.</summary>
    Refused,

    /// <summary>Anything else: also an understated error beside a warning, and a crash.</summary>
    QuietlyWrong,
}

/// <summary>What came of building a problem's rules and applying them.</summary>
internal sealed record Trial
{
    /// <summary>The error up to which a rule is right, whatever it reports.</summary>
    public const double Tolerance = 1e-10;

    /// <summary>The reported error leaves out the fit, which may be off by 1e-12 on each function, and the rounding in a probe.</summary>
    private const double Rounding = 1e-11;

    /// <summary>By this factor the true error may exceed the reported one.</summary>
    private const double Margin = 10;

    /// <summary>A rule that is this accurate should carry no warning.</summary>
    private const double Flawless = 1e-12;

    /// <summary>The largest error on a probe, relative to the larger of its integral and Σ |w f|.</summary>
    public double Error { get; private init; } = double.NaN;

    /// <summary>The sum of the rules' moment errors.</summary>
    public double Reported { get; private init; } = double.NaN;

    public ImmutableArray<QuadratureRule> Rules { get; private init; } = [];

    /// <summary>Why there are no rules, if there are none.</summary>
    public Exception? Failure { get; private init; }

    public TimeSpan Time { get; private init; }

    public IEnumerable<string> Warnings => Rules.SelectMany(rule => rule.Evidence.Warnings);

    public bool IsHonest => Error <= Math.Max(Rounding, Margin * Reported);

    public bool WarnsNeedlessly => Warnings.Any() && Error < Flawless;

    public Grade Grade => Failure switch
    {
        InvalidProblemException or NoRuleException or OperationCanceledException => Grade.Refused,
        not null => Grade.QuietlyWrong,
        _ when Warnings.Any() => IsHonest ? Grade.Warned : Grade.QuietlyWrong,
        _ => IsHonest || Error <= Tolerance ? Grade.Right : Grade.QuietlyWrong,
    };

    public string Summary => Failure switch
    {
        null => FormattableString.Invariant($"error {Error:0.0e0}, reported {Reported:0.0e0}. {Warnings.FirstOrDefault()}").TrimEnd(),
        OperationCanceledException => "no answer in time.",
        InvalidProblemException or NoRuleException => Failure.Message.ReplaceLineEndings(" "),
        _ => $"crashed with {Failure.GetType().Name}: {Failure.Message.ReplaceLineEndings(" ")}",
    };

    /// <summary>Builds the rules on this thread, and cancels them once the limit has passed.</summary>
    public static Trial Run(Problem problem, TimeSpan limit)
    {
        var clock = new Stopwatch();
        try
        {
            var spaces = Array.ConvertAll(problem.Parts, part => SpaceCompiler.Create(part.Declaration));
            clock.Start();
            using var deadline = new CancellationTokenSource(limit);
            var options = new QuadratureOptions { Threads = 1, Cancellation = deadline.Token };
            var rules = Array.ConvertAll(spaces, space => Quadrature.Positive(space, options));
            return new Trial
            {
                Error = rules.All(IsPositive) ? LargestError(problem, rules) : double.PositiveInfinity,
                Reported = rules.Sum(rule => rule.Evidence.MomentError),
                Rules = [.. rules],
                Time = clock.Elapsed,
            };
        }
        catch (Exception failure)
        {
            return new Trial { Failure = failure, Time = clock.Elapsed };
        }
    }

    private static bool IsPositive(QuadratureRule rule) =>
        rule.Weights.All(weight => weight > 0 && double.IsFinite(weight)) && rule.Nodes.All(double.IsFinite);

    private static double LargestError(Problem problem, QuadratureRule[] rules)
    {
        double largest = 0;
        for (int n = 0; n < problem.Expected.Length; n++)
        {
            double difference = -problem.Expected[n];
            double size = problem.Sizes[n];
            foreach (var (part, rule) in problem.Parts.Zip(rules))
            {
                var f = part.Functions[n];
                difference += part.Factor * rule.IntegratePoints(x => f([.. x]));
                size = Math.Max(size, Math.Abs(part.Factor) * rule.IntegratePoints(x => Math.Abs(f([.. x]))));
            }

            // Math.Max keeps a NaN, which then fails every comparison.
            largest = Math.Max(largest, difference == 0 ? 0 : Math.Abs(difference) / size);
        }

        return largest;
    }
}
