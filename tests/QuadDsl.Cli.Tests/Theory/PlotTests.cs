using System.Xml.Linq;
using SkiaSharp;

namespace QuadDsl.Cli.Tests.Theory;

public sealed class PlotTests : IDisposable
{
    private static readonly SKColor Domain = SKColor.Parse("#e8f0f9");

    private readonly Session session = new();

    public void Dispose() => session.Dispose();

    [Theory]
    [InlineData("(x, y) ~ Polygon('POLYGON ((-2 -2, 2 -2, 2 2, -2 2, -2 -2), (-1 -1, 1 -1, 1 1, -1 1, -1 -1))')", null, 3.0 / 4)]
    [InlineData("(x, y) ~ Ball(2)", "x^2 + y^2 > 1", 3 * Math.PI / 16)]
    public void DomainIsFilledAroundItsHole(string measure, string? condition, double share)
    {
        string file = session.PathOf("rule.png");
        string[] restriction = condition is null ? [] : ["--where", condition];
        session.Run(["rule", "--measure", measure, .. restriction, "--basis", "polynomials(1)", "--plot", file]).Succeeded();
        using var bitmap = SKBitmap.Decode(file);
        int[] filled = [.. bitmap.Pixels.Index().Where(pixel => pixel.Item == Domain).Select(pixel => pixel.Index)];
        double width = filled.Max(k => k % bitmap.Width) - filled.Min(k => k % bitmap.Width);
        double height = (filled[^1] - filled[0]) / bitmap.Width;
        Assert.Equal(1, width / height, 0.02);
        Assert.Equal(share, filled.Length / (width * height), 0.03);
    }

    [Theory]
    [InlineData("limit ω", "rule", "--measure", "x ~ Normal(0, 1)", "--basis", "polynomials(3)", "--kind", "intermediate")]
    [InlineData("seen in two variables", "rule", "--measure", "(x, y, z) ~ Simplex()", "--basis", "polynomials(2)")]
    [InlineData(
        "if(x < 0 and x > -1, 1, 2)",
        "check", "--measure", "x ~ Normal(0, 1)", "--basis", "polynomials(3)", "--trials", "0",
        "--sampler-density", "if(x < 0 and x > -1, 1, 2)")]
    [InlineData("Representer L", "check", "--measure", "(x, y) ~ Simplex()", "--basis", "polynomials(2)", "--trials", "0")]
    [InlineData("induced: median", "sweep", "--measure", "x ~ Normal(0, 1)", "--basis", "polynomials(3)", "--trials", "10")]
    public void SvgKeepsItsTextAsText(string text, params string[] args)
    {
        string file = session.PathOf("picture.svg");
        session.Run([.. args, "--plot", file]).Succeeded();
        var texts = XDocument.Load(file).Descendants().Where(element => element.Name.LocalName == "text");
        Assert.Contains(texts, element => element.Value.Contains(text, StringComparison.Ordinal));
    }
}
