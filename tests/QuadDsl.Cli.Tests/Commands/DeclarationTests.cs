namespace QuadDsl.Cli.Tests.Commands;

public sealed class DeclarationTests : IDisposable
{
    private const string Spaces = """
        using QuadDsl;

        Console.WriteLine(SomethingInAnotherFile.Run());

        namespace Shapes
        {
            [Measure("x ~ Lebesgue(0, b)"), Basis("polynomials(p)")]
            partial class Line(int p, double b = 2);

            [Measure("(x, y) ~ Samples(data)"), Basis("polynomials(1)")]
            partial class Cloud(PointSet data);
        }
        """;

    private readonly Session session = new();

    public void Dispose() => session.Dispose();

    [Fact]
    public void AFileServesAsTheDeclaration()
    {
        string file = session.Write("Spaces.cs", Spaces);
        string points = session.Write("points.csv", "y,x\n1,2\n3,6\n");
        Assert.Equal(4, session.Run("rule", file, "--class", "Line", "--set", "p=3").Integrate(x => Math.Pow(x[0], 3)), 1e-12);
        Assert.Equal(4, session.Run("rule", file, "--class", "Shapes.Cloud", "--set", $"data={points}").Integrate(x => x[0]), 1e-12);
        session.Run("rule", file).Failed(2, "Choose one with --class", "Shapes.Line", "Shapes.Cloud");
        session.Run("rule", file, "--class", "Ball").Failed(2, "no declaration named Ball");
        session.Run("rule", file, "--class", "Line").Failed(2, "--set p=VALUE");
        session.Run("rule", file, "--class", "Line", "--set", "p=2.5").Failed(2, "p must be a whole number");
        session.Run("rule", file, "--class", "Line", "--set", "P=2").Failed(2, "no parameter P. It has p, b");
        session.Run("rule", file, "--basis", "x").Failed(2, "not both");
    }

    [Fact]
    public void EmitPrintsTheGeneratedCode()
    {
        string[] flags = ["--measure", "x ~ Lebesgue(0, 1)", "--basis", "x^n * ln(x) for n in 0..p", "--set", "p=5"];
        string code = session.Run(["emit", .. flags]).Succeeded().Output;
        Assert.Contains("partial class Declared", code);
        Assert.Contains("x^n * ln(x) for n in 0..p", code);

        code = session.Run("emit", session.Write("Spaces.cs", Spaces), "--class", "Cloud").Succeeded().Output;
        Assert.Contains("partial class Cloud", code);
        Assert.DoesNotContain("partial class Line", code);
    }

    [Fact]
    public void EveryMistakeInAFlagGetsACaret() =>
        session.Run("rule", "--measure", "θ ~ Normal(0, 1)", "--basis", "θ, sinn(θ)", "--basis", "1,\n\tθ * yy").Failed(
            2, "quaddsl: --basis: error QD", "Did you mean 'sin'?", "\n  θ, sinn(θ)\n     ^^^^\n", "\n   θ * yy\n       ^^\n");

    [Fact]
    public void AMistakeInAFileGetsItsLineAndACaret()
    {
        string file = session.Write(
            "Bad.cs", "using QuadDsl;\r\n[Measure(\"x ~ Normal(0, 1)\")]\r\n[Basis(\"1, sinn(x)\")]\r\npartial class Bad;\r\n");
        session.Run("emit", file).Failed(2, "Bad.cs(3,12): error QD", "\n  [Basis(\"1, sinn(x)\")]\n             ^^^^\n");
        session.Run("rule", session.Write("Worse.cs", "class A {")).Failed(2, "Worse.cs(1,10): error CS1513");
        session.Run("rule", session.Write("None.cs", "class A;")).Failed(2, "declares no space");
    }

    [Fact]
    public void AFlagsTextStaysText() =>
        session.Run("rule", "--measure", "x ~ Normal(0, 1)", "--basis", "1\")] class Other; // \\")
            .Failed(2, "--basis: error QD", "  1\")] class Other; // \\\n");

    [Fact]
    public void AParameterMayBeNamedLikeAKeyword()
    {
        var outcome = session.Run("rule", "--measure", "x ~ Lebesgue(0, base)", "--basis", "1", "--set", "base=3");
        Assert.Equal(3, outcome.Integrate(_ => 1), 1e-13);
    }

    [Fact]
    public void AnUnusedParameterIsWarnedOf()
    {
        var outcome = session.Run([.. RuleTests.Cubic, "--set", "q=1"]).Succeeded();
        Assert.Contains("warning: The declaration does not use the parameter q.", outcome.Error);
    }
}
