using System.Globalization;
using System.Text;
using QuadDsl.Cli.Compiling;
using QuadDsl.Cli.Notation;

namespace QuadDsl.Cli.Declarations;

/// <summary>Writes the class that a user would have written in place of the flags.</summary>
internal static class FlagClass
{
    public static Source Write(string name, IEnumerable<Flag> flags, IEnumerable<string> parameters)
    {
        if (!Names.IsIdentifier(name))
        {
            throw new InvalidProblemException($"--class: '{name}' is not a name for a class.");
        }

        var code = new StringBuilder();
        List<FlagLiteral> literals = [];
        foreach (var flag in flags)
        {
            code.Append("[global::QuadDsl.").Append(flag.Attribute);
            if (flag.Attribute == Flag.Normalize)
            {
                code.Append("]\n");
                continue;
            }

            code.Append("(\"");
            int[] offsets = AppendEscaped(code, flag.Text);
            code.Append("\")]\n");
            literals.Add(new FlagLiteral(flag.Name, flag.Text, offsets));
        }

        code.Append("partial class @").Append(name).Append('(').AppendJoin(", ", parameters).Append(");\n");
        return new Source(Path: "", code.ToString(), literals);
    }

    /// <summary>Writes a text so that it cannot end its literal. Returns where each character went, and where the text ends.</summary>
    private static int[] AppendEscaped(StringBuilder code, string text)
    {
        int[] offsets = new int[text.Length + 1];
        for (int i = 0; i < text.Length; i++)
        {
            offsets[i] = code.Length;
            char c = text[i];
            bool isPrintableAscii = c is >= ' ' and <= '~';
            if (isPrintableAscii && c is not ('"' or '\\'))
            {
                code.Append(c);
            }
            else
            {
                code.Append("\\u").Append(((int)c).ToString("x4", CultureInfo.InvariantCulture));
            }
        }

        offsets[^1] = code.Length;
        return offsets;
    }
}
