using System.Globalization;
using System.Text;
using QuadDsl.Cli.Compiling;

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
        List<Literal> literals = [];
        foreach (var flag in flags)
        {
            code.Append("[global::QuadDsl.").Append(flag.Attribute).Append("(\"");
            int[] offsets = new int[flag.Text.Length + 1];
            for (int i = 0; i < flag.Text.Length; i++)
            {
                offsets[i] = code.Length;
                char c = flag.Text[i];
                code.Append(c is < ' ' or > '~' or '"' or '\\' ? "\\u" + ((int)c).ToString("x4", CultureInfo.InvariantCulture) : c.ToString());
            }

            offsets[^1] = code.Length;
            literals.Add(new(flag.Name, flag.Text, offsets));
            code.Append("\")]\n");
        }

        code.Append("partial class @").Append(name).Append('(').AppendJoin(", ", parameters).Append(");\n");
        return new("", code.ToString(), literals);
    }
}
