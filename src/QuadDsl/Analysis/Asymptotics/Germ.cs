using QuadDsl.Expressions;

namespace QuadDsl.Analysis;

/// <summary>
/// The asymptotic series of a function as t → ∞. Coefficients are numbers, but the last may be a
/// range: it holds the limit points of all that is left, over that term's growth. A range stands for
/// an oscillation, for a bundle of directions, or for the remainder of the series; infinite ends
/// mean that some finite bound exists.
/// </summary>
internal sealed class Germ
{
    /// <summary>
    /// Where a series is cut off. Only the leading term decides; the rest are there for when it cancels, as in 1 − cos x.
    /// A product costs the square of this.
    /// </summary>
    public const int MostTerms = 8;

    // A sum that is this small beside its terms is a zero that rounding has spoilt.
    private const double Cancellation = 1e-13;

    // Stands for a positive number of unknown size: just above underflow.
    private const double LeastPositive = 1e-300;

    private Germ(params GermTerm[] terms) => Terms = terms;

    /// <summary>The coefficient that is only known to be bounded.</summary>
    public static Interval Finite => new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>The coefficient that is only known to lie between positive constants.</summary>
    public static Interval Positive => new(LeastPositive, double.PositiveInfinity);

    public static Germ Zero { get; } = new();

    public static Germ Unknown { get; } = new(new GermTerm(Growth.Infinite, Finite));

    /// <summary>Largest first.</summary>
    public GermTerm[] Terms { get; }

    public bool IsZero => Terms.Length == 0;

    /// <summary>The sign that the function ends with; 0 if it is zero or that is not known.</summary>
    public int Sign => IsZero ? 0 : Terms[0].Sign;

    public Bounds Size
    {
        get
        {
            if (IsZero)
            {
                return Bounds.Zero;
            }

            var lead = Terms[0];
            return new Bounds(lead.Sign == 0 ? Growth.Zero : lead.Growth, lead.Growth);
        }
    }

    /// <summary>The limit points, for a germ that is bounded.</summary>
    public Interval Limit => IsZero || Terms[0].Growth.Trend < 0 ? 0 : Terms[0].Coefficient;

    /// <summary>Whether the function tends to one finite number.</summary>
    public bool Converges => Size.IsBounded && Limit.Low == Limit.High;

    /// <summary>The terms that tend to zero.</summary>
    public Germ VanishingPart => new(Array.FindAll(Terms, term => term.Growth.Trend < 0));

    public static implicit operator Germ(double value) => Of(value, Growth.One);

    public static implicit operator Germ(Interval range) => Of(range, Growth.One);

    public static Germ Of(Interval coefficient, Growth growth) => Sum([new GermTerm(growth, coefficient)]);

    public static Germ operator +(Germ a, Germ b)
    {
        if (a.IsZero)
        {
            return b;
        }

        return b.IsZero ? a : Sum([.. a.Terms, .. b.Terms]);
    }

    public static Germ operator -(Germ a, Germ b) => a + -b;

    public static Germ operator -(Germ a) => new(Array.ConvertAll(a.Terms, term => term with { Coefficient = -term.Coefficient }));

    public static Germ operator *(Germ a, Germ b)
    {
        var products = new GermTerm[a.Terms.Length * b.Terms.Length];
        for (int i = 0; i < a.Terms.Length; i++)
        {
            for (int j = 0; j < b.Terms.Length; j++)
            {
                products[(i * b.Terms.Length) + j] = a.Terms[i] * b.Terms[j];
            }
        }

        return Sum(products);
    }

    public static Germ operator /(Germ a, Germ b) => a * GermFunctions.Pow(b, -1);

    /// <summary>Adds terms in any order.</summary>
    /// <param name="terms">The terms, which are sorted in place.</param>
    /// <param name="relativeError">The error of their coefficients, where that is more than rounding.</param>
    public static Germ Sum(GermTerm[] terms, double relativeError = 0)
    {
        Array.Sort(terms, static (a, b) => Growth.Compare(b.Growth, a.Growth));
        double noise = Math.Max(relativeError, Cancellation);
        List<GermTerm> sum = [];
        int next = 0;
        while (next < terms.Length)
        {
            var (total, size) = AddLikeTerms(terms, ref next);
            bool overflows = !total.IsRange && double.IsInfinity(total.Coefficient.Low);
            if (total.Growth.IsInfinite || total.Coefficient.IsEmpty || overflows)
            {
                return Unknown;
            }

            bool survives = total.IsRange || Math.Abs(total.Coefficient.Low) > noise * size;
            if (total.Growth.IsZero || !survives)
            {
                continue;
            }

            sum.Add(sum.Count == MostTerms ? total with { Coefficient = Finite } : total);
            if (sum[^1].IsRange)
            {
                // A range holds all the smaller terms.
                break;
            }
        }

        return new Germ([.. sum]);
    }

    /// <summary>Σ coefficients[n] · thisⁿ and a remainder of the next order, for a germ that tends to zero.</summary>
    public Germ Series(double[] coefficients)
    {
        Germ sum = Finite;
        for (int n = coefficients.Length - 1; n >= 0; n--)
        {
            sum = coefficients[n] + (this * sum);
        }

        return sum;
    }

    /// <summary>Drops the c of c + s δ + … if the zero at δ = −c/s lies within a distance: that is how near a computed root is.</summary>
    public Germ SnapToZero(double distance)
    {
        if (Terms is not [{ Growth.Trend: 0 } constant, { IsRange: false, Growth.PowerLaw: (-1, 0) } slope, ..])
        {
            return this;
        }

        return Math.Abs(constant.Coefficient.Low) <= distance * Math.Abs(slope.Coefficient.Low) ? VanishingPart : this;
    }

    /// <summary>Adds the run of sorted terms that have the next one's growth, and their sizes, and moves past them.</summary>
    private static (GermTerm Total, double Size) AddLikeTerms(GermTerm[] terms, ref int next)
    {
        var growth = terms[next].Growth;
        Interval coefficient = 0;
        double size = 0;
        while (next < terms.Length && Growth.Compare(terms[next].Growth, growth) == 0)
        {
            coefficient += terms[next].Coefficient;
            size += Math.Abs(terms[next].Coefficient.Low);
            next++;
        }

        return (new GermTerm(growth, coefficient), size);
    }
}
