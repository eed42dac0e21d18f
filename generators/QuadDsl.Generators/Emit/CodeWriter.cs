using System.Text;

namespace QuadDsl.Generators.Emit;

/// <summary>Indents lines, and ends each with LF on every machine.</summary>
internal sealed class CodeWriter
{
    private readonly StringBuilder text = new();
    private int depth;

    public void Lines(params IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            text.Append(' ', line.Length > 0 ? 4 * depth : 0).Append(line).Append('\n');
        }
    }

    public void Open(params string[] header)
    {
        Lines([.. header, "{"]);
        depth++;
    }

    public void Close()
    {
        depth--;
        Lines("}");
    }

    public override string ToString() => text.ToString();
}
