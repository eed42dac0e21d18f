using QuadDsl.Generators.Algebra;
using QuadDsl.Generators.Declarations;
using QuadDsl.Generators.Diagnostics;
using QuadDsl.Generators.Syntax;

namespace QuadDsl.Generators.Binding;

/// <summary>Binds the measures in order. Each declares its variables after its arguments, which thus see only earlier ones.</summary>
internal sealed class MeasureBinder(Binder binder)
{
    private static readonly (string Name, string Parameters)[] Laws =
    [
        ("Lebesgue", "a, b"), ("Normal", "mean, sd"), ("Uniform", "a, b"), ("Beta", "a, b"), ("Gamma", "shape, rate"), ("Exponential", "rate"),
        ("LogNormal", "mu, sigma"), ("Weibull", "shape, scale"), ("StudentT", "location, scale, freedom"), ("Triangular", "lower, upper, mode"),
        ("Poisson", "mean"), ("Binomial", "p, n"), ("DiscreteUniform", "lower, upper"),
    ];

    private static readonly (string Name, string Parameters)[] Domains =
    [
        ("MultiNormal", "(mean, ...), ((covariance, ...), ...)"), ("Simplex", ""), ("Ball", "r"), ("Sphere", "r"), ("Polygon", "shape"), ("Samples", "data"),
    ];

    public Measure[] Bind(List<MeasureSyntax> measures) => [.. measures.Select(Bind)];

    private Measure Bind(MeasureSyntax measure)
    {
        var ranges = Array.ConvertAll(measure.Variables, Range);
        int? count = ranges.Aggregate((int?)0, (sum, range) => sum + (range.First is null ? 1 : range.Last!.Whole - range.First.Whole + 1));
        var call = measure.Law as Call ?? new Call(measure.Law.Span, measure.Law, []);
        var arguments = Arguments(call, count > 0 ? count : null);
        Variable[] variables = [.. measure.Variables.Select((variable, i) => binder.Names.Declare(variable.Name, ranges[i].First, ranges[i].Last))];
        return new(measure.Span.Label, variables, call.Function ?? "", Array.Exists(Laws, law => law.Name == call.Function), arguments);
    }

    private (Expr? First, Expr? Last) Range(VariableSyntax variable)
    {
        if (variable is not { From: { } from, To: { } to })
        {
            return default;
        }

        Expr first = binder.Checked(from, "The first subscript", natural: true), last = binder.Checked(to, "The last subscript");
        if (first.Whole > last.Whole)
        {
            binder.Report.Add(Catalogue.OutOfRange, from.Span.To(to.Span), "This range is empty, so it declares no variable.");
            last = binder.Graph.Error;
        }

        return (first, last);
    }

    /// <summary>The arguments of a measure on a number of variables, if that number is known.</summary>
    private Argument[] Arguments(Call call, int? count)
    {
        var (name, parameters) = Laws.Concat(Domains).FirstOrDefault(known => known.Name == call.Function);
        switch (name, call.Arguments)
        {
            case (null, _) when call.Target is Broken:
                return [];
            case (null, _):
                string near = call.Function is "Gaussian" or "Gauss" or "N" ? "Normal" : call.Function == "U" ? "Uniform" : call.Function ?? "";
                return Fail(Catalogue.UnknownMeasure, call.Target, $"Unknown measure '{call.Target.Span.Label}'.{Suggestion.For(near, Laws.Concat(Domains).Select(known => known.Name))}");
            case ("MultiNormal", [var mean, var covariance]):
                return [Vector(mean, count, "The mean"), (Argument?)Data(covariance, InputKind.Rows, InputKind.Table) ?? List(covariance, count, "The covariance", row => Vector(row, count, "A row of the covariance"))];
            case ("Simplex", [var only]) when Data(only, InputKind.Rows, InputKind.Table) is { } vertices:
                return [vertices];
            case ("Simplex", var vertices):
                return vertices.Length > 0 && vertices.Length != count + 1 && count is not null
                    ? Fail(Catalogue.Arguments, call, $"A simplex in {count} variables has {count + 1} vertices, but this has {vertices.Length}.")
                    : [new ListArgument([.. vertices.Select(vertex => Vector(vertex, count, "A vertex"))])];
            case ("Ball" or "Sphere", [var radius]):
                return [new NumberArgument(binder.Constant(radius, "The radius"))];
            case ("Polygon", [var shape]):
                return count is not (null or 2) ? Fail(Catalogue.Arguments, call, "A polygon has two variables: write (x, y) ~ Polygon(...).")
                    : Shape(shape) is { } known ? [known]
                    : NotData(shape, "WKT in single quotes, or a parameter or constant that holds WKT or a NetTopologySuite geometry");
            case ("Samples", [var data]):
                return Data(data, InputKind.PointSet, InputKind.Vector, InputKind.Table, InputKind.Rows) is { } points
                    ? [points]
                    : NotData(data, "a parameter of the type PointSet, double[], double[,] or double[][]");
            case (_, var given) when Laws.Contains((name, parameters)) && given.Length == parameters.Split(',').Length:
                return [.. given.Select(node => new NumberArgument(binder.Real(node, $"An argument of {name}")))];
            default:
                return Fail(Catalogue.Arguments, call, $"Wrong number of arguments: write {name}({parameters}).");
        }
    }

    private Argument? Shape(Node node) => node is Quoted quoted ? new TextArgument(quoted.Text) : binder.Names.Use(node) switch
    {
        { Kind: InputKind.Text, Constant: { } text } => new TextArgument(text.Replace("\r\n", "\n")),
        { Kind: InputKind.Text or InputKind.Geometry } input => new DataArgument(input.Name, input.Kind),
        _ => null,
    };

    /// <summary>A parameter of one of some kinds, the first of which is the one that the engine takes.</summary>
    private DataArgument? Data(Node node, params InputKind[] kinds) => binder.Names.Use(node) is { } input && kinds.Contains(input.Kind) ? new(input.Name, kinds[0]) : null;

    private Argument Vector(Node node, int? count, string what) =>
        (Argument?)Data(node, InputKind.Vector) ?? List(node, count, what, item => new NumberArgument(binder.Constant(item, what)));

    private ListArgument List(Node node, int? count, string what, Func<Node, Argument> bind)
    {
        Node[] items = node is Bracketed list ? list.Items : [node];
        if (count is not null && items.Length != count)
        {
            return new ListArgument(Fail(Catalogue.Arguments, node, $"{what} needs {count} entries in brackets, one for each variable, but has {items.Length}."));
        }

        return new ListArgument([.. items.Select(bind)]);
    }

    private Argument[] NotData(Node node, string expected) => node is Name name && !binder.Names.IsDeclared(name.Text)
        ? [new NumberArgument(binder.Any(node).IsError ? binder.Graph.Error : binder.Fail(Catalogue.Arguments, node, $"Expected {expected}."))]
        : Fail(Catalogue.Arguments, node, $"Expected {expected}.");

    private Argument[] Fail(Rule rule, Node node, string message) => [new NumberArgument(binder.Fail(rule, node, message))];
}
