using QuadDsl.CodeModel;

namespace QuadDsl.Measures;

/// <summary>
/// A law on the whole numbers. Integration sums over its whole <see cref="LawDefinition.Support"/>, so that must be
/// finite: a long one is cut off where the probabilities have underflowed.
/// </summary>
internal abstract class DiscreteLaw : LawDefinition
{
    // A count with a small variance has a longer tail than a normal law. So many steps more take it past underflow too.
    protected const double UnderflowMargin = 250;

    /// <summary>Whether the law itself takes 0, 1, 2, … without end. The paper's conditions then look past the cut.</summary>
    public abstract bool IsEndless { get; }

    public sealed override Symbol[] Breakpoints => [];

    /// <summary>Bisection on the distribution function.</summary>
    public sealed override double Quantile(double probability, LawValues at)
    {
        double low = at.Lower;
        double high = at.Upper;
        while (low < high)
        {
            double middle = Math.Floor(low + ((high - low) / 2));
            (low, high) = Cumulative(middle, at) < probability ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The probability of at most x, for a whole x below the upper end.</summary>
    protected abstract double Cumulative(double x, LawValues at);
}
