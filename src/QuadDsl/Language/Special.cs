using System.ComponentModel;

namespace QuadDsl.CodeModel;

// Compiled formulas hold these values, so a new member goes last. Each has an entry in FunctionTable.

/// <summary>The functions that are evaluated one point at a time.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
#if GENERATOR
internal enum Special
#else
public enum Special
#endif
{
    /// <summary>The tangent.</summary>
    Tan,

    /// <summary>The inverse sine.</summary>
    Asin,

    /// <summary>The inverse cosine.</summary>
    Acos,

    /// <summary>The inverse tangent.</summary>
    Atan,

    /// <summary>The hyperbolic sine.</summary>
    Sinh,

    /// <summary>The hyperbolic cosine.</summary>
    Cosh,

    /// <summary>The hyperbolic tangent.</summary>
    Tanh,

    /// <summary>The inverse hyperbolic sine.</summary>
    Asinh,

    /// <summary>The inverse hyperbolic cosine.</summary>
    Acosh,

    /// <summary>The inverse hyperbolic tangent.</summary>
    Atanh,

    /// <summary>The error function.</summary>
    Erf,

    /// <summary>The gamma function.</summary>
    Gamma,

    /// <summary>ln |Γ(x)|.</summary>
    LogGamma,

    /// <summary>A derivative of ln Γ; order 0 is the digamma function.</summary>
    Polygamma,

    /// <summary>The Bessel function of the first kind.</summary>
    BesselJ,

    /// <summary>The Bessel function of the second kind.</summary>
    BesselY,

    /// <summary>The modified Bessel function of the first kind.</summary>
    BesselI,

    /// <summary>The modified Bessel function of the second kind.</summary>
    BesselK,

    /// <summary>exp(x) − 1.</summary>
    Expm1,

    /// <summary>ln(1 + x).</summary>
    Log1p,

    /// <summary>1 − erf(x).</summary>
    Erfc,

    /// <summary>exp(x²) erfc(x), for x ≥ 0.</summary>
    ScaledErfc,

    /// <summary>exp(−|x|) I(x).</summary>
    ScaledBesselI,

    /// <summary>exp(x) K(x).</summary>
    ScaledBesselK,
}
