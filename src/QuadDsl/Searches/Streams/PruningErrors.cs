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

    private static InvalidProblemException InRow(long row, FormattableString cause) =>
        new InvalidProblemException(Invariant($"Row {row} (counting from 0): {Invariant(cause)}"));
}
