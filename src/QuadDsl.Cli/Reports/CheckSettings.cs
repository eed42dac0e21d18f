namespace QuadDsl.Cli.Reports;

/// <summary>What <c>check</c> is asked.</summary>
/// <param name="Sigma">The tolerance σ.</param>
/// <param name="Xi">The probability ξ of failure.</param>
/// <param name="Order">The r of C_r; null to pick one for which that is finite.</param>
/// <param name="Trials">The trials at each M; 0 for none.</param>
/// <param name="Samples">The M of one rule to describe, if any.</param>
internal sealed record CheckSettings(double Sigma, double Xi, double? Order, int Trials, int? Samples);
