extern alias generator;

using generator::QuadDsl.Generators;
using generator::QuadDsl.Generators.Common;

namespace QuadDsl.Generators.Tests.Diagnostics;

public class LimitTests
{
    private static readonly Dictionary<string, string> TooLarge = new()
    {
        ["tokens"] = "Basis: " + Repeat("x, ", 50_000),
        ["brackets"] = "Basis: " + Repeat("(", 5000) + "x" + Repeat(")", 5000),
        ["bars"] = "Basis: " + Repeat("|", 5000) + "x" + Repeat("|", 5000),
        ["signs"] = "Basis: " + Repeat("-", 9000) + "x",
        ["negations"] = "Basis: " + Repeat("not ", 9000) + "x < 1",
        ["powers"] = "Basis: " + Repeat("x^", 9000) + "x",
        ["sum"] = "Basis: " + Repeat("x + ", 9000) + "x",
        ["comparisons"] = "Basis: " + Repeat("x < ", 9000) + "x",
        ["arguments"] = $"Basis: max({Repeat("x, ", 9000)}x)",
        ["clauses"] = "Basis: x" + string.Concat(Enumerable.Range(0, 2000).Select(i => $" for n{i} in 0..1")),
        ["digits"] = "Basis: " + Repeat("9", 100_000),
        ["definitions"] = Lets(1500, i => $"sin(a{i - 1})") + "Basis: a1500",
        ["definitions backwards"] = string.Join('\n', Lets(1500, i => $"a{i - 1}").Split('\n').Reverse()) + "\nBasis: a1500",
        ["derivatives"] = Lets(8, i => $"diff(exp(sin(a{i - 1})) / a{i - 1}, x, 16)") + "Basis: a8",
    };

    public static TheoryData<string> Names => [.. TooLarge.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void TooMuchGivesOneDiagnostic(string name)
    {
        var diagnostic = Assert.Single(new Build(Build.Class("Measure: x ~ Uniform(0, 1)\n" + TooLarge[name])).Diagnostics);
        Assert.Equal("QD0015", diagnostic.Id);
        Assert.StartsWith("\"", diagnostic.Location.SourceTree!.GetRoot().FindToken(diagnostic.Location.SourceSpan.Start).Text);
    }

    [Fact]
    public void WhatIsJustWithinTheLimitsCompiles()
    {
        var formula = Formula.Of($"Measure: x ~ Uniform(0, 1)\nBasis: {Repeat("x + ", 398)}x, {Repeat("abs(1 + ", 60)}x{Repeat(")", 60)}");
        Assert.Equal([399, 61], formula.Rows(1));
    }

    [Fact]
    public void SharedDefinitionsAndHugePowersDoNotExpand()
    {
        var formula = Formula.Of(
            $"Measure: x ~ Uniform(0, 1)\n{Lets(100, i => $"a{i - 1} + a{i - 1}")}"
            + "Basis: a100, 9^9^9^9, 1e300 * 1e300, (1 + 1e-300)^1000000000");
        Assert.Equal([Math.Pow(2, 100), double.PositiveInfinity, double.PositiveInfinity, 1], formula.Rows(1));
        Assert.Equal(Math.Pow(2, 100), formula.Gradient([1], 1)[0]);
    }

    [Fact]
    public void ASmallStackGivesADiagnosticAndNoOverflow()
    {
        var declaration = BareDeclaration.Of(
            (AttributeKind.Measure, "x ~ Uniform(0, 1)"),
            (AttributeKind.Basis, Repeat("x * ", 398) + "x"));
        Output? output = null;
        var thread = new Thread(() => output = Compiler.Compile(declaration, default), maxStackSize: 200_000);
        thread.Start();
        thread.Join();
        Assert.Equal("QD0015", Assert.Single(output!.Mistakes).Rule.Id);
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static string Lets(int count, Func<int, string> definition) =>
        string.Concat(Enumerable.Range(0, count + 1).Select(i => $"Let: a{i} = {(i == 0 ? "x" : definition(i))}\n"));
}
