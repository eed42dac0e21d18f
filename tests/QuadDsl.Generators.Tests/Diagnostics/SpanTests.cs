using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace QuadDsl.Generators.Tests.Diagnostics;

/// <summary>In each case, « and » mark the characters that a diagnostic must point at.</summary>
public class SpanTests
{
    private const string Line = "[Measure(\"x ~ Uniform(0, 1)\")]";

    [Theory]
    [InlineData("QD0001", "Basis: 1 «+»", "Expected an expression, but the text ends.")]
    [InlineData("QD0001", "Basis: sin(x«]», 1", "Expected ')'")]
    [InlineData("QD0001", "Basis: x«²»", "Write a power with '^'.")]
    [InlineData("QD0001", "Basis: x«\u200b»", "U+200B")]
    [InlineData("QD0001", "Where: x > 0 «&&» x < 1", "Write 'and'.")]
    [InlineData("QD0001", "Where: x < 1 «|»| x > 2", "Write 'or'.")]
    [InlineData("QD0001", "Where: x > 0«,» x < 1", "Expected an operator")]
    [InlineData("QD0001", "Basis: x^n for n in 0«:»3", "Expected '..'")]
    [InlineData("QD0001", "Measure: y «=» Normal(0, 1) ; Basis: y", "Expected '~'")]
    [InlineData("QD0001", "Let: g«(»t) = t ; Basis: g(x)", "Expected '='")]
    [InlineData("QD0002", "Basis: x^n for n in 0..«degre»", "Did you mean 'degree'?")]
    [InlineData("QD0002", "Basis: «X»", "Did you mean 'x'?")]
    [InlineData("QD0002", "Basis: cos(«n» * x), sin(n * x) for n in 1..3", "write (a, b) for n in")]
    [InlineData("QD0002", "Basis: «f»", "only in a Functional")]
    [InlineData("QD0003", "Basis: 1, «sinn»(x)", "Unknown function 'sinn'. Did you mean 'sin'?")]
    [InlineData("QD0003", "Basis: «arctan»(x)", "Did you mean 'atan'?")]
    [InlineData("QD0003", "Basis: «polynomial»(3)", "Did you mean 'polynomials'?")]
    [InlineData("QD0003", "Functional: «integrl»(x * f)", "Did you mean 'integral'?")]
    [InlineData("QD0004", "Measure: y ~ «Nromal»(0, 1) ; Basis: y", "Did you mean 'Normal'?")]
    [InlineData("QD0005", "Basis: «hermite(x)»", "write hermite(n, x)")]
    [InlineData("QD0005", "Basis: polynomials(2, «tenser»)", "Did you mean 'tensor'?")]
    [InlineData("QD0005", "Basis: diff(x^2, «degree»)", "a variable")]
    [InlineData("QD0005", "Measure: y ~ «Normal(0)»", "write Normal(mean, sd)")]
    [InlineData("QD0005", "Measure: (u, v) ~ MultiNormal((0, 0), ((1, 0), «(1, 0, 0)»))", "needs 2 entries")]
    [InlineData("QD0005", "Measure: (u, v) ~ «Simplex((0, 0), (1, 0))»", "has 3 vertices")]
    [InlineData("QD0005", "Measure: (u, v) ~ Polygon(«degree»)", "WKT")]
    [InlineData("QD0005", "Functional: «f(0, 1)»", "one coordinate for each variable")]
    [InlineData("QD0006", "Basis: 1 + «2x»", "Did you mean '2*x'?")]
    [InlineData("QD0006", "Basis: 3 * «(x + 1)(x - 1)»", "'(x + 1)*(x - 1)'")]
    [InlineData("QD0006", "Basis: «x(1 - x)»", "'x*(1 - x)'")]
    [InlineData("QD0006", "Basis: «2|x|»", "'2*|x|'")]
    [InlineData("QD0007", "Let: «x» = 1", "already declared")]
    [InlineData("QD0007", "Let: «degree» = 1", "already a parameter")]
    [InlineData("QD0007", "Basis: x for «x» in 0..1", "already a variable")]
    [InlineData("QD0007", "Measure: y[1..degree] ~ Normal(0, 1) ; Measure: «y2» ~ Normal(0, 1)", "same name")]
    [InlineData("QD0008", "Let: a = b ; Let: b = 1 + «a»", "in terms of itself")]
    [InlineData("QD0008", "Measure: y ~ Normal(«z», 1) ; Measure: z ~ Normal(0, 1)", "earlier measures")]
    [InlineData("QD0009", "Density: «exp(j * x)»", "A density must be real")]
    [InlineData("QD0009", "Where: «j * x» < 1", "must be real")]
    [InlineData("QD0009", "Measure: y ~ Lebesgue(0, «j»)", "must be real")]
    [InlineData("QD0009", "ApproximationWeight: «1 + j»", "must be real")]
    [InlineData("QD0010", "Basis: n for n in 0..«x»", "must not depend on a variable")]
    [InlineData("QD0010", "Basis: n for n in 0..3 if «x > n»", "must not depend on a variable")]
    [InlineData("QD0010", "Functional: «x» * integral(f)", "must not depend on a variable")]
    [InlineData("QD0010", "Functional: integral(f(«x / 2»))", "must not depend on a variable")]
    [InlineData("QD0011", "Where: «x - 1»", "Expected a condition")]
    [InlineData("QD0012", "Basis: polynomials(«5/2»)", "whole number")]
    [InlineData("QD0012", "Basis: legendre(«-1», x)", "must not be negative")]
    [InlineData("QD0012", "Basis: «1e999» * x", "cannot hold")]
    [InlineData("QD0012", "Measure: y[1..3] ~ Normal(0, 1) ; Basis: «y[0]», «y4»", "outside the declared range")]
    [InlineData("QD0013", "Functional: integral(x * «f^2»)", "linear")]
    [InlineData("QD0014", "Basis: 1 + «polynomials(2)»", "one factor")]
    [InlineData("QD0014", "Basis: polynomials(1) * «polynomials(2)»", "one factor")]
    [InlineData("QD0014", "Basis: «sin» * x", "is a function")]
    [InlineData("QD0014", "Measure: y[1..3] ~ Normal(0, 1) ; Basis: «y»^2", "subscript")]
    [InlineData("QD0014", "Functional: «integral(f - f(0))»", "inside another")]
    [InlineData("QD0019", "Basis: «data» * x", "not a number")]
    [InlineData("QD0019", "Basis: «Size» * x", "neither a constant nor a parameter")]
    [InlineData("QD0101", "Let: «r» = x", "never used")]
    [InlineData("QD0102", "Basis: x^n for n in «3..1»", "empty")]
    public void AMistakeInTheTextIsMarkedAndExplained(string id, string attributes, string message)
    {
        const string Valid = "Measure: x ~ Uniform(0, 1) ; Basis: polynomials(degree)";
        string source = Build.Class($"{Valid} ; {attributes}", "int degree, double[] data").Replace("\\u200b", "\u200b");
        var build = AssertMarked(source + "partial class S { public int Size => data.Length; }");
        Assert.All(build.Diagnostics, diagnostic => Assert.Equal(id, diagnostic.Id));
        Assert.All(build.Diagnostics, diagnostic => Assert.Contains(message, diagnostic.GetMessage(CultureInfo.InvariantCulture)));
        Assert.Empty(build.Complaints);
    }

