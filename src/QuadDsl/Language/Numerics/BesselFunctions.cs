using System.Numerics;
using MathNet.Numerics;
using QuadDsl.CodeModel;

namespace QuadDsl.Language;

/// <summary>
/// J, Y, I and K of a real argument: MathNet's port of Amos' routines, which are good to about 1e-13, with the
/// domain and the limits put right.
/// </summary>
internal static class BesselFunctions
{
    // Below this the second term of the power series, of relative size x²/4(ν + 1), is lost in rounding unless ν is all but whole.
    private const double SmallArgument = 1e-9;

    // Amos' routines give up near 2³⁰, where reducing the argument would leave too few digits.
    private const double LargeArgument = 1e9;

    // With ν² < x the k-th term of Hankel's expansion is below 1/(2ᵏ k!), which at this k is 1e-18.
    private const int HankelTerms = 16;

    // Up to here I and K are normal doubles, unless their order is large.
    private const double LargestUnscaled = 600;

    /// <summary>exp(−|x|) I or exp(x) K, which neither overflow nor underflow as x grows.</summary>
    public static double Scaled(Special kind, double x, double order)
    {
        int sign = kind == Special.BesselI ? -1 : 1;
        if (Math.Abs(x) < LargestUnscaled || !double.IsFinite(order))
        {
            return Math.Exp(sign * Math.Abs(x)) * Value(kind, x, order);
        }

        if (x < 0)
        {
            double parity = double.IsOddInteger(order) ? -1 : 1;
            return kind == Special.BesselI && double.IsInteger(order) ? parity * Scaled(kind, -x, order) : double.NaN;
        }

        if (order * order >= x)
        {
            return kind == Special.BesselI ? SpecialFunctions.BesselIScaled(Math.Abs(order), x) : SpecialFunctions.BesselKScaled(order, x);
        }

        // Hankel's expansions, DLMF 10.40.1 and 10.40.2.
        double sum = 1;
        double term = 1;
        for (int k = 1; k <= HankelTerms; k++)
        {
            term *= sign * ((4 * order * order) - (((2 * k) - 1) * ((2 * k) - 1))) / (8 * k * x);
            sum += term;
        }

        return sum * Math.Sqrt(kind == Special.BesselI ? 1 / (Math.Tau * x) : Math.PI / (2 * x));
    }

    /// <summary>The value; NaN where it is not real.</summary>
    public static double Value(Special kind, double x, double order)
    {
        if (!double.IsFinite(order))
        {
            return double.NaN;
        }

        bool isFirstKind = kind is Special.BesselJ or Special.BesselI;
        bool isWhole = double.IsInteger(order);
        if (x < 0)
        {
            double parity = double.IsOddInteger(order) ? -1 : 1;
            return isFirstKind && isWhole ? parity * Value(kind, -x, order) : double.NaN;
        }

        if (isFirstKind && order < 0 && !isWhole && x < SmallArgument)
        {
            // The first term of the series; MathNet's reflection formula meets ∞ − ∞ here.
            return Math.Pow(x / 2, order) / GammaFunction.Value(order + 1);
        }

        if (x > LargeArgument && order * order < x)
        {
            return AtLargeArgument(kind, x, order);
        }

        return kind switch
        {
            Special.BesselJ => SpecialFunctions.BesselJ(order, x),
            Special.BesselY => SpecialFunctions.BesselY(order, x),
            Special.BesselI => SpecialFunctions.BesselI(isWhole ? Math.Abs(order) : order, x),
            _ => SpecialFunctions.BesselK(order, x),
        };
    }

    private static double AtLargeArgument(Special kind, double x, double order) => kind switch
    {
        Special.BesselI => double.PositiveInfinity,
        Special.BesselK => 0,
        _ when double.IsInfinity(x) => 0,
        Special.BesselJ => Hankel(x, order, phase: 0.25),
        _ => Hankel(x, order, phase: 0.75),
    };

    /// <summary>Hankel's expansion √(2/πx) Re[exp i(x − (ν/2 + phase)π) Σ iᵏ aₖ(ν)/xᵏ].</summary>
    private static double Hankel(double x, double order, double phase)
    {
        Complex sum = 1;
        Complex term = 1;
        for (int k = 1; k <= HankelTerms; k++)
        {
            int odd = (2 * k) - 1;
            term *= new Complex(0, ((4 * order * order) - (odd * odd)) / (8 * k * x));
            sum += term;
        }

        // The two angles are turned apart, since their difference would be rounded to the spacing of doubles at x.
        var (sin, cos) = double.SinCosPi((order / 2) + phase);
        var turned = sum * new Complex(Math.Cos(x), Math.Sin(x)) * new Complex(cos, -sin);
        return Math.Sqrt(2 / Math.PI / x) * turned.Real;
    }
}
