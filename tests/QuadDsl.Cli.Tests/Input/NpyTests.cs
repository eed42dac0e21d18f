using System.Runtime.InteropServices;
using System.Text;
using QuadDsl.Cli.Input;
using QuadDsl.Cli.Shards;

namespace QuadDsl.Cli.Tests.Input;

public sealed class NpyTests
{
    [Theory]
    [InlineData("float64.npy")]
    [InlineData("float32-fortran.npy")]
    [InlineData("float16.npy")]
    [InlineData("int16-big-endian.npy")]
    [InlineData("float64-version-2.npy")]
    public void ArraysThatNumPyWroteAreRead(string file)
    {
        foreach (bool piped in new[] { false, true })
        {
            var reading = Reading.Of(Saved(file), piped: piped);
            Assert.Equal(["x1", "x2"], reading.Names);
            Assert.Equal([1, -2, 3, 4, -500, 6], reading.Cells);
        }
    }

    [Fact]
    public void RecordsGiveNamedColumns()
    {
        var reading = Reading.Of(Saved("records.npy"), new TableSettings { Columns = ["y", "x"] });
        Assert.Equal([-2, 1, 0.25, 4, 3, 0.75], reading.Cells);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void ShardsCoverEveryRowOnce(bool byColumn, bool piped)
    {
        double[] values = [.. Enumerable.Range(0, 2 * 10_001).Select(i => (double)i)];
        double[] columnAfterColumn = [.. values.Where(value => value % 2 == 0), .. values.Where(value => value % 2 == 1)];
        byte[] file = Npy("<f8", "10001, 2", byColumn ? columnAfterColumn : values, byColumn);
        var parts = Enumerable.Range(0, 3).Select(index => Reading.Of(file, shard: new Shard(index, 3), piped: piped)).ToList();
        Assert.Equal(values, parts.SelectMany(part => part.Cells));
        Assert.All(parts, part => Assert.Equal(10_001, part.Rows));
    }

    [Theory]
    [InlineData("<f8", "2, 2", new[] { 1, 2, 3, double.NaN }, "row 2, column 2: NaN is not a finite number")]
    [InlineData("<f8", "3, 2", new[] { 1.0, 2, 3, 4, 5 }, "It should have 3 rows, but has data for 2")]
    [InlineData("<f8", "1, 2", new[] { 1.0, 2, 3 }, "more data follows")]
    [InlineData("<f8", "1, 1, 1", new[] { 1.0 }, "shape (1, 1, 1)")]
    [InlineData("<f8", "-1,", new[] { 1.0 }, "header is damaged")]
    [InlineData("<c16", "1,", new[] { 1.0, 2 }, "c16 is not read as a real number")]
    [InlineData("|O", "1,", new[] { 1.0 }, "not numbers")]
    public void ABrokenArrayIsRefused(string type, string shape, double[] values, string message)
    {
        foreach (bool piped in new[] { false, true })
        {
            var error = Assert.Throws<InvalidProblemException>(() => Reading.Of(Npy(type, shape, values), piped: piped));
            Assert.Contains(message, error.Message);
        }
    }

    [Fact]
    public void AFileCutAnywhereIsRefused()
    {
        byte[] file = Saved("float64.npy");
        for (int length = 6; length < file.Length; length++)
        {
            Assert.Contains("cut short", Assert.Throws<InvalidProblemException>(() => Reading.Of(file[..length])).Message);
        }
    }

    internal static byte[] Npy(string type, string shape, double[] values, bool byColumn = false)
    {
        byte[] header = Encoding.ASCII.GetBytes($"{{'descr': '{type}', 'fortran_order': {byColumn}, 'shape': ({shape}), }}\n");
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header, .. MemoryMarshal.AsBytes(values.AsSpan())];
    }

    private static byte[] Saved(string name) => File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Data", name));
}
