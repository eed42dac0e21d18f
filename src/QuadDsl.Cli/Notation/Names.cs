namespace QuadDsl.Cli.Notation;

/// <summary>Names as a declaration spells them, found without the generator, which a cached run never loads.</summary>
internal static class Names
{
    public static bool IsNameCharacter(char c) => char.IsLetterOrDigit(c) || c == '_';

    public static bool IsIdentifier(string text) => In(text) is [var name] && name == text;

    /// <summary>Every name in a text, in order. The e of 1e-3 is not one.</summary>
    public static List<string> In(string text)
    {
        List<string> names = [];
        int start = 0;
        for (int end = 0; end <= text.Length; end++)
        {
            if (end < text.Length && IsNameCharacter(text[end]))
            {
                continue;
            }

            if (end > start && !char.IsDigit(text[start]))
            {
                names.Add(text[start..end]);
            }

            start = end + 1;
        }

        return names;
    }

    /// <summary>The name itself, or else the first of name2, name3, … that is free.</summary>
    public static string Fresh(string name, ICollection<string> taken)
    {
        string fresh = name;
        for (int n = 2; taken.Contains(fresh); n++)
        {
            fresh = $"{name}{n}";
        }

        return fresh;
    }
}
