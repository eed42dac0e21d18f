using static System.FormattableString;

namespace QuadDsl.Searches;

/// <summary>The errors of pruning.</summary>
internal static class PruningErrors
{
    public static InvalidProblemException NotFinite(long row, string name, double value) =>
        InRow(row, $"{name} is {value}, but must be a finite number.");

    public static InvalidProblemException NegativeWeight(long row, double weight) =>
        InRow(row, $"the weight is negative, {weight}. Use signed pruning for such weights.");

    public static InvalidProblemException Undefined(long row, string function, string point) =>
        InRow(row, $"{function} has no finite value at {point}.");

    public static InvalidProblemException TooManyFunctions() =>
        new InvalidProblemException(Invariant($"The basis passes the limit of {Limits.Functions} functions."));

    public static NoRuleException Inexact(double residual, double tolerance) => new(
        Invariant($"The pruned rule misses a moment by a relative {residual:0.0e+0}, more than the tolerance {tolerance:0.0e+0}.")
        + " Lower the degree, or raise the tolerance.");

    public static NoRuleException InexactAfterUnderflow(double residual) => new(
        "Divided by their sum, some weights are below the range of doubles. "
        + Invariant($"Without them, the pruned rule misses a moment by a relative {residual:0.0e+0}."));

    public static InvalidProblemException NoPositiveTotal() =>
        new InvalidProblemException("The weights cannot be normalised: to within their rounding, their sum is not a positive number.");

    private static InvalidProblemException InRow(long row, FormattableString cause) =>
        new InvalidProblemException(Invariant($"Row {row} (counting from 0): {Invariant(cause)}"));
}
