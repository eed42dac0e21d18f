using QuadDsl.Cli.Notation;

namespace QuadDsl.Cli.Input;

/// <summary>A file's text as a message quotes it: short, and safe for a terminal.</summary>
internal static class Excerpt
{
    // Enough to find the place in the file, and few enough to leave the message readable.
    private const int MostCharacters = 40;
    private const int MostItems = 12;

    public static string Of(ReadOnlySpan<char> text)
    {
        bool isCut = text.Length > MostCharacters;
        string shown = Wording.Printable(isCut ? text[..MostCharacters].ToString() : text.ToString());
        return isCut ? shown + "…" : shown;
    }

    /// <summary>The first few of some names, with commas between.</summary>
    public static string OfList(IReadOnlyCollection<string> names)
    {
        string shown = string.Join(", ", names.Take(MostItems).Select(name => Of(name)));
        return names.Count > MostItems ? shown + ", …" : shown;
    }
}
