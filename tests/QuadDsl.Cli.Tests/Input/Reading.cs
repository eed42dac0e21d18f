using System.Globalization;
using QuadDsl.Cli.Input;
using QuadDsl.Cli.Options;

namespace QuadDsl.Cli.Tests.Input;

/// <summary>All that the reader makes of a file.</summary>
/// <param name="Names">The coordinates' names.</param>
/// <param name="Cells">Row after row: the coordinates, then the weight if there is one, then its imaginary part.</param>
/// <param name="Rows">The rows of all shards.</param>
/// <param name="Notes">What it printed.</param>
internal sealed record Reading(string[] Names, double[] Cells, long Rows, string Notes)
{
    public static Reading Of(string text, TableSettings? settings = null) => Of(System.Text.Encoding.UTF8.GetBytes(text), settings);

    public static Reading Of(byte[] bytes, TableSettings? settings = null, Shard? shard = null, bool piped = true)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        using var session = new Session { Input = bytes };
        using var notes = new StringWriter();
        using var reader = new PointReader([piped ? "-" : session.Write("points", bytes)], settings ?? new(), shard ?? Shard.Whole, session.Terminal(Stream.Null, notes));
        var block = new PointBlock(reader.Dimension, 37);
        List<double> cells = [];
        while (reader.Read(block) > 0)
        {
            for (int row = 0; row < block.Count; row++)
            {
                cells.AddRange(block.Points.AsSpan(row * reader.Dimension, reader.Dimension));
                cells.AddRange(block.Weights.AsSpan(row, reader.HasWeights ? 1 : 0));
                cells.AddRange(reader.IsComplex ? [block.ComplexWeights[row].Imaginary] : Array.Empty<double>());
            }
        }

        reader.PrintNotes();
        return new(reader.Names, [.. cells], reader.Rows, notes.ToString());
    }

    public static string Refusal(string text, TableSettings? settings = null) => Assert.Throws<InvalidProblemException>(() => Of(text, settings)).Message;
}
