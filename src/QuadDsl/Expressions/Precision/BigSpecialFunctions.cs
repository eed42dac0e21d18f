using System.Collections.Concurrent;
using System.Numerics;
using QuadDsl.CodeModel;
using QuadDsl.Kernels;
using QuadDsl.Language;

namespace QuadDsl.Expressions;

/// <summary>
/// The special functions to any precision. Most follow from their <see cref="SpecialFunction.Expansion"/>, and two are
/// computed here. The rest, Bessel and polygamma functions, have only the digits of a double.
/// </summary>
internal static class BigSpecialFunctions
{
    // An expansion may cancel near 0 as e^x − e^−x does. It gets as many more bits as that costs, up to these.
    private const int MostCancelledBits = 4096;

    private static readonly ConcurrentDictionary<int, BigInteger[]> Tangents = [];

    /// <summary>Whether more bits give more digits of this function.</summary>
    public static bool IsPrecise(Special kind, double order) => kind is Special.LogGamma or Special.ScaledErfc
        || (Expansions.Of(kind, order) is { } expansion
            && Graph.Order([expansion]).TrueForAll(node => node.Function is null || IsPrecise(node.Function.Kind, node.Value)));

    public static BigFloat Of(Special kind, BigFloat x, double order)
    {
        if (!x.IsFinite || x.IsZero)
        {
            return SpecialValues.Of(kind, x.Wide.Value, order);
        }

        int cancelled = (int)Math.Clamp(-x.Magnitude, 0, MostCancelledBits);
        using var precision = BigFloat.Using(BigFloat.Bits + BigFunctions.Guard + cancelled);
        if (kind == Special.LogGamma)
        {
            return x.IsPositive ? LogGamma(x) : ReflectedLogGamma(x);
        }

        if (kind == Special.ScaledErfc && x.IsPositive)
        {
            return ScaledErfc(x);
        }

        return Expansions.Of(kind, order) is { } expansion ? Graph.Evaluate(expansion, x) : SpecialValues.Of(kind, x.Wide.Value, order);
    }

    /// <summary>ln |Γ(x)| from Γ(x) Γ(1 − x) = π / sin πx.</summary>
    private static BigFloat ReflectedLogGamma(BigFloat x)
    {
        var fraction = x - BigFloat.Floor(x);
        return BigFloat.Log(BigFunctions.Pi / BigFloat.Sin(BigFunctions.Pi * fraction)) - LogGamma(1 - x);
    }

    /// <summary>Stirling's series (DLMF 5.11.1), after a shift to where a quarter as many terms as bits are enough.</summary>
    private static BigFloat LogGamma(BigFloat x)
    {
        if (x.Wide.Value is 1 or 2 && (x - x.Wide.Value).IsZero)
        {
            return 0;
        }

        BigFloat shifts = 1;
        while (x.Wide.Value < BigFloat.Bits / 4)
        {
            shifts *= x;
            x += 1;
        }

        var sum = ((x - 0.5) * BigFloat.Log(x)) - x + BigFloat.Log(BigFloat.Sqrt(2 * BigFunctions.Pi) / shifts);
        var tangents = Tangents.GetOrAdd((int)BitOperations.RoundUpToPowerOf2((uint)BigFloat.Bits / 4), TangentNumbers);
        var power = 1 / x;
        var step = -(power * power);
        for (int k = 1; k <= tangents.Length; k++)
        {
            // |B(2k)| / (2k (2k − 1)) in terms of the tangent number.
            var denominator = ((BigInteger.One << (2 * k)) - 1) * ((2 * k) - 1);
            var term = power * BigFloat.Of(tangents[k - 1], -2 * k) / BigFloat.Of(denominator, 0);
            sum += term;
            if (BigFunctions.IsNegligible(term, sum))
            {
                break;
            }

            power *= step;
        }

        return sum;
    }

    /// <summary>1, 2, 16, 272, …, by the recurrence of Brent and Harvey (2011).</summary>
    private static BigInteger[] TangentNumbers(int count)
    {
        var numbers = new BigInteger[count];
        numbers[0] = 1;
        for (int k = 1; k < count; k++)
        {
            numbers[k] = k * numbers[k - 1];
        }

        for (int k = 1; k < count; k++)
        {
            for (int j = k; j < count; j++)
            {
                numbers[j] = ((j - k) * numbers[j - 1]) + ((j - k + 2) * numbers[j]);
            }
        }

        return numbers;
    }

    /// <summary>e^x² erfc x for x &gt; 0: the series DLMF 7.6.2 near 0, and the continued fraction 7.9.2 beyond.</summary>
    private static BigFloat ScaledErfc(BigFloat x)
    {
        int bits = BigFloat.Bits;
        if ((x * x).Wide.Value > bits / 4.0)
        {
            // Here each level gains more than a bit.
            var tail = x;
            for (int k = bits; k > 0; k--)
            {
                tail = x + (k / 2.0 / tail);
            }

            return 1 / (tail * BigFloat.Sqrt(BigFunctions.Pi));
        }

        // The difference cancels by e^x², which is less than half of the bits.
        using var precision = BigFloat.Using(bits + (bits / 2));
        var term = x;
        var sum = x;
        for (int k = 3; !BigFunctions.IsNegligible(term, sum); k += 2)
        {
            term = 2 * term * x * x / k;
            sum += term;
        }

        return BigFloat.Exp(x * x) - (2 * sum / BigFloat.Sqrt(BigFunctions.Pi));
    }
}
