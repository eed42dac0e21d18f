using System.Globalization;

namespace QuadDsl.Generators.Lowering;

/// <summary>Writes a user's words so that they stay words.</summary>
internal static class CSharp
{
    /// <summary>The alias of QuadDsl.CodeModel. Before "::" only aliases are looked up, so no type of the user's can get in the way.</summary>
    public const string Runtime = "CodeModel::";

    private static readonly HashSet<string> Keywords = [.. (
        "abstract as await base bool break byte case catch char checked class const continue decimal default delegate do double else enum event explicit extern "
        + "false field finally fixed float for foreach from goto if implicit in int interface internal is lock long namespace new null object operator out "
        + "override params private protected public readonly ref return sbyte sealed short sizeof stackalloc static string struct switch this throw true try "
        + "typeof uint ulong unchecked unsafe ushort using virtual void volatile when while with __arglist __makeref __reftype __refvalue").Split(' ')];

    public static string Identifier(string name) => Keywords.Contains(name) ? "@" + name : name;

    public static string Literal(string text) => $"\"{string.Concat(text.Select(c => c switch
    {
        '"' or '\\' => "\\" + c,
        '\n' => "\\n",
        _ => Printable(c),
    }))}\"";

    /// <summary>Text for one line of a comment.</summary>
    public static string Comment(string text) => string.Concat(text.Select(Printable));

    public static string Xml(string text) => Comment(text).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    public static string Number(int value) => value.ToString(CultureInfo.InvariantCulture);

    // The ranges are spelled out because the Unicode tables differ between runtimes. They hold the
    // control characters, line breaks, direction marks, surrogates, and what XML forbids.
    private static string Printable(char c) => c is < ' ' or (>= '\u007F' and <= '\u009F') or (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069') or (>= '\uD800' and <= '\uDFFF') or >= '\uFFFE'
        ? "\\u" + ((int)c).ToString("X4", CultureInfo.InvariantCulture)
        : c.ToString();
}
