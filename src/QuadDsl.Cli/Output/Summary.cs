using System.Globalization;
using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Notation;

namespace QuadDsl.Cli.Output;

/// <summary>A rule's evidence in words, for standard error.</summary>
internal static class Summary
{
    /// <summary>Of an error, only the order of magnitude matters.</summary>
    private const string ErrorFormat = "0.0e+00";

    /// <summary>Prints the figures and the warnings.</summary>
    /// <param name="rule">The rule.</param>
    /// <param name="functions">The number of functions declared, which exceeds N if some were dependent.</param>
    /// <param name="isSumTheMass">Whether the weights are known to sum to the mass of the measure.</param>
    /// <param name="terminal">Where to print.</param>
    public static void Write(QuadratureRule rule, int functions, bool isSumTheMass, Terminal terminal)
    {
        terminal.Note(Figures(rule, MassText.OfWeights(rule, isSumTheMass)) + ".");
        int dropped = functions - rule.Evidence.Dimension;
        if (dropped > 0)
        {
            terminal.Note($"Dropped {dropped} of the {functions} declared functions as dependent on the others.");
        }

        foreach (string warning in rule.Evidence.Warnings)
        {
            terminal.Warn(warning);
        }
    }

    /// <summary>The evidence in one line, with any words on the sum of the weights.</summary>
    public static string Figures(QuadratureRule rule, string sum = "")
    {
        var evidence = rule.Evidence;
        string text = $"{Wording.Counted(rule.Count, "node")}, N = {evidence.Dimension}";
        if (evidence.Kind == RuleKind.Minimal)
        {
            text += $", N/(d+1) = {rule.EstimatedLeastCount} rounded up";
        }

        text += $", by {RouteName(evidence.Route)}";
        if (evidence.Samples > 0)
        {
            text += $" on {evidence.Samples} points";
        }

        text += FigureIfKnown("; residual ", evidence.Residual, ErrorFormat);
        text += FigureIfKnown(", moment error ", evidence.MomentError, ErrorFormat);
        text += double.IsNaN(evidence.MomentError) ? "" : KindOfError(evidence.MomentErrorKind);
        text += FigureIfKnown(", condition number ", evidence.ConditionNumber, "G4");
        if (sum.Length > 0)
        {
            text += $"; {sum}";
        }

        if (!double.IsNaN(evidence.LogMass))
        {
            text += $"; mass before normalising {MassText.FromLogarithm(evidence.LogMass)}";
        }

        return text;
    }

    private static string KindOfError(MomentErrorKind kind) => kind switch
    {
        MomentErrorKind.Bound => " (a bound)",
        MomentErrorKind.Estimate => " (an estimate)",
        _ => "",
    };

    private static string RouteName(RuleRoute route) => route switch
    {
        RuleRoute.LeastSquares => "least squares",
        RuleRoute.NonnegativeSolve => "a nonnegative solve",
        RuleRoute.NodeElimination => "node elimination",
        _ => route.ToString().ToLowerInvariant(),
    };

    private static string FigureIfKnown(string label, double value, string format) => value switch
    {
        double.NaN => "",
        0 => label + "0",
        _ => label + value.ToString(format, CultureInfo.InvariantCulture),
    };
}
