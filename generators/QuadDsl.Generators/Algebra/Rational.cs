using System.Globalization;
using System.Numerics;

namespace QuadDsl.Generators.Algebra;

/// <summary>
/// An exact fraction in lowest terms. The generator does no floating-point arithmetic, so its
/// output is the same on every machine.
/// </summary>
internal readonly record struct Rational
{
    // Enough for any double; longer fractions are left for the run time to round.
    private const int MostBytes = 300;

    // Four more than a double needs, so that cutting the rest off does not change how it rounds.
    private const int Digits = 21;

    private static readonly BigInteger Overflow = BigInteger.Pow(2, 1024) - BigInteger.Pow(2, 970);
    private static readonly BigInteger Underflow = BigInteger.Pow(2, 1075);
    private static readonly BigInteger Exact = BigInteger.Pow(2, 53);

    public Rational(BigInteger numerator, BigInteger denominator)
    {
        var common = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        (Numerator, Denominator) = (numerator / common, denominator / common);
    }

    public BigInteger Numerator { get; }

    public BigInteger Denominator { get; }

    public int Sign => Numerator.Sign;

    public Rational Abs => Sign < 0 ? -this : this;

    public Rational Floor => new(BigInteger.Divide(Sign < 0 ? Numerator - Denominator + 1 : Numerator, Denominator), 1);

    /// <summary>The value, if it is whole and at most 10⁹ in size.</summary>
    public int? Whole => Denominator.IsOne && BigInteger.Abs(Numerator) <= 1_000_000_000 ? (int)Numerator : null;

    /// <summary>Whether this is short, and rounds to a double that is neither infinite nor wrongly zero.</summary>
    public bool Fits => Whole is not null || (Numerator.ToByteArray().Length + Denominator.ToByteArray().Length <= MostBytes
        && BigInteger.Abs(Numerator) < Overflow * Denominator && BigInteger.Abs(Numerator) * Underflow > Denominator);

    public static implicit operator Rational(int value) => new(value, 1);

    public static Rational operator -(Rational a) => new(-a.Numerator, a.Denominator);

    public static Rational operator +(Rational a, Rational b) => new((a.Numerator * b.Denominator) + (b.Numerator * a.Denominator), a.Denominator * b.Denominator);

    public static Rational operator -(Rational a, Rational b) => a + -b;

    public static Rational operator *(Rational a, Rational b) => new(a.Numerator * b.Numerator, a.Denominator * b.Denominator);

    public static Rational operator /(Rational a, Rational b) => new(a.Numerator * b.Denominator, a.Denominator * b.Numerator);

    /// <summary>Reads a decimal such as <c>-1.5e-3</c>; null if a double cannot hold it.</summary>
    public static Rational? Parse(string text)
    {
        string[] parts = text.Split('e', 'E');
        int point = parts[0].IndexOf('.');
        var digits = BigInteger.Parse(parts[0].Replace(".", ""), CultureInfo.InvariantCulture);
        var exponent = (parts.Length > 1 ? BigInteger.Parse(parts[1], CultureInfo.InvariantCulture) : 0) - (point < 0 ? 0 : parts[0].Length - point - 1);
        if (digits.IsZero || BigInteger.Abs(exponent) > 1000)
        {
            return digits.IsZero ? 0 : null;
        }

        var value = new Rational(digits, 1) * ((Rational)10).Power((int)exponent);
        return value.Fits ? value : null;
    }

    public Rational Power(int exponent) => exponent < 0
        ? new(BigInteger.Pow(Denominator, -exponent), BigInteger.Pow(Numerator, -exponent))
        : new(BigInteger.Pow(Numerator, exponent), BigInteger.Pow(Denominator, exponent));

    /// <summary>C# for the nearest double: a decimal, or a quotient of two that are exact.</summary>
    public override string ToString()
    {
        if (Sign <= 0)
        {
            return Sign == 0 ? "0.0" : "-" + Abs;
        }

        int exponent = Spell(Numerator).Length - Spell(Denominator).Length - Digits;
        var scaled = this * ((Rational)10).Power(-exponent);
        if (!scaled.Denominator.IsOne && Numerator < Exact && Denominator < Exact)
        {
            return $"{Spell(Numerator)}.0 / {Spell(Denominator)}.0";
        }

        // The value is 0.digits × 10^point.
        string all = Spell(scaled.Floor.Numerator), digits = all.TrimEnd('0');
        int point = all.Length + exponent;
        return point switch
        {
            > 15 or < -4 => $"{digits[0]}{(digits.Length > 1 ? "." : "")}{digits[1..]}e{Spell(point - 1)}",
            <= 0 => "0." + new string('0', -point) + digits,
            _ => digits.PadRight(point + 1, '0').Insert(point, "."),
        };
    }

    private static string Spell(BigInteger value) => value.ToString(CultureInfo.InvariantCulture);
}
