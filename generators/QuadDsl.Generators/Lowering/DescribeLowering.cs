using QuadDsl.Generators.Algebra;
using QuadDsl.Generators.Binding;
using QuadDsl.Generators.Declarations;
using static QuadDsl.Generators.Lowering.CSharp;

namespace QuadDsl.Generators.Lowering;

/// <summary>Writes <c>IFormula.Describe</c>, which tells the engine everything but the values of the basis.</summary>
internal sealed class DescribeLowering(Method method, Block body, Dictionary<string, string> fields)
{
    private readonly Checker checker = new(method);
    private bool hasPoint;

    public void Write(SpaceModel model, IEnumerable<AttributeText> attributes)
    {
        foreach (var attribute in attributes)
        {
            Tell(body, "Source", attribute.Kind.ToString(), Literal(attribute.Text));
        }

        foreach (var (input, value) in model.Inputs.Where(input => input.Value is not null))
        {
            Tell(body, "Parameter", input.Name, Value(value!, body));
        }

        body.Lines.Add("");
        int start = body.Lines.Count;
        Array.ForEach(model.Measures, Measure);
        ReadPoint([.. model.Densities.Concat(model.Conditions).Select(part => part.Value), .. model.Functional.SelectMany(term => new[] { term.Coefficient.Re, term.Coefficient.Im })]);
        Array.ForEach(model.Densities, density => Tell(body, "Density", density.Text, Value(density.Value, body)));
        Array.ForEach(model.Conditions, condition => Tell(body, "Where", condition.Text, method.Spelling.AsMask(Value(condition.Value, body))));

        body.Lines.Add("");
        Array.ForEach(model.Basis, item => checker.Repeat(item.Loops, body, "Range", block => Array.ForEach(item.Functions, function => Function(function, item.Loops, block))));

        body.Lines.Add("");
        Array.ForEach(model.Functional, term => checker.Repeat(term.Loops, body, "Terms", block => Term(term, block)));
        checker.Check(model.ApproximationWeight ?? model.Graph.Absent, body);
        body.Lines.AddRange(model.ApproximationWeight is null ? ["declaration.InducedWeight();"] : []);
        body.Lines.InsertRange(start, checker.CountsLoops ? [$"{Runtime}Checks checks = new();"] : []);
    }

    private static void Tell(Block block, string what, string text, params object[] arguments) => Call(block, what, [Literal(text), .. arguments]);

    private static void Call(Block block, string what, params object[] arguments) => block.Lines.Add($"declaration.{what}({string.Join(", ", arguments)});");

    private Code Value(Expr e, Block block)
    {
        checker.Check(e, block);
        return method.Value(e, block);
    }

    private Code Int(Expr e, Block block) => Spelling.AsInt(e, Value(e, block));

    /// <summary>Fetches the variables declared so far, if some expressions need them.</summary>
    private void ReadPoint(IEnumerable<Expr> expressions)
    {
        if (expressions.Any(e => e.Varies))
        {
            body.Lines.Add($"{(hasPoint ? "" : $"{Runtime}Column<{Runtime}Symbol> ")}point = declaration.Point();");
            hasPoint = true;
        }
    }

    private void Measure(Measure measure)
    {
        ReadPoint(measure.Arguments.OfType<NumberArgument>().Select(argument => argument.Value));
        string[] names = [.. measure.Variables.Select(variable => variable is { First: { } first, Last: { } last }
            ? $".. {Runtime}Checks.Names({Literal(measure.Text)}, {Literal(variable.Name)}, {Int(first, body)}, {Int(last, body)})"
            : Literal(variable.Name))];
        string[] arguments = [.. measure.Arguments.Select(argument => Argument(argument, measure.Text))];
        string all = names is [['.', ..] run] ? run[3..] : $"[{string.Join(", ", names)}]";
        if (!measure.IsLaw)
        {
            Tell(body, measure.Kind, measure.Text, [all, .. arguments]);
        }
        else if (measure.Variables is [{ First: null }])
        {
            Tell(body, "Measure", measure.Text, [names[0], $"{Runtime}Law.{measure.Kind}", .. arguments]);
        }
        else
        {
            var (each, name) = (new Block(body), method.Names.Fresh("name"));
            Tell(each, "Measure", measure.Text, [name, $"{Runtime}Law.{measure.Kind}", .. arguments]);
            each.Close($"foreach (string {name} in {(all[0] == '[' ? "(string[])" : "")}{all})");
        }
    }

    private string Argument(Argument argument, string text) => argument switch
    {
        NumberArgument number => Value(number.Value, body).Text,
        ListArgument list => $"[{string.Join(", ", list.Items.Select(item => Argument(item, text)))}]",
        TextArgument quoted => Literal(quoted.Text),
        DataArgument { Wanted: InputKind.Text or InputKind.Geometry } shape => fields[shape.Name] + "!",
        DataArgument data => $"{Runtime}Checks.{(data.Wanted == InputKind.PointSet ? "Points" : data.Wanted)}({Literal(text)}, {fields[data.Name]})",
        _ => throw new ArgumentOutOfRangeException(nameof(argument)),
    };

    private void Function(BasisFunction function, Loop[] loops, Block block)
    {
        checker.Check(function.Value.Re, block);
        checker.Check(function.Value.Im, block);
        object[] complex = function.Value.IsReal ? [] : ["complex: true"];
        object[] space = function.Degree is { } degree ? [Int(degree, block), $"{Runtime}IndexSet.{function.IndexSet}"] : [];
        Call(block, function.Degree is null ? "Function" : "Polynomials", [Label(function.Text, loops, block), .. space, .. complex]);
    }

    private void Term(FunctionalTerm term, Block block)
    {
        object[] point = term.Point is null ? [] : [$"[{string.Join(", ", term.Point.Select(coordinate => Value(coordinate, block)))}]"];
        Call(block, term.IsIntegral ? "Integral" : "PointValue", [
            Label(term.Text, term.Loops, block), Value(term.Coefficient.Re, block), Value(term.Coefficient.Im, block), .. point, .. term.Derivative.Select(position => Int(position, block))]);
    }

    private string Label(string text, Loop[] loops, Block block) => loops.Length == 0 ? Literal(text)
        : $"{Runtime}Checks.Item({Literal(text)}, {string.Join(", ", loops.Select(loop => $"({Literal(loop.Index.Text)}, {method.Value(loop.Index, block)})"))})";
}
