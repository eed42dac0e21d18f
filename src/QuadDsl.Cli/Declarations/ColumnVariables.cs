using QuadDsl.Cli.Input;
using QuadDsl.Rules;

namespace QuadDsl.Cli.Declarations;

/// <summary>Declares a file's columns as variables, so that a header's letter case makes no difference.</summary>
internal static class ColumnVariables
{
    private static readonly string[] Reserved = ["and", "for", "if", "in", "not", "or", RuleTable.Weight, RuleTable.RealWeight, RuleTable.ImaginaryWeight];

    /// <summary>The left side of a measure, such as <c>(x, y)</c>.</summary>
    public static string Declare(string[] columns, DeclarationRequest request)
    {
        var mentioned = request.Mentioned;
        HashSet<string> taken = [.. Reserved, .. request.Settings.Select(setting => setting.Name), .. request.Flags.SelectMany(Bound)];
        string[] spelt = Array.ConvertAll(columns, ColumnChoice.Identifier);
        string[] names = Array.ConvertAll(spelt, own =>
        {
            bool Same(string other) => other.Equals(own, StringComparison.OrdinalIgnoreCase);
            bool keep = mentioned.Contains(own) || spelt.Count(Same) > 1 || request.Table.Columns?.Any(column => ColumnChoice.Identifier(column) == own) == true;
            string name = keep ? own : mentioned.FirstOrDefault(each => Same(each) && !taken.Contains(each)) ?? own.ToLowerInvariant();
            name = Names.Fresh(taken.Contains(name) ? own : name, taken);
            taken.Add(name);
            return name;
        });

        string stem = names[0].TrimEnd('1');
        bool indexed = request.Flags.Exists(flag => flag.Text.Contains($"{stem}[", StringComparison.Ordinal)) && names.Index().All(each => each.Item == $"{stem}{each.Index + 1}");
        return indexed ? $"{stem}[1..{names.Length}]" : names is [var only] ? only : $"({string.Join(", ", names)})";
    }

    /// <summary>The names that a flag defines itself: that of a let, and those of its loops.</summary>
    private static IEnumerable<string> Bound(Flag flag)
    {
        var names = Names.In(flag.Text);
        return names.Where((_, i) => i == 0 ? flag.Attribute == "Let" : names[i - 1] == "for");
    }
}
