namespace QuadDsl.Searches;

/// <summary>What every search does with its options.</summary>
internal static class OptionChecks
{
    /// <summary>The options, if they are valid.</summary>
    public static QuadratureOptions Checked(this QuadratureOptions options) =>
        Fault(options) is { } fault ? throw new InvalidProblemException(fault) : options;

    /// <summary>Reports progress, and stops if the caller has cancelled.</summary>
    public static void Report(this QuadratureOptions options, string stage, long done = 0)
    {
        options.Cancellation.ThrowIfCancellationRequested();
        options.Progress?.Report(new QuadratureProgress(stage, done, Total: 0));
    }

    private static string? Fault(QuadratureOptions options) => options switch
    {
        _ when !Enum.IsDefined(options.Sampler) => $"There is no sampler {options.Sampler}.",
        { Theta: not (> 0 and <= 1) } => $"Theta must be above 0 and at most 1, but is {Text.Of(options.Theta)}.",
        { Samples: < 1 } => $"The number of samples must be positive, but is {options.Samples}.",
        { Samples: > Limits.Samples } => $"{options.Samples} samples pass the limit of {Limits.Samples}.",
        { Tolerance: not (> 0 and < 1) } => $"The tolerance must lie between 0 and 1, but is {Text.Of(options.Tolerance)}.",
        { Effort: < 1 } => $"The effort must be positive, but is {options.Effort}.",
        { Threads: < 1 } => $"The number of threads must be positive, but is {options.Threads}.",
        { Moments: not null, ComplexMoments: not null } => "Give Moments or ComplexMoments, not both.",
        _ => null,
    };
}
