using System.Collections.Immutable;
using System.Text.RegularExpressions;

namespace QuadDsl.Campaign;

/// <summary>A space as text, with the values of its parameters. It can be written as a class or as a command line.</summary>
internal sealed record Declaration
{
    private Declaration()
    {
    }

    public ImmutableList<Parameter> Parameters { get; private init; } = [];

    /// <summary>The same for all declarations that differ only in their parameters' values, which can share a class.</summary>
    public string Shape => ToClass("Shape");

    public string CommandLine => string.Join(' ', ["quaddsl rule", .. Clauses.Select(each => each.Flag), .. Parameters.Select(SetFlag)]);

    private ImmutableList<Clause> Clauses { get; init; } = [];

    /// <summary>Starts a declaration with the product of these measures.</summary>
    public static Declaration On(params IEnumerable<string> measures) =>
        new() { Clauses = [.. measures.Select(measure => new Clause("Measure", measure))] };

    public Declaration Density(string text) => Add("Density", text);

    public Declaration Where(string text) => Add("Where", text);

    public Declaration Let(string text) => Add("Let", text);

    public Declaration Basis(string text) => Add("Basis", text);

    public Declaration Functional(string text) => Add("Functional", text);

    public Declaration Normalize() => Add("Normalize", null);

    public Declaration Set(string name, double value) => this with { Parameters = Parameters.Add(new Parameter(name, value)) };

    /// <summary>Adds those of the parameters that the text mentions.</summary>
    public Declaration SetMentioned(IEnumerable<Parameter> parameters)
    {
        HashSet<string> words = [.. Clauses.SelectMany(clause => Regex.Split(clause.Text ?? "", @"\W+"))];
        return this with { Parameters = Parameters.AddRange(parameters.Where(parameter => words.Contains(parameter.Name))) };
    }

    public string ToClass(string name)
    {
        string parameters = string.Join(", ", Parameters.Select(parameter => $"double {parameter.Name}"));
        return $"{string.Concat(Clauses.Select(clause => clause.Attribute))}partial class {name}({parameters});\n";
    }

    private static string SetFlag(Parameter parameter) => FormattableString.Invariant($"--set {parameter.Name}={parameter.Value:R}");

    private Declaration Add(string name, string? text) => this with { Clauses = Clauses.Add(new Clause(name, text)) };

    /// <summary>An attribute, or its flag. No text here has a character that would need an escape.</summary>
    private sealed record Clause(string Name, string? Text)
    {
        public string Attribute => Text is null ? $"[QuadDsl.{Name}]\n" : $"[QuadDsl.{Name}(\"{Text}\")]\n";

        public string Flag => $"--{Name.ToLowerInvariant()}{(Text is null ? "" : $" \"{Text}\"")}";
    }
}
