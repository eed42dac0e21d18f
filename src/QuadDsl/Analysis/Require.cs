namespace QuadDsl.Analysis;

/// <summary>The checks on the arguments of an analysis.</summary>
internal static class Require
{
    public static void Positive(string name, double value) => That(value > 0, name, value, "positive");

    public static void FiniteAndPositive(string name, double value) => That(value > 0 && double.IsFinite(value), name, value, "positive");

    /// <summary>The tolerance σ.</summary>
    public static void Tolerance(double sigma) => FiniteAndPositive("σ", sigma);

    /// <summary>The probability ξ of failure.</summary>
    public static void Probability(double xi) => That(xi is > 0 and < 1, "ξ", xi, "between 0 and 1");

    public static void That(bool isValid, string name, double value, string wanted)
    {
        if (!isValid)
        {
            throw new InvalidProblemException($"{name} must be {wanted}, but is {Text.Of(value)}.");
        }
    }

    public static void Point(ReadOnlySpan<double> point, IReadOnlyList<string> variables)
    {
        if (point.Length != variables.Count)
        {
            throw new ArgumentException(
                $"The point has {point.Length} coordinates, but the variables are {string.Join(", ", variables)}.", nameof(point));
        }
    }
}
