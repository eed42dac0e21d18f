using QuadDsl.Generators.Algebra;
using QuadDsl.Generators.Declarations;
using QuadDsl.Generators.Diagnostics;
using QuadDsl.Generators.Syntax;

namespace QuadDsl.Generators.Binding;

/// <summary>
/// Binds the measures in order. Each declares its variables after its arguments, which thus see only earlier ones.
/// Where a method takes <c>count</c>, that is the number of the measure's variables, if no parameter decides it.
/// </summary>
internal sealed class MeasureBinder(Binder binder)
{
    public Measure[] Bind(List<MeasureSyntax> measures) => [.. measures.Select(Bind)];

    private Measure Bind(MeasureSyntax measure)
    {
        // A name without brackets is a call without arguments.
        var call = measure.Law as Call ?? new Call(measure.Law.Span, measure.Law, []);
        var known = MeasureCatalogue.Find(call.Function);
        var ranges = Array.ConvertAll(measure.Variables, Subscripts);
        var arguments = known is null ? Unknown(call) : Arguments(known, call, CountOf(ranges));

        var variables = new Variable[ranges.Length];
        for (int i = 0; i < variables.Length; i++)
        {
            variables[i] = binder.Names.Variables.Declare(measure.Variables[i].Name, ranges[i]);
        }

        return new Measure(measure.Span.Label, variables, call.Function ?? "", known is { IsLaw: true }, arguments);
    }

    private SubscriptRange? Subscripts(VariableSyntax variable)
    {
        if (variable is not { From: { } from, To: { } to })
        {
            return null;
        }

        var first = binder.Checked(from, "The first subscript", natural: true);
        var last = binder.Checked(to, "The last subscript");
        if (first.Whole > last.Whole)
        {
            binder.Report.Add(Catalogue.OutOfRange, from.Span.To(to.Span), "This range is empty, so it declares no variable.");
            last = binder.Graph.Error;
        }

        return new SubscriptRange(first, last);
    }

    private static int? CountOf(SubscriptRange?[] ranges)
    {
        int? count = 0;
        foreach (var range in ranges)
        {
            count += range is null ? 1 : range.Last.Whole - range.First.Whole + 1;
        }

        // Only ranges near the limit of 1e9, which the engine refuses, make the sum overflow.
        return count > 0 ? count : null;
    }

    private Argument[] Unknown(Call call)
    {
        if (call.Target is Broken)
        {
            return [];
        }

        string suggestion = Suggestion.For(MeasureCatalogue.OurName(call.Function ?? ""), MeasureCatalogue.Names);
        return [Fail(Catalogue.UnknownMeasure, call.Target, $"Unknown measure '{call.Target.Span.Label}'.{suggestion}")];
    }

    private Argument[] Arguments(KnownMeasure measure, Call call, int? count)
    {
        if (measure.Name == "Simplex")
        {
            return [Vertices(call, count)];
        }

        if (call.Arguments.Length != measure.Parameters.Length)
        {
            string parameters = string.Join(", ", measure.Parameters);
            return [Fail(Catalogue.Arguments, call, $"Wrong number of arguments: write {measure.Name}({parameters}).")];
        }

        return measure.Name switch
        {
            "MultiNormal" => [Vector(call[0], count, "The mean"), Covariance(call[1], count)],
            "Ball" or "Sphere" => [new NumberArgument(binder.Constant(call[0], "The radius"))],
            "Polygon" => [Shape(call, count)],
            "Samples" => [Points(call[0])],
            _ => [.. call.Arguments.Select(node => new NumberArgument(binder.Real(node, $"An argument of {measure.Name}")))],
        };
    }

    /// <summary>The vertices of a simplex; none for the unit one.</summary>
    private Argument Vertices(Call call, int? count)
    {
        if (call.Arguments is [var only] && Matrix(only) is { } data)
        {
            return data;
        }

        int given = call.Arguments.Length;
        if (given > 0 && count is not null && given != count + 1)
        {
            return Fail(Catalogue.Arguments, call, $"A simplex in {count} variables has {count + 1} vertices, but this has {given}.");
        }

        return new ListArgument(Array.ConvertAll(call.Arguments, vertex => Vector(vertex, count, "A vertex")));
    }

    private Argument Covariance(Node node, int? count) =>
        Matrix(node) ?? List(node, count, "The covariance", row => Vector(row, count, "A row of the covariance"));

    private Argument Shape(Call call, int? count)
    {
        if (count is not (null or 2))
        {
            return Fail(Catalogue.Arguments, call, "A polygon has two variables: write (x, y) ~ Polygon(...).");
        }

        if (call[0] is Quoted quoted)
        {
            return new TextArgument(quoted.Text);
        }

        return binder.Names.UseInput(call[0]) switch
        {
            { Kind: InputKind.Text, Constant: { } text } => new TextArgument(text.Replace("\r\n", "\n")),
            { Kind: InputKind.Text or InputKind.Geometry } input => new DataArgument(input.Name, input.Kind),
            _ => NotData(call[0], "WKT in single quotes, or a parameter or constant that holds WKT or a NetTopologySuite geometry"),
        };
    }

    private Argument Points(Node node)
    {
        Argument? data = Data(node, InputKind.PointSet, InputKind.Vector, InputKind.Table, InputKind.Rows);
        return data ?? NotData(node, "a parameter of the type PointSet, double[], double[,] or double[][]");
    }

    private DataArgument? Matrix(Node node) => Data(node, InputKind.Rows, InputKind.Table);

    private Argument Vector(Node node, int? count, string what) =>
        Data(node, InputKind.Vector) ?? List(node, count, what, item => new NumberArgument(binder.Constant(item, what)));

    /// <summary>A parameter of the kind that the engine takes, or of one that it converts; null if the node names neither.</summary>
    private DataArgument? Data(Node node, InputKind wanted, params InputKind[] convertible)
    {
        var input = binder.Names.UseInput(node);
        if (input is null || (input.Kind != wanted && !convertible.Contains(input.Kind)))
        {
            return null;
        }

        return new DataArgument(input.Name, wanted);
    }

    /// <summary>An entry for each variable. A single one needs no brackets.</summary>
    private Argument List(Node node, int? count, string what, Func<Node, Argument> bind)
    {
        Node[] items = node is Bracketed list ? list.Items : [node];
        if (count is not null && items.Length != count)
        {
            string message = $"{what} needs {count} entries in brackets, one for each variable, but has {items.Length}.";
            return Fail(Catalogue.Arguments, node, message);
        }

        return new ListArgument([.. items.Select(bind)]);
    }

    private NumberArgument NotData(Node node, string expected)
    {
        // For an unknown name the plain binder has the better message, with a suggestion.
        if (node is Name name && !binder.Names.IsDeclared(name.Text) && binder.Any(name).IsError)
        {
            return new NumberArgument(binder.Graph.Error);
        }

        return Fail(Catalogue.Arguments, node, $"Expected {expected}.");
    }

    private NumberArgument Fail(Rule rule, Node node, string message) => new(binder.Fail(rule, node, message));
}
