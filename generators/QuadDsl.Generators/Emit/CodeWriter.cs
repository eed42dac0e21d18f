using System.Text;
using QuadDsl.Generators.Lowering;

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
            text.Append(CSharp.Indented(line, depth)).Append('\n');
        }
    }

    /// <summary>Writes the lines of a header, and opens the block under it.</summary>
    public void Open(params string[] header)
    {
        Lines(header);
        Lines("{");
        depth++;
    }

    public void Close()
    {
        depth--;
        Lines("}");
    }

    public override string ToString() => text.ToString();
}
