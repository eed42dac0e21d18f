using System.Numerics;

namespace QuadDsl;

/// <summary>How far a long computation has come.</summary>
/// <param name="Stage">What is being done, in a few words.</param>
/// <param name="Done">The steps finished.</param>
/// <param name="Total">The steps in all; 0 if that is not known.</param>
public readonly record struct QuadratureProgress(string Stage, long Done, long Total);

/// <summary>Settings for finding a rule. Every default works, and a seed gives the same rule at any thread count.</summary>
public sealed record QuadratureOptions
{
    /// <summary>The law that samples are drawn from.</summary>
    public Sampler Sampler { get; init; }

    /// <summary>θ: the share of the induced law in <see cref="Sampler.Mixture"/>, above 0 and at most 1.</summary>
    public double Theta { get; init; } = 0.5;

    /// <summary>The seed of the random samples.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>M: the number of samples to start from. By default it grows as N ln N.</summary>
    public int? Samples { get; init; }

    /// <summary>The largest <see cref="RuleEvidence.Residual"/> that a returned rule may have.</summary>
    public double Tolerance { get; init; } = 1e-12;

    /// <summary>The value of the functional on each declared function, in place of the declared functional.</summary>
    public IReadOnlyList<double>? Moments { get; init; }

    /// <summary>As <see cref="Moments"/>, where the values are complex.</summary>
    public IReadOnlyList<Complex>? ComplexMoments { get; init; }

    /// <summary>The number of seeded searches that <see cref="Quadrature.Minimal"/> takes the best of.</summary>
    public int Effort { get; init; } = 4;

    /// <summary>The most threads to use. By default, one for each processor.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Stops the computation.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Receives progress, on any thread.</summary>
    public IProgress<QuadratureProgress>? Progress { get; init; }
}
