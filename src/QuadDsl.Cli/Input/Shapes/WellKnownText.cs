using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace QuadDsl.Cli.Input;

/// <summary>Reads the shapes in a WKT text, which may also have comment lines.</summary>
internal static class WellKnownText
{
    public static List<Geometry?> Read(string text)
    {
        var lines = text.Split('\r', '\n').Where(line => !line.TrimStart().StartsWith('#'));
        List<Geometry?> shapes = [];
        foreach (string piece in CutAfterEachShape(string.Join('\n', lines)))
        {
            // A table's export leaves quotes and separators around its shapes.
            string shape = piece.Trim().Trim('"', ';', ',').Trim();
            if (shape != "")
            {
                shapes.Add(new WKTReader().Read(shape));
            }
        }

        return shapes;
    }

    /// <summary>NetTopologySuite reads one shape and ignores what follows, so the text is cut where all brackets are closed.</summary>
    private static IEnumerable<string> CutAfterEachShape(string text)
    {
        int start = 0;
        int depth = 0;
        for (int i = 0; i < text.Length; i++)
        {
            if (text[i] == '(')
            {
                depth++;
            }
            else if (text[i] == ')')
            {
                depth--;
                if (depth == 0)
                {
                    yield return text[start..(i + 1)];
                    start = i + 1;
                }
            }
        }

        yield return text[start..];
    }
}