    [Theory]
    [InlineData("QD0016", Line + " partial class «S»;")]
    [InlineData("QD0016", "[Basis(\"1, x\")] partial class «S»;")]
    [InlineData("QD0017", Line + "[Basis(\"1\")] class «S»;")]
    [InlineData("QD0017", "class Outer { " + Line + "[Basis(\"1\")] partial class «S»; }")]
    [InlineData("QD0018", Line + "[Basis(\"1\")] static partial class «S»;")]
    [InlineData("QD0018", Line + "[Basis(\"1\")] file partial class «S»;")]
    public void AMistakeInTheTypeIsMarkedAtItsName(string id, string source)
    {
        var build = AssertMarked(source);
        Assert.Equal(id, Assert.Single(build.Diagnostics).Id);
        Assert.Empty(build.Complaints);
    }

    [Theory]
    [InlineData("\"1,\\t\\u0078,\\x20\\r\\n«oops»\"")]
    [InlineData("\"«\\u006Fop\\x73», «\\U0001F600», «oops»\"")]
    [InlineData("@\"«\"\"», x,\r\n   «oops»\"")]
    [InlineData("\"\"\"x, «\"», «oops»\"\"\"")]
    [InlineData("\"\"\"\n    1,\n\n      «oops», x,\n    «oops2»\n    \"\"\"")]
    [InlineData("\"\"\"  \r\n\t1,\r\n\r\n\t«hermite(\r\n\t  x)», «oops»\r\n\t\"\"\"")]
    [InlineData("text: \"x, «oops»\"")]
    [InlineData("«\"x, \" + \"oops\"»")]
    [InlineData("«$\"x, {nameof(S)}\"»")]
    [InlineData("«\"\"»")]
    [InlineData("«null!»")]
    public void EveryKindOfLiteralIsMapped(string argument) => AssertMarked($"{Line}[Basis({argument})] partial class S;");

