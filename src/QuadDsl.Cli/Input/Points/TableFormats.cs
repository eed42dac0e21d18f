using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Shards;

namespace QuadDsl.Cli.Input;

/// <summary>The one place where a file's format is told: by its first bytes, and not by its name.</summary>
internal static class TableFormats
{
    private static ReadOnlySpan<byte> GzipMagic => [0x1f, 0x8b];

    /// <summary>A ZIP archive, as .xlsx and .npz files are.</summary>
    private static ReadOnlySpan<byte> ZipMagic => [(byte)'P', (byte)'K', 3, 4];

    /// <summary>A compound file, as .xls workbooks are.</summary>
    private static ReadOnlySpan<byte> CompoundFileMagic => [0xd0, 0xcf, 0x11, 0xe0];

    /// <summary>Opens a file, or standard input.</summary>
    public static Table Open(string path, TableSettings settings, Shard shard, Terminal terminal)
    {
        var input = new PeekStream(InputFile.Open(path, terminal));
        try
        {
            return Open(InputFile.NameOf(path), input, settings, shard);
        }
        catch
        {
            input.Dispose();
            throw;
        }
    }

    private static Table Open(string name, PeekStream input, TableSettings settings, Shard shard)
    {
        if (input.Start.StartsWith(NpyFormat.Magic))
        {
            return new NpyTable(name, input, shard);
        }

        if (input.Start.StartsWith(GzipMagic))
        {
            throw new InvalidProblemException($"{name} is compressed. Pipe it through zcat, and give - as the file.");
        }

        if (input.Start.StartsWith(ZipMagic) || input.Start.StartsWith(CompoundFileMagic))
        {
            throw new InvalidProblemException($"{name} is a workbook or an archive. Save the points as CSV, or as one .npy array.");
        }

        return new TextTable(name, input, settings, shard);
    }
}
