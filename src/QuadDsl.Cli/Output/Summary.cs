using System.Globalization;
using QuadDsl.Cli.Hosting;

namespace QuadDsl.Cli.Output;

/// <summary>A rule's evidence in words, for standard error.</summary>
internal static class Summary
{
    /// <summary>Prints the figures and the warnings.</summary>
    /// <param name="rule">The rule.</param>
    /// <param name="functions">The number of functions declared, which exceeds N if some were dependent.</param>
    /// <param name="terminal">Where to print.</param>
    public static void Write(QuadratureRule rule, int functions, Terminal terminal)
    {
        terminal.Note(Figures(rule) + ".");
        if (functions > rule.Evidence.Dimension)
        {
            terminal.Note($"Dropped {functions - rule.Evidence.Dimension} of the {functions} declared functions as dependent on the others.");
        }

        foreach (string warning in rule.Evidence.Warnings)
        {
            terminal.Warn(warning);
        }
    }

    public static string Figures(QuadratureRule rule)
    {
        var evidence = rule.Evidence;
        string route = evidence.Route switch
        {
            RuleRoute.LeastSquares => "least squares",
            RuleRoute.NonnegativeSolve => "a nonnegative solve",
            RuleRoute.NodeElimination => "node elimination",
            _ => evidence.Route.ToString().ToLowerInvariant(),
        };
        string points = evidence.Samples > 0 ? $" on {evidence.Samples} points" : "";
        string estimate = evidence.Kind == RuleKind.Minimal ? $", N/(d+1) = {rule.EstimatedLeastCount} rounded up" : "";
        return $"{rule.Count} node{(rule.Count == 1 ? "" : "s")}, N = {evidence.Dimension}{estimate}, by {route}{points}"
            + Figure("; residual ", evidence.Residual, "0.0e+00") + Figure(", moment error ", evidence.MomentError, "0.0e+00")
            + Figure(", condition number ", evidence.ConditionNumber, "G4");
    }

    private static string Figure(string words, double value, string format) =>
        double.IsNaN(value) ? "" : words + (value == 0 ? "0" : value.ToString(format, CultureInfo.InvariantCulture));
}
