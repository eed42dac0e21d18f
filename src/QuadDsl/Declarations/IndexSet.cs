using System.ComponentModel;

namespace QuadDsl.CodeModel;

/// <summary>Which exponents α <c>polynomials(p)</c> takes.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum IndexSet
{
    /// <summary>Σ αᵢ ≤ p.</summary>
    Total,

    /// <summary>max αᵢ ≤ p.</summary>
    Tensor,

    /// <summary>∏ (αᵢ + 1) ≤ p + 1.</summary>
    Hyperbolic,
}