    [Fact]
    public void EveryMistakeIsReportedInOnePassAndOnlyOnce() => AssertMarked(Build.Class(
        """
        Measure: x ~ «Normel»(0, 1)
        Measure: y[1..«d»] ~ Uniform(0, 1)
        Let: a = «sinn»(«u») + «2x»
        Let: b = (1 «+»
        Basis: a * b, 1 + «*» 2, legendre(a, y[2]), cos(«v»), (1, «)», «w» * polynomials(b)
        Where: a
        Functional: integral(a * f) + «f(1)^2» + «1»
        """));

    [Fact]
    public void APragmaSilencesAWarning()
    {
        string source = Build.Class("Measure: x ~ Uniform(0, 1) ; Let: r = x ; Basis: 1, n for n in 1..0");
        var build = new Build("#pragma warning disable QD0101\n" + source);
        var shown = build.Diagnostics.Where(diagnostic => !diagnostic.IsSuppressed);
        Assert.Equal([("QD0102", DiagnosticSeverity.Warning)], shown.Select(diagnostic => (diagnostic.Id, diagnostic.Severity)));
    }

    [Theory]
    [InlineData("Measure: x ~ Normal(0, 1) ; Basis: sinn(x)")]
    [InlineData("Measure: x Normal(0, 1) ; Basis: polynomials(N)")]
    public void ABrokenClassLeavesItsUsersAndOtherClassesAlone(string broken)
    {
        const string Good = "Measure: x ~ Normal(0, 1) ; Basis: 1, x";
        var build = new Build(
            Build.Class(broken, "int N", "Broken"),
            Build.Class(Good),
            "class User { double Use(Broken b) { b.Basis(1, new double[9]); "
            + "return b.Christoffel(1) + b.Dimension + Quadrature.Positive(b).Count; } }");
        Assert.Single(build.Diagnostics);
        Assert.Empty(build.Complaints);
        Assert.Equal(new Build(Build.Class(Good)).Files["S.g.cs"], build.Files["S.g.cs"]);
    }

    private static Build AssertMarked(string marked)
    {
        string source = "";
        var expected = new List<TextSpan>();
        foreach (var (i, part) in marked.Split('«', '»').Index())
        {
            if (i % 2 == 1)
            {
                expected.Add(new TextSpan(source.Length, part.Length));
            }

            source += part;
        }

        var build = new Build(source);
        var actual = build.Diagnostics.Select(diagnostic => diagnostic.Location.SourceSpan);
        var quoted = build.Diagnostics.Zip(actual, (diagnostic, span) => $"«{source[span.Start..span.End]}» {diagnostic}");
        Assert.True(expected.SequenceEqual(actual), string.Join("\n", quoted));
        return build;
    }
}
