using System.Globalization;

namespace QuadDsl.Generators.Lowering;

/// <summary>Writes pieces of C#, and a user's words so that they stay words.</summary>
internal static class CSharp
{
    /// <summary>The alias of QuadDsl.CodeModel. Before "::" only aliases are looked up, so no type of the user's can hide it.</summary>
    public const string Runtime = "CodeModel::";

    private const int IndentWidth = 4;

    private const string KeywordList =
        "abstract as await base bool break byte case catch char checked class const continue decimal default delegate do double "
        + "else enum event explicit extern false field finally fixed float for foreach from goto if implicit in int interface "
        + "internal is lock long namespace new null object operator out override params private protected public readonly ref "
        + "return sbyte sealed short sizeof stackalloc static string struct switch this throw true try typeof uint ulong "
        + "unchecked unsafe ushort using virtual void volatile when while with __arglist __makeref __reftype __refvalue";

    private static readonly HashSet<string> Keywords = [.. KeywordList.Split(' ')];

    public static string Identifier(string name) => Keywords.Contains(name) ? "@" + name : name;

    public static string Literal(string text) => "\"" + string.Concat(text.Select(InLiteral)) + "\"";

    /// <summary>Text for one line of a comment.</summary>
    public static string Comment(string text) => string.Concat(text.Select(Printable));

    /// <summary>Text for one line of a documentation comment.</summary>
    public static string Xml(string text) => Comment(text).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    public static string Number(int value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>Arguments or parameters, with commas between them.</summary>
    public static string List(IEnumerable<object> items) => string.Join(", ", items);

    /// <summary>A collection expression.</summary>
    public static string Collection(IEnumerable<object> items) => $"[{List(items)}]";

    /// <summary>The line, moved to the right unless it is empty.</summary>
    public static string Indented(string line, int levels) => line.Length == 0 ? line : new string(' ', IndentWidth * levels) + line;

    private static string InLiteral(char c) => c switch
    {
        '"' or '\\' => "\\" + c,
        '\n' => "\\n",
        _ => Printable(c),
    };

    private static string Printable(char c) =>
        NeedsEscape(c) ? "\\u" + ((int)c).ToString("X4", CultureInfo.InvariantCulture) : c.ToString();

    // The ranges are spelled out because the Unicode tables differ between runtimes.
    private static bool NeedsEscape(char c) => c
        is < ' ' or (>= '\u007F' and <= '\u009F') // Control characters
        or (>= '\u2028' and <= '\u202E') // Line breaks, and marks that change the direction of text
        or (>= '\u2066' and <= '\u2069') // More such marks
        or (>= '\uD800' and <= '\uDFFF') // Surrogates
        or >= '\uFFFE'; // What XML forbids
}
