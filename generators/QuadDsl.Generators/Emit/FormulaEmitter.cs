using QuadDsl.Generators.Common;
using QuadDsl.Generators.Declarations;
using QuadDsl.Generators.Lowering;
using static QuadDsl.Generators.Lowering.CSharp;

namespace QuadDsl.Generators.Emit;

/// <summary>Writes the struct that implements <c>IFormula</c>, under the one comment that states the declaration.</summary>
internal static class FormulaEmitter
{
    // A polygon in well-known text can run to megabytes, which no tooltip should show.
    private const int LongestQuotation = 300;

    private const string Hot = $"[global::System.Runtime.CompilerServices.MethodImpl({Runtime}Formulas.Hot)]";
    private const string Column = $"{Runtime}Column<T>";
    private const string Constraint = $"    where T : struct, {Runtime}ILanes<T>";

    public static void Emit(CodeWriter writer, SpaceDeclaration declaration, FormulaCode formula)
    {
        writer.Lines("/// <summary>The declaration as code. <c>T</c> holds one point, a vector of points, or a symbol.</summary>");
        writer.Lines("/// <remarks><code>");
        writer.Lines(declaration.Attributes.Select(Quotation));
        writer.Lines("/// </code></remarks>");
        writer.Open(Header(declaration.Type, formula.Parameters));

        writer.Lines("// A row for each function, or two if it is complex. Of polynomials(p), the row is what multiplies them.");
        WriteMethod(writer, formula.Basis, Hot, $"public void Basis<T>({Column} point, {Column} values)", Constraint);

        writer.Lines("", "// The derivative of each row along a direction.");
        const string Gradient = $"public void Gradient<T>({Column} point, {Column} direction, {Column} values)";
        WriteMethod(writer, formula.Gradient, Hot, Gradient, Constraint);

        writer.Lines("");
        WriteMethod(writer, formula.ApproximationWeight, $"public T ApproximationWeight<T>({Column} point)", Constraint);

        writer.Lines("", "// Runs once. It checks the parameters, and tells the engine the measure, the rows and the functional.");
        WriteMethod(writer, formula.Describe, $"public void Describe({Runtime}Declaration declaration)");
        writer.Close();
    }

    private static string Quotation(AttributeText attribute) => attribute.Kind == AttributeKind.Normalize
        ? $"/// {attribute.Kind}"
        : $"/// {attribute.Kind}: {Xml(Span.Of(attribute).OneLine(LongestQuotation))}";

    /// <summary>A record's formula is a record too, so that its cache can tell when a property has changed.</summary>
    private static string Header(TypeShape type, FormulaParameter[] parameters)
    {
        string keyword = type.IsRecord ? "record struct" : "struct";
        var declared = parameters.Select(parameter => $"{TypeOf(parameter.Input.Kind)} {parameter.Field}");
        string parameterList = parameters.Length > 0 ? $"({List(declared)})" : "";
        return $"private readonly {keyword} {FormulaLowering.TypeName}{parameterList} : {Runtime}IFormula";
    }

    private static void WriteMethod(CodeWriter writer, List<string> body, params string[] header)
    {
        writer.Open(header);
        writer.Lines(body);
        writer.Close();
    }

    private static string TypeOf(InputKind kind) => kind switch
    {
        InputKind.Number => "double",
        InputKind.Text => "string?",
        InputKind.Geometry => "global::NetTopologySuite.Geometries.Geometry?",
        InputKind.Vector => "double[]?",
        _ => "object?",
    };
}
