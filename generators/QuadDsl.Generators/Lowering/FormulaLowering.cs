using QuadDsl.Generators.Algebra;
using QuadDsl.Generators.Binding;
using QuadDsl.Generators.Declarations;

namespace QuadDsl.Generators.Lowering;

/// <summary>The parameters of the formula, each with the name of its field, and the body of each method of <c>IFormula</c>.</summary>
internal sealed record FormulaCode((Input Input, string Field)[] Parameters, List<string> Describe, List<string> Basis, List<string> Gradient, List<string> ApproximationWeight);

/// <summary>Turns the algebra of a space into statements.</summary>
internal static class FormulaLowering
{
    public const string TypeName = "QuadDslFormula";

    /// <summary>The names that generated code uses for itself, and the members of a record struct.</summary>
    private static readonly string[] Reserved =
    [
        "T", "checks", "declaration", "direction", "point", "row", "values", TypeName, "Describe", "Basis", "Gradient", "ApproximationWeight",
        "Clone", "Deconstruct", "Equals", "Finalize", "GetHashCode", "GetType", "MemberwiseClone", "PrintMembers", "ReferenceEquals", "ToString",
    ];

    public static FormulaCode Lower(SpaceModel model, SpaceDeclaration declaration)
    {
        var names = new NameSet(Reserved);
        (Input Input, string Field)[] parameters = [.. model.Inputs.Where(used => used.Input.Constant is null).Select(used => (used.Input, names.Fresh(used.Input.Name)))];
        var fields = parameters.ToDictionary(parameter => parameter.Input.Name, parameter => parameter.Field);
        var gradient = Derivative.Directional();
        return new(
            parameters,
            Method.Write(CSharp.Runtime + "Symbol", names, fields, (method, body) => new DescribeLowering(method, body, fields).Write(model, declaration.Attributes)),
            Method.Write("T", names, fields, (method, body) => Rows(model, method, body, row => row)),
            Method.Write("T", names, fields, (method, body) => Rows(model, method, body, gradient.Of)),
            Method.Write("T", names, fields, (method, body) => body.Lines.Add($"return {method.Value(model.ApproximationWeight ?? model.Graph.Number(1), body)};")));
    }

    /// <summary>Writes one value for each row of the basis, in the order and the loops in which <c>Describe</c> declares them.</summary>
    private static void Rows(SpaceModel model, Method method, Block body, Func<Expr, Expr> valueOf)
    {
        body.Lines.Add("int row = 0;");
        foreach (var item in model.Basis)
        {
            body.Lines.AddRange(["", "// " + CSharp.Comment(item.Text)]);
            Write(item, 0, body);
        }

        void Write(BasisItem item, int depth, Block block)
        {
            if (depth < item.Loops.Length)
            {
                method.Repeat(item.Loops[depth], block, inner => Write(item, depth + 1, inner));
                return;
            }

            foreach (var row in item.Functions.SelectMany(function => function.Value.IsReal ? [function.Value.Re] : new[] { function.Value.Re, function.Value.Im }))
            {
                block.Lines.Add($"values[row++] = {method.Value(valueOf(row), block)};");
            }
        }
    }
}
