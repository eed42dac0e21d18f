using QuadDsl.Cli.Input;
using QuadDsl.Cli.Notation;
using QuadDsl.Rules;

namespace QuadDsl.Cli.Declarations;

/// <summary>Declares a file's columns as variables, so that a header's letter case makes no difference.</summary>
internal static class ColumnVariables
{
    /// <summary>The language's keywords, and the columns that a rule's table has of its own.</summary>
    private static readonly string[] Reserved =
        ["and", "for", "if", "in", "not", "or", RuleTable.Weight, RuleTable.RealWeight, RuleTable.ImaginaryWeight];

    /// <summary>The left side of a measure, such as <c>(x, y)</c>.</summary>
    public static string Declare(string[] columns, DeclarationRequest request)
    {
        string[] names = ChooseNames(columns, request);

        // The columns x1, x2, … are one indexed variable, if a flag writes x[k].
        string stem = names[0].TrimEnd('1');
        bool isIndexed = request.Flags.Any(flag => flag.Text.Contains($"{stem}[", StringComparison.Ordinal));
        if (isIndexed && names.Index().All(each => each.Item == $"{stem}{each.Index + 1}"))
        {
            return $"{stem}[1..{names.Length}]";
        }

        return names.Length == 1 ? names[0] : $"({string.Join(", ", names)})";
    }

    private static string[] ChooseNames(string[] columns, DeclarationRequest request)
    {
        var mentioned = request.MentionedNames();
        string[] spellings = Array.ConvertAll(columns, ColumnNames.Identifier);
        string[] listed = Array.ConvertAll(request.Table.Columns ?? [], ColumnNames.Identifier);
        HashSet<string> taken =
        [
            .. Reserved,
            .. request.Settings.Select(setting => setting.Name),
            .. request.Flags.SelectMany(DefinedNames),
        ];

        // The file's own spelling if the user wrote it, or if only case tells two columns apart; else the user's; else small letters.
        string PreferredName(string spelling)
        {
            bool IsSameButForCase(string other) => other.Equals(spelling, StringComparison.OrdinalIgnoreCase);

            if (mentioned.Contains(spelling) || listed.Contains(spelling) || spellings.Count(IsSameButForCase) > 1)
            {
                return spelling;
            }

            return mentioned.FirstOrDefault(name => IsSameButForCase(name) && !taken.Contains(name)) ?? spelling.ToLowerInvariant();
        }

        string[] names = new string[columns.Length];
        for (int i = 0; i < names.Length; i++)
        {
            string preferred = PreferredName(spellings[i]);
            names[i] = taken.Contains(preferred) ? Names.Fresh(spellings[i], taken) : preferred;
            taken.Add(names[i]);
        }

        return names;
    }

    /// <summary>The names that a flag defines itself: that of a let, and those of its loops.</summary>
    private static IEnumerable<string> DefinedNames(Flag flag)
    {
        var names = Names.In(flag.Text);
        if (flag.Attribute == Flag.Let && names.Count > 0)
        {
            yield return names[0];
        }

        for (int i = 1; i < names.Count; i++)
        {
            if (names[i - 1] == "for")
            {
                yield return names[i];
            }
        }
    }
}
