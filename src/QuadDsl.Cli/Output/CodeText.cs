using System.Globalization;
using QuadDsl.Cli.Notation;

namespace QuadDsl.Cli.Output;

/// <summary>What the C# and C forms of a rule have in common.</summary>
internal static class CodeText
{
    /// <summary>A double literal that both languages read back to the same bits; the point keeps the sign of -0.</summary>
    public static string Literal(double value)
    {
        string digits = NumberText.Exact(value);
        return digits.AsSpan().ContainsAny('.', 'E') ? digits : digits + ".0";
    }

    public static string Literals(ReadOnlySpan<double> values) => string.Join(", ", Array.ConvertAll(values.ToArray(), Literal));

    /// <summary>The words of a file's name, for an identifier. The first starts with a letter.</summary>
    public static string[] Words(string fileName)
    {
        string spaced = string.Concat(fileName.Select(c => char.IsAsciiLetterOrDigit(c) ? c : ' '));
        string[] words = spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        bool startsWithLetter = words.Length > 0 && char.IsAsciiLetter(words[0][0]);
        return startsWithLetter ? words : ["rule", .. words];
    }

    /// <summary>Says where a rule came from. No line of the user's can end the comment or run on into the code.</summary>
    public static void WriteComment(QuadratureRule rule, TextWriter writer)
    {
        void WriteLine(string text) => writer.WriteLine("// " + string.Concat(text.Select(c => IsInvisible(c) ? ' ' : c)));

        WriteLine($"A quadrature rule in ({string.Join(", ", rule.Variables)}), written by quaddsl.");
        foreach (var attribute in rule.Source.Attributes)
        {
            WriteLine(attribute.Value.Length == 0 ? $"  [{attribute.Key}]" : $"  [{attribute.Key}(\"{attribute.Value}\")]");
        }

        foreach (var parameter in rule.Source.Parameters)
        {
            WriteLine(FormattableString.Invariant($"  {parameter.Key} = {parameter.Value}"));
        }

        WriteLine(FormattableString.Invariant($"{Summary.Figures(rule)}; seed {rule.Evidence.Seed}."));
        foreach (string warning in rule.Evidence.Warnings)
        {
            // The brackets keep a last backslash from joining the next line to the comment in C.
            WriteLine($"Warning: ({warning})");
        }
    }

    private static bool IsInvisible(char c) =>
        char.IsControl(c) || char.IsSeparator(c) || char.GetUnicodeCategory(c) == UnicodeCategory.Format;
}
