using System.ComponentModel;

namespace QuadDsl.CodeModel;

/// <summary>The families of orthogonal polynomials, each in its textbook normalisation.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum Family
{
    /// <summary>The probabilists' Heₙ.</summary>
    Hermite,

    /// <summary>Pₙ.</summary>
    Legendre,

    /// <summary>Tₙ, of the first kind.</summary>
    Chebyshev,

    /// <summary>Lₙ with the parameter a; derivatives of the plain Lₙ have a &gt; 0.</summary>
    Laguerre,

    /// <summary>Cₙ with the parameter a: the derivatives of Pₙ and Tₙ.</summary>
    Gegenbauer,

    /// <summary>Pₙ with the parameters a and b.</summary>
    Jacobi,
}
