using System.Globalization;
using QuadDsl.Cli.Input;
using QuadDsl.Cli.Shards;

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
        string path = piped ? "-" : session.Write("points", bytes);
        var terminal = session.Terminal(Stream.Null, notes);
        using var reader = new PointReader([path], settings ?? new TableSettings(), shard ?? Shard.Whole, terminal);
        var block = new PointBlock(reader.Dimension, 37);
        List<double> cells = [];
        while (reader.Read(block) > 0)
        {
            for (int row = 0; row < block.Count; row++)
            {
                cells.AddRange(block.Points.AsSpan(row * reader.Dimension, reader.Dimension));
                if (reader.HasWeights)
                {
                    cells.Add(block.Weights[row]);
                }

                if (reader.IsComplex)
                {
                    cells.Add(block.ComplexWeights[row].Imaginary);
                }
            }
        }

        reader.PrintNotes();
        return new Reading(reader.Names, [.. cells], reader.Rows, notes.ToString());
    }

    public static string Refusal(string text, TableSettings? settings = null) =>
        Assert.Throws<InvalidProblemException>(() => Of(text, settings)).Message;
}
