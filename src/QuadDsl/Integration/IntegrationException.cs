using System.Diagnostics.CodeAnalysis;

namespace QuadDsl.Integration;

/// <summary>
/// An integral does not exist, or could not be computed. It is the inner exception of the error that the user sees, so
/// that a caller can try other integrals instead. Each message claims only what was shown.
/// </summary>
[SuppressMessage("Design", "CA1064", Justification = "It is never thrown.")]
internal sealed class IntegrationException : Exception
{
    private readonly bool isOverBudget;

    private IntegrationException(bool isOverBudget) => this.isOverBudget = isOverBudget;

    /// <summary>Whether an error says that an integral is infinite, or beyond doubles.</summary>
    public static bool IsUnbounded(InvalidProblemException error) => error.InnerException is IntegrationException { isOverBudget: false };

    /// <summary>Whether an error says only that the work ran out.</summary>
    public static bool IsOverBudget(InvalidProblemException error) => error.InnerException is IntegrationException { isOverBudget: true };

    /// <summary>The integrand was seen to follow a law that has no integral.</summary>
    public static InvalidProblemException Diverges(string integrand, string evidence) =>
        new($"{integrand} has no finite integral under this measure ({evidence}).", new IntegrationException(isOverBudget: false));

    public static InvalidProblemException OutOfRange(string integrand, string evidence) => new(
        $"{integrand} could not be integrated in double precision ({evidence}). The integral may diverge. "
        + "If only the measure's mass is out of range, use Normalize.",
        new IntegrationException(isOverBudget: false));

    public static InvalidProblemException OverBudget(string integrand, string evidence) =>
        new($"{integrand} could not be integrated: {evidence}.", new IntegrationException(isOverBudget: true));

    public static InvalidProblemException DoesNotSettle(string integrand, double error) => new(
        $"The integral of {integrand} does not settle: its estimated relative error stays at {Text.Of(error, 2)}. "
        + "It may diverge, oscillate without end, or lose its digits to cancellation.",
        new IntegrationException(isOverBudget: true));
}

/// <summary>An expression has no valid value at a node.</summary>
/// <param name="error">What to tell the user, unless the integrator finds that it only went too near a singular point.</param>
[SuppressMessage("Design", "CA1064", Justification = "It never leaves the engine.")]
internal sealed class NotFiniteException(InvalidProblemException error) : Exception
{
    public InvalidProblemException Error => error;
}
