using QuadDsl.Cli.Notation;
using QuadDsl.Rules;

namespace QuadDsl.Cli.Input;

/// <summary>What the name of a column means.</summary>
internal static class ColumnNames
{
    /// <summary>A column's name as a variable: "Temp (°C)" gives Temp_C.</summary>
    public static string Identifier(string name)
    {
        string spaced = string.Concat(name.Select(c => Names.IsNameCharacter(c) ? c : ' '));
        string joined = string.Join('_', spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return joined is "" || char.IsDigit(joined[0]) ? "x" + joined : joined;
    }

    /// <summary>What names are compared by: letter case and punctuation make no difference.</summary>
    public static string Key(string name) => name is "" ? "" : Identifier(name).ToLowerInvariant();

    public static bool Match(string name, string other) => Key(name) == Key(other);

    /// <summary>Whether a column is taken for the weight, or a part of it, without being asked for.</summary>
    public static bool IsWeight(string name) =>
        Key(name) is RuleTable.Weight or "weights" or RuleTable.RealWeight or RuleTable.ImaginaryWeight;

    /// <summary>Whether a column may well hold weights, though its name does not settle that.</summary>
    public static bool SuggestsWeight(string name)
    {
        string key = Key(name);
        return key is "w" or "wt" or "wgt" || key.Contains("weight", StringComparison.Ordinal);
    }
}
