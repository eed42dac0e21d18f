using System.Runtime.InteropServices;
using System.Text;

namespace QuadDsl.Benchmarks;

/// <summary>A temporary folder for the data that both sides of a comparison read.</summary>
internal sealed class ScratchFolder : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("quaddsl-benchmark-");

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    /// <summary>Writes a row-major table as a NumPy file, and returns its path.</summary>
    public string Save(string name, ReadOnlySpan<double> values, int columns)
    {
        string description = $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({values.Length / columns}, {columns}), }}";
        string header = description.PadRight(117) + "\n";
        using var file = File.Create(PathOf(name));
        file.Write([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header)]);
        file.Write(MemoryMarshal.AsBytes(values));
        return file.Name;
    }

    public void Dispose() => folder.Delete(recursive: true);
}
