namespace QuadDsl;

/// <summary>The problem is well formed, but no rule of the kind asked for exists, or none was found.</summary>
public sealed class NoRuleException : Exception
{
    internal NoRuleException(string message, IReadOnlyList<double>? witness = null)
        : base(message) => Witness = witness;

    /// <summary>
    /// Where no positive rule exists: the coefficients, on the declared basis, of a function that is
    /// nonnegative on the domain and on which the functional is negative. Otherwise null. A complex
    /// item of the basis has coefficients for its real parts and then for its imaginary parts.
    /// </summary>
    public IReadOnlyList<double>? Witness { get; }
}
