using System.Numerics;
using MathNet.Numerics;
using QuadDsl.CodeModel;

namespace QuadDsl.Kernels;

/// <summary>The special functions at one point; NaN outside their real domain.</summary>
internal static class SpecialValues
{
    public static double Of(Special kind, double x, double order) => kind switch
    {
        _ when double.IsNaN(x) => double.NaN,
        Special.Tan => Math.Tan(x),
        Special.Asin => Math.Asin(x),
        Special.Acos => Math.Acos(x),
        Special.Atan => Math.Atan(x),
        Special.Sinh => Math.Sinh(x),
        Special.Cosh => Math.Cosh(x),
        Special.Tanh => Math.Tanh(x),
        Special.Asinh => Math.Asinh(x),
        Special.Acosh => Math.Acosh(x),
        Special.Atanh => Math.Atanh(x),
        Special.Erf => SpecialFunctions.Erf(x),
        Special.Gamma => GammaFunction.Value(x),
        Special.LogGamma => GammaFunction.Log(x),
        Special.Polygamma when order is >= 0 and <= int.MaxValue && double.IsInteger(order) => GammaFunction.Polygamma((int)order, x),
        Special.BesselJ or Special.BesselY or Special.BesselI or Special.BesselK when double.IsFinite(order) => Bessel(kind, x, order),
        _ => double.NaN,
    };

    /// <summary>MathNet's port of Amos' routines, which are good to about 1e-13, with the domain and the limits put right.</summary>
    private static double Bessel(Special kind, double x, double order)
    {
        bool isFirstKind = kind is Special.BesselJ or Special.BesselI, isWhole = double.IsInteger(order);
        if (x < 0)
        {
            return isFirstKind && isWhole ? (double.IsOddInteger(order) ? -1 : 1) * Bessel(kind, -x, order) : double.NaN;
        }

        if (isFirstKind && order < 0 && !isWhole && x < 1e-9)
        {
            // The first term of the series; MathNet's reflection formula meets ∞ − ∞ here.
            return Math.Pow(x / 2, order) / GammaFunction.Value(order + 1);
        }

        if (x > 1e9 && order * order < x)
        {
            return kind switch
            {
                Special.BesselI => double.PositiveInfinity,
                Special.BesselK => 0,
                _ => double.IsInfinity(x) ? 0 : Hankel(x, order, kind == Special.BesselY ? 0.75 : 0.25),
            };
        }

        return kind switch
        {
            Special.BesselJ => SpecialFunctions.BesselJ(order, x),
            Special.BesselY => SpecialFunctions.BesselY(order, x),
            Special.BesselI => SpecialFunctions.BesselI(isWhole ? Math.Abs(order) : order, x),
            _ => SpecialFunctions.BesselK(order, x),
        };
    }

    /// <summary>Hankel's expansion √(2/πx) Re[exp i(x − (ν/2 + phase)π) Σ iᵏ aₖ(ν)/xᵏ], for arguments past Amos' range.</summary>
    private static double Hankel(double x, double order, double phase)
    {
        Complex sum = 1, term = 1;
        for (int k = 1; k <= 16; k++)
        {
            term *= new Complex(0, ((4 * order * order) - (((2 * k) - 1) * ((2 * k) - 1))) / (8 * k * x));
            sum += term;
        }

        var (sin, cos) = double.SinCosPi((order / 2) + phase);
        return Math.Sqrt(2 / Math.PI / x) * (sum * new Complex(Math.Cos(x), Math.Sin(x)) * new Complex(cos, -sin)).Real;
    }
}
