using QuadDsl.Generators.Binding;
using QuadDsl.Generators.Common;
using QuadDsl.Generators.Declarations;
using QuadDsl.Generators.Lowering;
using static QuadDsl.Generators.Lowering.CSharp;

namespace QuadDsl.Generators.Emit;

/// <summary>Writes the public members of a space. They forward to the engine, which has the loops and the argument checks.</summary>
internal sealed class MemberEmitter(CodeWriter writer, SpaceDeclaration declaration, SpaceModel? model, bool isBroken)
{
    private const string Real = "double";
    private const string Complex = "global::System.Numerics.Complex";
    private const string Coordinates = "global::System.ReadOnlySpan<double>";
    private const string Engine = "((global::QuadDsl.ISpace)this).Space";

    private static readonly PointForm PointAsSpan = new($"{Coordinates} point", "point", IsNamed: false);

    public void Emit()
    {
        Property("Dimension", "N: the dimension of the space, after dependent functions are dropped.");
        Property("FunctionCount", "The number of declared functions, with each space of polynomials written out.");

        // A broken declaration may have been meant to be complex.
        if (isBroken)
        {
            Basis(Real);
            Basis(Complex);
        }
        else
        {
            Basis(model!.HasComplexBasis ? Complex : Real);
        }

        Function("Christoffel", "The Christoffel function k = Σ|vₙ|² of an orthonormal basis", Real);

        // At one point, the engine's representer is always complex.
        const string Representer = "The Riesz representer L of the functional";
        if (model is { HasComplexRepresenter: true })
        {
            Function("Representer", Representer, Complex);
        }
        else
        {
            Function("Representer", Representer, Real, conversion: ".Real");
        }

        Function("InducedDensity", "The induced density k/N", Real);
    }

    private void Property(string name, string summary)
    {
        // A record's ToString reads every public property, and these would set the whole space up.
        string access = declaration.Type.IsRecord ? "internal" : "public";
        Member(name, summary, $"{access} int {name}", "");
    }

    private void Basis(string type)
    {
        string values = $"global::System.Span<{type}> values";

        // For a point in a span, the method for many points serves.
        foreach (var point in PointForms().Where(point => point.IsNamed))
        {
            string signature = $"public void Basis({point.Parameters}, {values})";
            Member("Basis", "The declared functions at a point.", signature, $"({point.Argument}, values)");
        }

        const string Summary = "The declared functions at consecutive points: function n at point m is <c>values[n * count + m]</c>.";
        Member("Basis", Summary, $"public void Basis({Coordinates} points, {values})", "(points, values)");
    }

    private void Function(string name, string meaning, string type, string conversion = "")
    {
        foreach (var point in PointForms())
        {
            Member(name, meaning + ", at a point.", $"public {type} {name}({point.Parameters})", $"({point.Argument}){conversion}");
        }

        string signature = $"public void {name}({Coordinates} points, global::System.Span<{type}> results)";
        Member(name, meaning + ", at consecutive points.", signature, "(points, results)");
    }

    /// <summary>Writes a member that is the engine's member of the same name, followed by <paramref name="call"/>.</summary>
    private void Member(string name, string summary, string signature, string call)
    {
        if (declaration.Type.TakenNames.Contains(name))
        {
            return;
        }

        writer.Lines("", $"/// <summary>{summary}</summary>");
        if (!isBroken)
        {
            // This shows the declaration in a tooltip, without writing it again.
            writer.Lines($"/// <inheritdoc cref=\"{FormulaLowering.TypeName}\" path=\"/remarks\"/>");
        }

        writer.Lines($"{signature} =>", Indented($"{Engine}.{name}{call};", levels: 1));
    }

    /// <summary>How one point is passed. If the measures could not be read, the usual forms are all offered.</summary>
    private PointForm[] PointForms()
    {
        int measureCount = declaration.Attributes.Count(attribute => attribute.Kind == AttributeKind.Measure);
        if (model is null || measureCount == 0 || model.Measures.Length != measureCount)
        {
            return [Named("x"), Named("x", "y"), Named("x", "y", "z"), PointAsSpan];
        }

        bool isIndexed = model.Variables.Any(variable => variable.Subscripts is not null);
        return [isIndexed ? PointAsSpan : Named(model.Variables.Select(variable => variable.Name))];
    }

    private static PointForm Named(params IEnumerable<string> variables)
    {
        var free = new NameSet(reserved: ["values"]);
        var names = variables.Select(free.Fresh).ToList();
        return new PointForm(List(names.Select(name => "double " + name)), Collection(names), IsNamed: true);
    }

    /// <summary>The parameters for one point, and the span that they make for the engine.</summary>
    private sealed record PointForm(string Parameters, string Argument, bool IsNamed);
}
