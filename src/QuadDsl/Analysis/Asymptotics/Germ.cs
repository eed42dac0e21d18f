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
    public const int MostTerms = 8;

    /// <summary>A sum that is this small beside its terms is a zero that rounding has spoilt.</summary>
    private const double Cancelled = 1e-13;

    private Germ(params GermTerm[] terms) => Terms = terms;

    public static Interval Finite => new(double.NegativeInfinity, double.PositiveInfinity);

    public static Interval Positive => new(1e-300, double.PositiveInfinity);

    public static Germ Zero { get; } = new();

    public static Germ Unknown { get; } = new(new GermTerm(Growth.Infinite, Finite));

    /// <summary>Largest first.</summary>
    public GermTerm[] Terms { get; }

    public bool IsZero => Terms is [];

    /// <summary>The sign that the function ends with; 0 if it is zero or that is not known.</summary>
    public int Sign => IsZero ? 0 : Terms[0].Sign;

    public Bounds Size => IsZero ? Bounds.Zero : new(Sign == 0 ? Growth.Zero : Terms[0].Growth, Terms[0].Growth);

    /// <summary>The limit points, for a germ that is bounded.</summary>
    public Interval Limit => IsZero || Terms[0].Growth.Trend < 0 ? 0 : Terms[0].Coefficient;

    /// <summary>The terms that tend to zero.</summary>
    public Germ Small => new(Array.FindAll(Terms, term => term.Growth.Trend < 0));

    public static implicit operator Germ(double value) => Of(value, Growth.One);

    public static implicit operator Germ(Interval range) => Of(range, Growth.One);

    public static Germ Of(Interval coefficient, Growth growth) => Sum([new(growth, coefficient)]);

    public static Germ operator +(Germ a, Germ b) => a.IsZero ? b : b.IsZero ? a : Sum([.. a.Terms, .. b.Terms]);

    public static Germ operator -(Germ a, Germ b) => a + -b;

    public static Germ operator -(Germ a) => new(Array.ConvertAll(a.Terms, term => term with { Coefficient = -term.Coefficient }));

    public static Germ operator *(Germ a, Germ b)
    {
        var products = new GermTerm[a.Terms.Length * b.Terms.Length];
        for (int k = 0; k < products.Length; k++)
        {
            products[k] = a.Terms[k / b.Terms.Length] * b.Terms[k % b.Terms.Length];
        }

        return Sum(products);
    }

    public static Germ operator /(Germ a, Germ b) => a * GermFunctions.Pow(b, -1);

    /// <summary>Adds terms in any order.</summary>
    /// <param name="terms">The terms, which are sorted in place.</param>
    /// <param name="cancelled">The relative error of their coefficients.</param>
    public static Germ Sum(GermTerm[] terms, double cancelled = Cancelled)
    {
        Array.Sort(terms, static (a, b) => Growth.Compare(b.Growth, a.Growth));
        List<GermTerm> sum = [];
        for (int i = 0; i < terms.Length && sum is [] or [.., { IsRange: false }];)
        {
            var (total, size) = (terms[i] with { Coefficient = 0 }, 0.0);
            for (; i < terms.Length && Growth.Compare(terms[i].Growth, total.Growth) == 0; i++)
            {
                total = total with { Coefficient = total.Coefficient + terms[i].Coefficient };
                size += Math.Abs(terms[i].Coefficient.Low);
            }

            if (total.Growth.IsInfinite || total.Coefficient.IsEmpty || (!total.IsRange && double.IsInfinity(total.Coefficient.Low)))
            {
                return Unknown;
            }

            if (!total.Growth.IsZero && (total.IsRange || Math.Abs(total.Coefficient.Low) > Math.Max(cancelled, Cancelled) * size))
            {
                sum.Add(sum.Count == MostTerms ? total with { Coefficient = Finite } : total);
            }
        }

        return new([.. sum]);
    }

    /// <summary>Σ coefficients[n] · thisⁿ and a remainder of the next order, for a germ that tends to zero.</summary>
    public Germ Series(IEnumerable<double> coefficients) => coefficients.Reverse().Aggregate((Germ)Finite, (sum, coefficient) => coefficient + (this * sum));

    /// <summary>Drops a constant that puts a zero within a distance of the point: that is how near a computed root is.</summary>
    public Germ Snap(double distance) =>
        Terms is [{ Growth.Trend: 0 } constant, { IsRange: false } slope, ..] && Math.Abs(constant.Coefficient.Low) <= distance * Math.Abs(slope.Coefficient.Low)
        && slope.Growth.Plain is (-1, 0)
            ? Small
            : this;
}

/// <summary>One term of a <see cref="Germ"/>.</summary>
internal readonly record struct GermTerm(Growth Growth, Interval Coefficient)
{
    public bool IsRange => Coefficient.Low != Coefficient.High;

    public int Sign => Coefficient.Low > 0 ? 1 : Coefficient.High < 0 ? -1 : 0;

    public static GermTerm operator *(GermTerm a, GermTerm b) => Signed(a.Growth * b.Growth, a.Coefficient * b.Coefficient, a.Sign * b.Sign);

    /// <summary>A term whose sign is known, and outlasts underflow or overflow of its coefficient: a density is not zero 50 deviations out.</summary>
    public static GermTerm Signed(Growth growth, Interval coefficient, int sign) =>
        new(growth, sign != 0 && (coefficient.HasZero || double.IsInfinity(Interval.Abs(coefficient).Low)) ? sign * Germ.Positive : coefficient);
}
