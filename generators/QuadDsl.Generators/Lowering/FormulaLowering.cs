using QuadDsl.Generators.Algebra;
using QuadDsl.Generators.Binding;
using QuadDsl.Generators.Declarations;

namespace QuadDsl.Generators.Lowering;

/// <summary>A parameter of the user's type, and its name in the formula.</summary>
internal sealed record FormulaParameter(Input Input, string Field);

/// <summary>The parameters of the formula, and the body of each method of <c>IFormula</c>.</summary>
internal sealed record FormulaCode(
    FormulaParameter[] Parameters,
    List<string> Describe,
    List<string> Basis,
    List<string> Gradient,
    List<string> ApproximationWeight);

/// <summary>Turns the algebra of a space into statements.</summary>
internal static class FormulaLowering
{
    public const string TypeName = "QuadDslFormula";

    /// <summary>The type parameter of the methods that run on any lane type.</summary>
    private const string AnyLanes = "T";

    /// <summary>The names that generated code uses for itself, and the members of a record struct.</summary>
    private static readonly string[] Reserved =
    [
        AnyLanes, "checks", "declaration", "direction", "point", "row", "values",
        TypeName, "Describe", "Basis", "Gradient", "ApproximationWeight",
        "Clone", "Deconstruct", "Equals", "Finalize", "GetHashCode", "GetType",
        "MemberwiseClone", "PrintMembers", "ReferenceEquals", "ToString",
    ];

    public static FormulaCode Lower(SpaceModel model, SpaceDeclaration declaration)
    {
        var names = new NameSet(Reserved);
        var inputs = model.Inputs.Select(used => used.Input).Where(input => input.Constant is null);
        FormulaParameter[] parameters = [.. inputs.Select(input => new FormulaParameter(input, names.Fresh(input.Name)))];
        var fields = parameters.ToDictionary(parameter => parameter.Input.Name, parameter => parameter.Field);

        var gradient = Derivative.Directional();
        var constants = new SymbolicConstants();
        var weight = model.ApproximationWeight ?? model.Graph.Number(1);
        return new FormulaCode(
            parameters,
            Describe: Write(CSharp.Runtime + "Symbol", Describe),
            Basis: Write(AnyLanes, (method, body) => WriteRows(model.Basis, method, body, row => row)),
            Gradient: Write(AnyLanes, (method, body) => WriteRows(model.Basis, method, body, gradient.Of)),
            ApproximationWeight: Write(AnyLanes, (method, body) => body.Lines.Add($"return {method.Value(weight, body)};")));

        List<string> Write(string lanes, Action<MethodWriter, Block> write) => MethodWriter.Write(lanes, names, fields, write);

        void Describe(MethodWriter method, Block body) =>
            new DescribeLowering(method, body, fields, constants).Write(model, declaration.Attributes);
    }

    /// <summary>Writes one value for each row of the basis, in the order and the loops in which <c>Describe</c> declares them.</summary>
    private static void WriteRows(BasisItem[] basis, MethodWriter method, Block body, Func<Expr, Expr> valueOf)
    {
        body.Lines.Add("int row = 0;");
        foreach (var item in basis)
        {
            body.Lines.Add("");
            body.Lines.Add("// " + CSharp.Comment(item.Text));
            WriteItem(item, 0, body);
        }

        void WriteItem(BasisItem item, int openLoops, Block block)
        {
            if (openLoops < item.Loops.Length)
            {
                method.Repeat(item.Loops[openLoops], block, inner => WriteItem(item, openLoops + 1, inner));
                return;
            }

            foreach (var row in item.Functions.SelectMany(function => function.Value.Parts))
            {
                var value = method.Value(valueOf(row), block);
                block.Lines.Add($"values[row++] = {value};");
            }
        }
    }
}
