using System.Collections.Concurrent;
using System.Numerics;

namespace QuadDsl.Expressions;

/// <summary>
/// The elementary functions to any precision, by argument reduction and Taylor series (Brent and Zimmermann,
/// Modern Computer Arithmetic, chapter 4). An inverse function corrects the value that doubles give.
/// </summary>
internal static class BigFunctions
{
    /// <summary>Extra bits, which absorb the rounding of a few hundred steps and of the squarings in exp.</summary>
    public const int Guard = 40;

    // exp halves its argument this often, which shortens the series by more than the squarings cost.
    private const int Halvings = 12;

    // Beyond 2^56 the exponent of exp would not fit, and its result saturates.
    private const int LargestExpMagnitude = 56;

    // Reducing an angle needs π to as many more bits as the angle has before its point.
    private const int LargestAngleMagnitude = 4096;

    // Whole powers up to this are repeated products.
    private const int LargestProductPower = 1 << 20;

    // Constants are kept for precisions in steps of this size.
    private const int ConstantStep = 256;

    private static readonly ConcurrentDictionary<int, (BigFloat Pi, BigFloat Ln2)> Constants = [];

    public static BigFloat Pi => ConstantsNow().Pi;

    private static BigFloat Ln2 => ConstantsNow().Ln2;

    /// <summary>Whether a term of a series no longer changes its sum.</summary>
    public static bool IsNegligible(BigFloat term, BigFloat sum) => term.IsZero || term.Magnitude < sum.Magnitude - BigFloat.Bits;

    /// <summary>Newton's method, which doubles the correct bits at each step.</summary>
    public static BigFloat Sqrt(BigFloat x)
    {
        const int StartingBits = 48;
        long half = x.Magnitude / 2;
        BigFloat root = ((BigFloat)Math.Sqrt(x.Scaled(-2 * half).Wide.Value)).Scaled(half);
        for (int correct = StartingBits; correct < BigFloat.Bits; correct *= 2)
        {
            root = (root + (x / root)).Scaled(-1);
        }

        return root;
    }

    public static BigFloat Exp(BigFloat x)
    {
        if (!x.IsZero && x.Magnitude > LargestExpMagnitude)
        {
            return BigFloat.Of(1, (x.IsNegative ? -1L : 1L) << LargestExpMagnitude);
        }

        long twos = (long)Math.Round(x.Wide.Value / Math.Log(2));
        int point = BigFloat.Bits + Guard;
        using var precision = BigFloat.Using(point + LargestExpMagnitude);
        var rest = x - (BigFloat.Of(twos, 0) * Ln2);

        // The series runs in fixed point, which is several times faster than in floating point.
        var argument = rest.Scaled(point - Halvings).WholePart();
        var term = BigInteger.One << point;
        var sum = term;
        for (int k = 1; !term.IsZero; k++)
        {
            term = ((term * argument) >> point) / k;
            term = term == BigInteger.MinusOne ? 0 : term;
            sum += term;
        }

        for (int k = 0; k < Halvings; k++)
        {
            sum = (sum * sum) >> point;
        }

        return BigFloat.Of(sum, twos - point);
    }

    public static BigFloat Log(BigFloat x)
    {
        // Near 1 no multiple of ln 2 is taken off, so that a small logarithm keeps its digits.
        using var precision = BigFloat.Using(BigFloat.Bits + Guard);
        long twos = x.Magnitude is 0 or 1 ? 0 : x.Magnitude;
        var reduced = x.Scaled(-twos);
        double guess = Math.Log(reduced.Wide.Value);
        var ratio = guess == 0 ? reduced : reduced * Exp(-guess);
        return (BigFloat.Of(twos, 0) * Ln2) + guess + (2 * ArcSeries((ratio - 1) / (ratio + 1), sign: 1));
    }

    /// <summary>sin(x + quarterTurns · π/2).</summary>
    public static BigFloat Sine(BigFloat x, int quarterTurns)
    {
        long magnitude = x.IsZero ? 0 : Math.Max(0, x.Magnitude);
        if (magnitude > LargestAngleMagnitude)
        {
            return double.NaN;
        }

        using var precision = BigFloat.Using(BigFloat.Bits + Guard + (int)magnitude);
        var quarter = Pi.Scaled(-1);
        var turns = ((x / quarter) + 0.5).WholePart();
        var rest = x - (BigFloat.Of(turns, 0) * quarter);
        int quadrant = (int)((turns + quarterTurns) & 3);
        int power = quadrant % 2 == 0 ? 1 : 0;
        var step = -(rest * rest);
        var term = power == 1 ? rest : 1;
        var sum = term;
        while (!IsNegligible(term, sum))
        {
            term = term * step / ((power + 1.0) * (power + 2));
            sum += term;
            power += 2;
        }

        return quadrant < 2 ? sum : -sum;
    }

    /// <summary>Turns the point back by the angle that doubles give, which leaves a tiny angle.</summary>
    public static BigFloat Atan2(BigFloat y, BigFloat x)
    {
        using var precision = BigFloat.Using(BigFloat.Bits + Guard);
        double guess = Wide.Atan2(y.Wide, x.Wide).Value;
        var sine = Sine(guess, 0);
        var cosine = Sine(guess, 1);
        return guess + ArcSeries(((y * cosine) - (x * sine)) / ((x * cosine) + (y * sine)), sign: -1);
    }

    /// <summary>A power of a finite base that is not zero.</summary>
    public static BigFloat Pow(BigFloat x, BigFloat exponent)
    {
        using var precision = BigFloat.Using(BigFloat.Bits + Guard);
        bool isWhole = (exponent - BigFloat.Floor(exponent)).IsZero;
        if (isWhole && Math.Abs(exponent.Wide.Value) <= LargestProductPower)
        {
            return WholePower(x, (int)exponent.Wide.Value);
        }

        if (x.IsNegative && !isWhole)
        {
            return double.NaN;
        }

        var size = Exp(exponent * Log(BigFloat.Abs(x)));
        return x.IsNegative && double.IsOddInteger(exponent.Wide.Value) ? -size : size;
    }

    private static BigFloat WholePower(BigFloat x, int exponent)
    {
        BigFloat power = 1;
        var square = x;
        for (int rest = Math.Abs(exponent); rest > 0; rest >>= 1)
        {
            if (rest % 2 == 1)
            {
                power *= square;
            }

            if (rest > 1)
            {
                square *= square;
            }
        }

        return exponent < 0 ? 1 / power : power;
    }

    /// <summary>z + sign · z³/3 + z⁵/5 + …: atanh for the sign 1, and atan for −1.</summary>
    private static BigFloat ArcSeries(BigFloat z, int sign)
    {
        var step = sign * z * z;
        var power = z;
        var sum = z;
        for (int k = 3; !IsNegligible(power, sum); k += 2)
        {
            power *= step;
            sum += power / k;
        }

        return sum;
    }

    /// <summary>Machin's formula, and ln 2 = 2 atanh(1/3).</summary>
    private static (BigFloat Pi, BigFloat Ln2) ConstantsNow() => Constants.GetOrAdd(BigFloat.Bits / ConstantStep, static steps =>
    {
        using var precision = BigFloat.Using(((steps + 1) * ConstantStep) + Guard);
        BigFloat one = 1;
        return ((16 * ArcSeries(one / 5, -1)) - (4 * ArcSeries(one / 239, -1)), 2 * ArcSeries(one / 3, 1));
    });
}
