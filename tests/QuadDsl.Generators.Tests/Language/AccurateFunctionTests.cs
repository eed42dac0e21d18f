using QuadDsl.Kernels;

namespace QuadDsl.Generators.Tests.Language;

/// <summary>The functions that stand for a formula which would cancel or overflow, and the names that hide them.</summary>
public class AccurateFunctionTests
{
    public static TheoryData<string> Names => ["beta", "erfc", "expm1", "lgamma", "log1p"];

    /// <summary>The values are mpmath's. Beta is the exponential of logarithms near 4000, whose rounding it inherits.</summary>
    [Theory]
    [InlineData("expm1(#)", 1e-10, 1.00000000005e-10, 1e-15)]
    [InlineData("log1p(#)", 1e-10, 9.999999999500001e-11, 1e-15)]
    [InlineData("erfc(#)", 20, 5.395865611607901e-176, 1e-14)]
    [InlineData("lgamma(#)", 1000, 5905.220423209181, 1e-15)]
    [InlineData("beta(#, 400)", 300, 4.720116108831211e-209, 2e-12)]
    public void KeepsItsDigitsInEveryKindOfCode(string call, double argument, double expected, double tolerance)
    {
        string ofVariable = call.Replace('#', 'x');
        string ofParameter = call.Replace('#', 'c');
        var formula = Formula.Of(
            $"Measure: x ~ Uniform(0, 1) ; Density: {ofParameter} ; Basis: {ofVariable}, {ofParameter}", "double c", argument);
        double[] values = [.. formula.Rows(argument), .. formula.Rows<Lanes512>([argument]), formula.Declaration.Densities[0].Node.Value];
        Assert.All(values, value => Near.Equal(1, value / expected, tolerance));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void AnOwnNameIsAValue(string name)
    {
        var build = new Build(Uses(name, "NAME * x"));
        Assert.All(Enumerable.Range(0, 4), i => Assert.Equal([6.0], new Formula(New(i)).Rows(2, 3)));

        ISpace New(int i) => i == 0 ? build.New("S0", 3.0) : build.New($"S{i}");
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void AnOwnNameHidesTheFunction(string name)
    {
        foreach (string item in (string[])["NAME(x + 1)", "NAME(x, 2)", "NAME x"])
        {
            var diagnostics = new Build(Uses(name, item)).Diagnostics;
            Assert.Equal(Enumerable.Repeat("QD0006", 4), diagnostics.Select(diagnostic => diagnostic.Id));
        }
    }

    [Fact]
    public void AnOwnNameHidesTheFunctionInAFunctional()
    {
        var build = new Build(Build.Class("Measure: x ~ Uniform(0, 1) ; Basis: 1 ; Functional: integral(erfc(x * f))", "double erfc"));
        Assert.Contains("Did you mean 'erfc*(x * f)'?", Assert.Single(build.Diagnostics).ToString());
    }

    [Fact]
    public void GammaIsCalledBesideAValueOfItsName() =>
        Near.Equal([72], Formula.Of("Measure: x ~ Uniform(0, 9) ; Basis: gamma * gamma(x)", "double gamma", 3.0).Rows(5));

    /// <summary>Classes with one basis item, in which the name is a parameter, a variable, a definition and an index.</summary>
    private static string[] Uses(string name, string item)
    {
        const string Plane = "Measure: (x, y) ~ Uniform(0, 9)";
        string[] classes =
        [
            Build.Class($"{Plane} ; Basis: {item}", "double NAME", "S0"),
            Build.Class($"Measure: (x, NAME) ~ Uniform(0, 9) ; Basis: {item}", name: "S1"),
            Build.Class($"{Plane} ; Let: NAME = 3 ; Basis: {item}", name: "S2"),
            Build.Class($"{Plane} ; Basis: {item} for NAME in 3..3", name: "S3"),
        ];
        return Array.ConvertAll(classes, text => text.Replace("NAME", name, StringComparison.Ordinal));
    }
}
