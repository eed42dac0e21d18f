namespace QuadDsl.Cli.Declarations;

/// <summary>Names in a declaration's text, found without the generator, which a cached run never loads.</summary>
internal static class Names
{
    public static bool IsIdentifier(string text) => In(text) is [var name] && name == text;

    /// <summary>Every name in a text, in order. The e of 1e-3 is not one.</summary>
    public static List<string> In(string text)
    {
        List<string> names = [];
        for (int start = 0, i = 0; i <= text.Length; i++)
        {
            if (i == text.Length || !(char.IsLetterOrDigit(text[i]) || text[i] == '_'))
            {
                if (i > start && !char.IsDigit(text[start]))
                {
                    names.Add(text[start..i]);
                }

                start = i + 1;
            }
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
