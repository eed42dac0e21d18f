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

    /// <summary>Adds up the probabilities from the lower end.</summary>
    public override double Quantile(double probability, LawValues at)
    {
        double x = at.Lower;
        double left = probability;
        while (x < at.Upper)
        {
            left -= at.Density(x);
            if (!(left > 0))
            {
                break;
            }

            x++;
        }

        return x;
    }
}
