using QuadDsl.Expressions;

namespace QuadDsl.Analysis;

/// <summary>One term of a <see cref="Germ"/>.</summary>
internal readonly record struct GermTerm(Growth Growth, Interval Coefficient)
{
    public bool IsRange => Coefficient.Low != Coefficient.High;

    /// <summary>0 if the coefficient may be zero.</summary>
    public int Sign => Coefficient switch
    {
        { Low: > 0 } => 1,
        { High: < 0 } => -1,
        _ => 0,
    };

    public static GermTerm operator *(GermTerm a, GermTerm b) =>
        Signed(a.Growth * b.Growth, a.Coefficient * b.Coefficient, a.Sign * b.Sign);

    /// <summary>
    /// A term whose sign is known, and outlasts underflow or overflow of its coefficient: a density is not zero 50 deviations out.
    /// </summary>
    public static GermTerm Signed(Growth growth, Interval coefficient, int sign)
    {
        bool isOutOfRange = coefficient.HasZero || double.IsInfinity(Interval.Abs(coefficient).Low);
        return new GermTerm(growth, sign != 0 && isOutOfRange ? sign * Germ.Positive : coefficient);
    }
}
