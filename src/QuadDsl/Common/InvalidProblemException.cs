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
