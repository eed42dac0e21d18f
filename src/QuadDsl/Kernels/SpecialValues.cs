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
        Special.Gamma => SpecialFunctions.Gamma(x),
        Special.LogGamma => x > 0 ? SpecialFunctions.GammaLn(x) : double.NaN,
        Special.Polygamma when order == 0 => SpecialFunctions.DiGamma(x),
        Special.BesselJ => SpecialFunctions.BesselJ(order, x),
        Special.BesselY => SpecialFunctions.BesselY(order, x),
        Special.BesselI => SpecialFunctions.BesselI(order, x),
        Special.BesselK => SpecialFunctions.BesselK(order, x),
        _ => double.NaN,
    };
}
