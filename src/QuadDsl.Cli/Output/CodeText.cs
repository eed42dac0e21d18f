using System.Globalization;

namespace QuadDsl.Cli.Output;

/// <summary>What the C# and C forms of a rule have in common.</summary>
internal static class CodeText
{
    /// <summary>A double literal that both languages read back to the same bits; the point keeps the sign of -0.</summary>
    public static string Literal(double value)
    {
        string digits = value.ToString("R", CultureInfo.InvariantCulture);
        return digits.AsSpan().ContainsAny('.', 'E') ? digits : digits + ".0";
    }

    public static string Literals(ReadOnlySpan<double> values) => string.Join(", ", Array.ConvertAll(values.ToArray(), Literal));

    /// <summary>The words of a file's name, for an identifier. The first starts with a letter.</summary>
    public static string[] Words(string fileName)
    {
        string[] words = string.Concat(fileName.Select(c => char.IsAsciiLetterOrDigit(c) ? c : ' ')).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return words is [[>= 'A', ..], ..] ? words : ["rule", .. words];
    }

    /// <summary>Says where a rule came from. No line of the user's can end the comment or run on into the code.</summary>
    public static void WriteComment(QuadratureRule rule, TextWriter writer)
    {
        IEnumerable<string> lines =
        [
            $"A quadrature rule in ({string.Join(", ", rule.Variables)}), written by quaddsl.",
            .. rule.Source.Attributes.Select(attribute => $"  [{attribute.Key}(\"{attribute.Value}\")]"),
            .. rule.Source.Parameters.Select(parameter => FormattableString.Invariant($"  {parameter.Key} = {parameter.Value}")),
            FormattableString.Invariant($"{Summary.Figures(rule)}; seed {rule.Evidence.Seed}."),
            .. rule.Evidence.Warnings.Select(warning => $"Warning: ({warning})"),
        ];
        foreach (string line in lines)
        {
            writer.WriteLine("// " + string.Concat(line.Select(c => char.IsControl(c) || char.IsSeparator(c) || char.GetUnicodeCategory(c) == UnicodeCategory.Format ? ' ' : c)));
        }
    }
}
