using System.Globalization;
using System.Reflection;
using System.Text;
using System.Text.RegularExpressions;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using QuadDsl.Cli.Output;
using QuadDsl.Cli.Tests.Input;
using QuadDsl.Rules;
using static QuadDsl.Cli.Tests.Output.RandomRules;

namespace QuadDsl.Cli.Tests.Output;

public sealed class FormatTests : IDisposable
{
    private readonly Session session = new();

    public void Dispose() => session.Dispose();

    [Theory]
    [InlineData("rule.csv")]
    [InlineData("rule.tsv")]
    [InlineData("rule.npy")]
    public void EachReaderGivesBackWhatItsWriterWrote(string name) => Check(rule =>
    {
        var reading = Reading.Of(Written(rule, name), new() { IsSigned = true });
        Assert.Equal(rule.Variables, reading.Names);
        AssertSameBits(Cells(rule), reading.Cells);
    });

    [Theory]
    [InlineData(";", ",", "R", "E")]
    [InlineData("  ", ".", "E16", "D")]
    [InlineData("\t", ",", "E20", "e")]
    public void OtherSpellingsKeepEveryBit(string separator, string mark, string format, string exponent) => Check(rule =>
    {
        string[] columns = RuleTable.Columns(rule);
        string Spell(double value) => value.ToString(format, CultureInfo.InvariantCulture).Replace(".", mark).Replace("E", exponent);
        var rows = Cells(rule).Select(Spell).Chunk(columns.Length);
        string text = string.Join("\r\n", rows.Prepend(columns).Select(row => string.Join(separator, row)));
        AssertSameBits(Cells(rule), Reading.Of(text, new() { IsSigned = true }).Cells);
    });

    [Fact]
    public void TheArrayIsAPlainOneWithAnAlignedHeader()
    {
        byte[] file = Written(Of(["x"], [0.5, 1.5], [2, 3]), "rule.npy");
        Assert.Equal([0x93, .. "NUMPY"u8, 1, 0, 118, 0], file[..10]);
        const string Header = "{'descr': '<f8', 'fortran_order': False, 'shape': (2, 2), } # columns: x,weight";
        Assert.Equal(Header.PadRight(117) + "\n", Encoding.ASCII.GetString(file[10..128]));
        Assert.Equal([0.5, 2, 1.5, 3], file[128..].Chunk(8).Select(bytes => BitConverter.ToDouble(bytes)));
    }

    [Theory]
    [InlineData("my-rule.cs", "MyRule")]
    [InlineData("3d.cs", "Rule3d")]
    [InlineData("weights.cs", "WeightsRule")]
    public void TheClassCompilesAloneAndHoldsEveryBit(string file, string name) => Check(count: 4, check: rule =>
    {
        string code = Encoding.UTF8.GetString(Written(rule, file));
        var tree = CSharpSyntaxTree.ParseText(code, new CSharpParseOptions(documentationMode: DocumentationMode.Diagnose));
        var library = new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary);
        var compilation = CSharpCompilation.Create("Alone", [tree], [Net100.References.SystemRuntime], library);
        using var image = new MemoryStream();
        Assert.Empty(compilation.Emit(image).Diagnostics);

        var type = Assembly.Load(image.ToArray()).GetType(name)!;
        double[] Field(string field) => (double[]?)type.GetField(field)?.GetValue(null) ?? [];
        Assert.Equal(rule.Count, type.GetField("Count")!.GetValue(null));
        AssertSameBits(
            [.. rule.Nodes, .. rule.Weights, .. rule.ImaginaryWeights],
            [.. Field("Nodes"), .. Field("Weights"), .. Field("ImaginaryWeights")]);
    });

    [Fact]
    public void TheHeaderHoldsEveryBitAsADoubleLiteral() => Check(rule =>
    {
        string[] lines = Encoding.UTF8.GetString(Written(rule, "My rule.h")).Split('\n');
        Assert.All(lines.TakeWhile(line => line != ""), line => Assert.Matches(@"^// .*[^\\/]$", line));
        Assert.Contains($"#define MY_RULE_COUNT {rule.Count}", lines);
        Assert.Contains("static const double my_rule_nodes[MY_RULE_COUNT][MY_RULE_DIMENSION] = {", lines);
        var entries = lines.Where(line => line.StartsWith(' '));
        var literals = entries.SelectMany(line => Regex.Matches(line, @"-?\d+(\.\d+(E[+-]\d+)?|E[+-]\d+)"));
        AssertSameBits(
            [.. rule.Nodes, .. rule.Weights, .. rule.ImaginaryWeights],
            literals.Select(literal => double.Parse(literal.Value, CultureInfo.InvariantCulture)));
    });

    [Fact]
    public void AFailedWriteLeavesTheOldFileAndNothingElse()
    {
        string path = session.Write("rule.csv", "old");
        Assert.Throws<IOException>(() => AtomicFile.Write(path, stream =>
        {
            stream.Write(new byte[100_000]);
            throw new IOException("The disk is full.");
        }));
        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFiles(session.Folder));
    }

    [UnixFact]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public void ALinkAndPermissionsSurviveAWrite()
    {
        string target = session.Write("target.csv", "old");
        File.SetUnixFileMode(target, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        File.CreateSymbolicLink(session.PathOf("link.csv"), "target.csv");
        Written(Of(["x"], [1], [2]), "link.csv");
        Assert.Equal("x,weight\n1,2\n", File.ReadAllText(target));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(target));
    }

    private byte[] Written(QuadratureRule rule, string name)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        var destination = new Destination(session.PathOf(name), session.Terminal(Stream.Null, TextWriter.Null));
        new RuleOutput(destination).Write(rule);
        return File.ReadAllBytes(session.PathOf(name));
    }
}
