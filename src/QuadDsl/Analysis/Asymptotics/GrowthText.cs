namespace QuadDsl.Analysis;

/// <summary>Writes a growth as a formula: in |x| for a tail, and otherwise in the distance δ.</summary>
internal static class GrowthText
{
    public static string Of(Growth growth, bool isTail) => growth switch
    {
        { IsZero: true } => "0",
        { IsInfinite: true } => "inf",
        { Trend: 0 } => "1",
        _ => string.Join(" ", growth.Logarithm.Select(term => Exponential(term, isTail))),
    };

    private static string Exponential(LogTerm term, bool isTail)
    {
        if (term.IsLog)
        {
            return PowerOfT(term.Factor, isTail);
        }

        if (term.IsLogLog)
        {
            return PowerOfLog(term.Factor, isTail);
        }

        string argument = $"{PowerOfT(term.P, isTail)} {PowerOfLog(term.Q, isTail)}".Trim();
        return $"exp({Text.Of(term.Factor)} {argument})";
    }

    private static string PowerOfT(double exponent, bool isTail) => isTail ? Power("|x|", exponent) : Power("δ", -exponent);

    private static string PowerOfLog(double exponent, bool isTail) => Power(isTail ? "ln|x|" : "|ln δ|", exponent);

    private static string Power(string name, double exponent) => exponent switch
    {
        0 => "",
        1 => name,
        _ => $"{name}^{Text.Of(exponent)}",
    };
}
