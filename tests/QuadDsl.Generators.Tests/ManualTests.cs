extern alias generator;

using System.Globalization;
using System.Text.RegularExpressions;
using generator::QuadDsl.Generators.Binding;
using generator::QuadDsl.Generators.Diagnostics;

namespace QuadDsl.Generators.Tests;

/// <summary>The samples of docs/language.md and docs/diagnostics.md.</summary>
public partial class ManualTests
{
    private static readonly string Language = Read("language.md");
    private static readonly string Catalogued = Read("diagnostics.md");

    [Fact]
    public void EveryListingCompiles() =>
        Assert.NotEmpty(new Build([.. Listing().Matches(Language).Select(match => match.Groups[1].Value)]).Emit());

    [Fact]
    public void EveryExpressionHasItsValue()
    {
        var rows = Rows("Expression");
        var formula = Formula.Of($"Measure: x ~ Uniform(0, 3) ; Basis: {string.Join(", ", rows.Select(row => row.Code))}");
        Near.Equal(rows.Select(Number), formula.Rows(2));
    }

    [Fact]
    public void EveryItemHasItsNumberOfFunctions() => Assert.All(
        Spaces("Item", item => $"Measure: (x, y) ~ Lebesgue(0, 1) ; Basis: {item}"),
        sample => Assert.Equal(Number(sample.Row), sample.Space.Space.FunctionCount));

    [Fact]
    public void EveryMeasureHasItsDimension() => Assert.All(
        Spaces("Measure", measure => $"Measure: {measure} ; Basis: polynomials(1)"),
        sample => Assert.Equal(sample.Space.Space.Variables.Length + 1, sample.Space.Space.Dimension));

    [Fact]
    public void EveryFunctionalHasItsValue() => Assert.All(
        Spaces("Functional", functional => $"Measure: x ~ Uniform(0, 3) ; Basis: polynomials(2) ; Functional: {functional}"),
        sample => Near.Equal(Number(sample.Row), Quadrature.Signed(sample.Space).Integrate(x => x * x), 1e-11));

    [Fact]
    public void EveryFunctionIsListed() => Assert.All(CallBinder.Names, name => Assert.Matches($"`{name}[`(]", Language));

    [Fact]
    public void EveryDiagnosticHasItsEntry() => Assert.Equal(
        typeof(Catalogue).GetFields().Select(field => (Rule)field.GetValue(null)!).Select(rule => $"## {rule.Id}: {rule.Title}"),
        Catalogued.Split('\n').Where(line => line.StartsWith("## ", StringComparison.Ordinal)));

    [Fact]
    public void EveryExampleGivesItsDiagnostic()
    {
        var examples = Example().Matches(Catalogued);
        Assert.NotEmpty(examples);
        string valid = Build.Class("Measure: x ~ Uniform(0, 1) ; Basis: 1", "int p, double[] data");
        Assert.All(examples, example => Assert.Equal(
            example.Groups[1].Value,
            Assert.Single(new Build(example.Groups[2].Value + valid).Diagnostics).Id));
    }

    private static string Read(string page) =>
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "docs", page)).ReplaceLineEndings("\n");

    private static double Number((string Code, string Cell) row) => double.Parse(row.Cell, CultureInfo.InvariantCulture);

    /// <summary>The first two cells of each row, in the tables whose first column has a heading.</summary>
    private static List<(string Code, string Cell)> Rows(string heading)
    {
        var rows = Language.Split("\n\n").Where(block => block.StartsWith($"| {heading} |", StringComparison.Ordinal))
            .SelectMany(table => Row().Matches(table))
            .Select(row => (row.Groups[1].Value.Replace("\\|", "|"), row.Groups[2].Value))
            .ToList();
        Assert.NotEmpty(rows);
        return rows;
    }

    private static IEnumerable<((string Code, string Cell) Row, ISpace Space)> Spaces(string heading, Func<string, string> attributes)
    {
        var rows = Rows(heading);
        string Source(string code, string name) =>
            Build.Class(attributes(code), name: name) + $"partial class {name} {{ const int p = 2; }}";
        var build = new Build([.. rows.Select((row, i) => Source(row.Code, $"S{i}"))]);
        return rows.Select((row, i) => (row, build.New($"S{i}")));
    }

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Listing();

    [GeneratedRegex(@"^\| `([^`]*)` \| ([^|]*) \|", RegexOptions.Multiline)]
    private static partial Regex Row();

    [GeneratedRegex(@"## (QD\d+):.*\n\n`(\[.*\])`")]
    private static partial Regex Example();
}
