namespace QuadDsl;

/// <summary>The law ρ that samples are drawn from, by its density τ² with respect to the measure μ.</summary>
public enum Sampler
{
    /// <summary>τ² = k/N, which needs the fewest samples.</summary>
    Induced,

    /// <summary>The measure itself, which must be finite.</summary>
    Standard,

    /// <summary>τ² = θ k/N + (1 − θ) |L/W| / ‖L/W‖₁, which also bounds the weights.</summary>
    Mixture,
}
