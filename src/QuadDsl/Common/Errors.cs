namespace QuadDsl;

/// <summary>
/// A declaration, a parameter or an input is at fault: a divergent moment, a function undefined on
/// the domain, an invalid polygon. The message names the cause.
/// </summary>
public sealed class InvalidProblemException : Exception
{
    /// <summary>Creates the error.</summary>
    /// <param name="message">What is wrong, where, and what to do.</param>
    /// <param name="innerException">The error behind this one, if any.</param>
    public InvalidProblemException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }
}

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
