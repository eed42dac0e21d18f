using System.Globalization;
using System.Numerics;

namespace QuadDsl.Generators.Algebra;

/// <summary>
/// An exact fraction in lowest terms. The generator does no floating-point arithmetic, so its
/// output is the same on every machine.
/// </summary>
internal readonly record struct Rational
{
    // The engine's limit on range ends, degrees and subscripts. The sum of two still fits an int.
    private const int LargestWhole = 1_000_000_000;

    // Enough for any double; longer fractions are left for the run time to round.
    private const int MostBytes = 300;

    // Four more than a double needs, so that cutting the rest off does not change how it rounds.
    private const int Digits = 21;

    // A literal has at most 200 digits, so with a larger exponent it is far outside the doubles, and need not be computed.
    private const int LargestExponent = 1000;

    // With more digits before the point, or more zeros after it, a decimal reads better with an exponent.
    private const int MostWholeDigits = 15;
    private const int MostLeadingZeros = 4;

    // From halfway between the largest double and 2^1024, a value rounds to infinity.
    private static readonly BigInteger Overflow = BigInteger.Pow(2, 1024) - BigInteger.Pow(2, 970);

    // Up to the reciprocal of this, half of the least double, a value rounds to 0.
    private static readonly BigInteger Underflow = BigInteger.Pow(2, 1075);

    // Every whole number below this is a double.
    private static readonly BigInteger Exact = BigInteger.Pow(2, 53);

    public Rational(BigInteger numerator, BigInteger denominator)
    {
        var common = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        Numerator = numerator / common;
        Denominator = denominator / common;
    }

    public BigInteger Numerator { get; }

    /// <summary>Always positive.</summary>
    public BigInteger Denominator { get; }

    public int Sign => Numerator.Sign;

    public Rational Abs => Sign < 0 ? -this : this;

    public Rational Floor
    {
        get
        {
            // Integer division rounds towards 0.
            var lowered = Sign < 0 ? Numerator - Denominator + 1 : Numerator;
            return new Rational(lowered / Denominator, 1);
        }
    }

    /// <summary>The value, if it is whole and at most 10⁹ in size.</summary>
    public int? Whole => Denominator.IsOne && BigInteger.Abs(Numerator) <= LargestWhole ? (int)Numerator : null;

    /// <summary>Whether this is short, and rounds to a double that is neither infinite nor wrongly zero.</summary>
    public bool Fits => Whole is not null || (IsShort && !Overflows && !Underflows);

    /// <summary>Whether the numerator and the denominator are both doubles.</summary>
    public bool HasExactParts => BigInteger.Abs(Numerator) < Exact && Denominator < Exact;

    private bool IsShort => Numerator.ToByteArray().Length + Denominator.ToByteArray().Length <= MostBytes;

    private bool Overflows => BigInteger.Abs(Numerator) >= Overflow * Denominator;

    private bool Underflows => BigInteger.Abs(Numerator) * Underflow <= Denominator;

    public static implicit operator Rational(int value) => new(value, 1);

    public static Rational operator -(Rational a) => new(-a.Numerator, a.Denominator);

    public static Rational operator +(Rational a, Rational b) =>
        new((a.Numerator * b.Denominator) + (b.Numerator * a.Denominator), a.Denominator * b.Denominator);

    public static Rational operator -(Rational a, Rational b) => a + -b;

    public static Rational operator *(Rational a, Rational b) => new(a.Numerator * b.Numerator, a.Denominator * b.Denominator);

    public static Rational operator /(Rational a, Rational b) => new(a.Numerator * b.Denominator, a.Denominator * b.Numerator);

    /// <summary>Reads a decimal such as <c>-1.5e-3</c>; null if a double cannot hold it.</summary>
    public static Rational? Parse(string text)
    {
        string[] parts = text.Split('e', 'E');
        string mantissa = parts[0];
        var digits = BigInteger.Parse(mantissa.Replace(".", ""), CultureInfo.InvariantCulture);
        if (digits.IsZero)
        {
            return 0;
        }

        int point = mantissa.IndexOf('.');
        int decimals = point < 0 ? 0 : mantissa.Length - point - 1;
        var written = parts.Length > 1 ? BigInteger.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        var exponent = written - decimals;
        if (BigInteger.Abs(exponent) > LargestExponent)
        {
            return null;
        }

        var value = new Rational(digits, 1) * PowerOfTen((int)exponent);
        return value.Fits ? value : null;
    }

    public Rational Power(int exponent) => exponent < 0
        ? new Rational(BigInteger.Pow(Denominator, -exponent), BigInteger.Pow(Numerator, -exponent))
        : new Rational(BigInteger.Pow(Numerator, exponent), BigInteger.Pow(Denominator, exponent));

    /// <summary>The nearest number with the 53 bits of a double; at a tie, the even one.</summary>
    public Rational Rounded()
    {
        if (Sign <= 0)
        {
            return Sign == 0 ? this : -Abs.Rounded();
        }

        // The lengths in bytes give the first guess of the last bit's value, which is too low by at most 16 bits.
        int bytes = Numerator.ToByteArray().Length - Denominator.ToByteArray().Length;
        var lastBit = new Rational(2, 1).Power(8 * (bytes - 1)) / new Rational(Exact, 1);
        while ((this / lastBit).Floor.Numerator >= Exact)
        {
            lastBit *= 2;
        }

        var raised = (this / lastBit) + new Rational(1, 2);
        bool isTieBelowOdd = raised.Denominator.IsOne && !raised.Numerator.IsEven;
        return (isTieBelowOdd ? raised - 1 : raised.Floor) * lastBit;
    }

    /// <summary>C# for the nearest double: a decimal, or a quotient of two that are exact.</summary>
    public override string ToString()
    {
        if (Sign <= 0)
        {
            return Sign == 0 ? "0.0" : "-" + Abs;
        }

        // The value is scaled × 10^exponent, where scaled has all the digits that are kept before its point.
        int exponent = Spell(Numerator).Length - Spell(Denominator).Length - Digits;
        var scaled = this * PowerOfTen(-exponent);
        bool losesDigits = !scaled.Denominator.IsOne;
        if (losesDigits && HasExactParts)
        {
            return $"{Spell(Numerator)}.0 / {Spell(Denominator)}.0";
        }

        string digits = Spell(scaled.Floor.Numerator);
        return SpellDecimal(digits.TrimEnd('0'), point: digits.Length + exponent);
    }

    private static Rational PowerOfTen(int exponent) => new Rational(10, 1).Power(exponent);

    /// <summary>The literal for 0.digits × 10^point.</summary>
    private static string SpellDecimal(string digits, int point)
    {
        if (point is > MostWholeDigits or < -MostLeadingZeros)
        {
            string mantissa = digits.Length > 1 ? digits.Insert(1, ".") : digits;
            return $"{mantissa}e{Spell(point - 1)}";
        }

        return point <= 0 ? "0." + new string('0', -point) + digits : digits.PadRight(point + 1, '0').Insert(point, ".");
    }

    private static string Spell(BigInteger value) => value.ToString(CultureInfo.InvariantCulture);
}
