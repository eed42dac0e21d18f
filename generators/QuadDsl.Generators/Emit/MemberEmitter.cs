using QuadDsl.Generators.Binding;
using QuadDsl.Generators.Declarations;
using QuadDsl.Generators.Lowering;

namespace QuadDsl.Generators.Emit;

/// <summary>Writes the public members of a space. They forward to the engine, which has the loops and the argument checks.</summary>
internal sealed class MemberEmitter(CodeWriter writer, SpaceDeclaration declaration, SpaceModel? model, bool isBroken)
{
    private const string Complex = "global::System.Numerics.Complex";
    private const string Coordinates = "global::System.ReadOnlySpan<double>";
    private const int LongestLine = 300;

    private static readonly Parameter Points = new(Coordinates, "points", "The points, one after another.");

    public void Emit()
    {
        Member("Dimension", "N: the dimension of the space, after dependent functions are dropped.", "int");
        Member("FunctionCount", "The number of declared functions, with each space of polynomials written out.", "int");

        // A broken declaration may have been meant to be complex.
        foreach (string value in isBroken ? ["double", Complex] : new[] { model!.HasComplexBasis ? Complex : "double" })
        {
            var values = new Parameter($"global::System.Span<{value}>", "values", "Receives function n at point m in <c>values[n * count + m]</c>, where count is the number of points.");
            foreach (var point in OnePoint().Where(point => point[0].Type == "double"))
            {
                Member("Basis", "The declared functions at a point.", "void", point, values with { Meaning = "Receives a value for each function." });
            }

            Member("Basis", "The declared functions at many points.", "void", [Points], values);
        }

        Function("Christoffel", "The Christoffel function k = Σ|vₙ|² of an orthonormal basis", "double");
        Function("Representer", "The Riesz representer L of the functional", model?.HasComplexRepresenter == true ? Complex : "double");
        Function("InducedDensity", "The induced density k/N", "double");
    }

    /// <summary>The parameters for one point. If the measures could not be read, the usual forms are all offered.</summary>
    private IEnumerable<Parameter[]> OnePoint()
    {
        var variables = model?.Variables.ToList() ?? [];
        Parameter[] span = [new(Coordinates, "point", "The coordinates of the point, in the order of the measures.")];
        if (model?.Measures.Length != declaration.Attributes.Count(attribute => attribute.Kind == AttributeKind.Measure) || variables.Count == 0)
        {
            return [Named("x"), Named("x", "y"), Named("x", "y", "z"), span];
        }

        return variables.TrueForAll(variable => variable.First is null) ? [Named([.. variables.Select(variable => variable.Name)])] : [span];

        static Parameter[] Named(params string[] names)
        {
            var free = new NameSet(["values"]);
            return [.. names.Select(name => new Parameter("double", free.Fresh(name), $"The variable <c>{name}</c>."))];
        }
    }

    private void Function(string name, string summary, string value)
    {
        foreach (var point in OnePoint())
        {
            Member(name, summary + ", at a point.", value, point, suffix: name == "Representer" && value == "double" ? ".Real" : "");
        }

        Member(name, summary + ", at many points.", "void", [Points], new($"global::System.Span<{value}>", "results", "Receives a value for each point."));
    }

    private void Member(string name, string summary, string type, Parameter[]? point = null, Parameter? output = null, string suffix = "")
    {
        if (declaration.Type.TakenNames.Contains(name))
        {
            return;
        }

        Parameter[] parameters = [.. point ?? [], .. output is null ? [] : new[] { output }];
        string coordinates = string.Join(", ", point?.Select(parameter => parameter.Name) ?? []);
        string arguments = point is null ? "" : $"({(point[0].Type == "double" ? $"[{coordinates}]" : coordinates)}{(output is null ? "" : ", " + output.Name)})";
        writer.Lines("", $"/// <summary>{summary}</summary>");
        writer.Lines(parameters.Select(parameter => $"/// <param name=\"{parameter.Name.TrimStart('@')}\">{parameter.Meaning}</param>"));
        writer.Lines(["/// <remarks><code>", .. declaration.Attributes.Select(Documentation), "/// </code></remarks>"]);

        // A record's ToString reads every public property, and these would set the whole space up.
        string access = point is null && declaration.Type.IsRecord ? "internal" : "public";
        writer.Lines(
            $"{access} {type} {name}{(point is null ? "" : $"({string.Join(", ", parameters.Select(parameter => $"{parameter.Type} {parameter.Name}"))})")} =>",
            $"    ((global::QuadDsl.ISpace)this).Space.{name}{arguments}{suffix};");
    }

    private static string Documentation(AttributeText attribute) => $"/// {attribute.Kind}: {CSharp.Xml(Diagnostics.Span.Of(attribute).OneLine(LongestLine))}";

    private sealed record Parameter(string Type, string Name, string Meaning);
}
