using QuadDsl.Generators.Algebra;
using QuadDsl.Generators.Binding;
using QuadDsl.Generators.Common;
using QuadDsl.Generators.Declarations;
using static QuadDsl.Generators.Lowering.CSharp;

namespace QuadDsl.Generators.Lowering;

/// <summary>Writes <c>IFormula.Describe</c>, which tells the engine everything but the values of the basis.</summary>
/// <param name="method">The writer of the method.</param>
/// <param name="body">Its body.</param>
/// <param name="fields">The name in the formula of each of the user's parameters.</param>
/// <param name="constants">The same in both passes of the writer, which must see the same expressions.</param>
internal sealed class DescribeLowering(MethodWriter method, Block body, Dictionary<string, string> fields, SymbolicConstants constants)
{
    private readonly Checker checker = new(method);

    /// <summary>Whether the local <c>point</c> has been declared.</summary>
    private bool hasPoint;

    public void Write(SpaceModel model, IEnumerable<AttributeText> attributes)
    {
        WriteSources(attributes, model.Inputs);
        body.Lines.Add("");
        int startOfChecks = body.Lines.Count;
        WriteMeasure(model);
        body.Lines.Add("");
        WriteBasis(model.Basis);
        body.Lines.Add("");
        WriteFunctional(model.Functional);
        WriteApproximationWeight(model.ApproximationWeight);
        if (checker.CountsLoops)
        {
            body.Lines.Insert(startOfChecks, $"{Runtime}Checks checks = new();");
        }
    }

    private void WriteSources(IEnumerable<AttributeText> attributes, UsedInput[] inputs)
    {
        body.Lines.Add("// The text and the parameters, which a saved rule records.");
        foreach (var attribute in attributes)
        {
            Tell(body, "Source", Literal(attribute.Kind.ToString()), Literal(attribute.Text));
        }

        foreach (var (input, value) in inputs)
        {
            if (value is not null)
            {
                Tell(body, "Parameter", Literal(input.Name), Value(value, body));
            }
        }
    }

    private void WriteMeasure(SpaceModel model)
    {
        foreach (var measure in model.Measures)
        {
            WriteFactor(measure);
        }

        // The variables are all declared now, so this is the last time that they are fetched.
        bool restrictionVaries = model.Densities.Concat(model.Conditions).Any(part => part.Value.Varies);
        if (restrictionVaries || model.Functional.Any(term => term.Coefficient.Varies))
        {
            FetchPoint();
        }

        foreach (var density in model.Densities)
        {
            Tell(body, "Density", Literal(density.Text), Precise(density.Value, body));
        }

        foreach (var condition in model.Conditions)
        {
            Tell(body, "Where", Literal(condition.Text), method.Spelling.AsMask(Precise(condition.Value, body)));
        }

        if (model.IsNormalised)
        {
            Tell(body, "Normalize");
        }
    }

    private void WriteFactor(Measure measure)
    {
        if (measure.Arguments.OfType<NumberArgument>().Any(argument => argument.Value.Varies))
        {
            FetchPoint();
        }

        string text = Literal(measure.Text);
        string names = ColumnNames(measure);
        string[] arguments = Array.ConvertAll(measure.Arguments, argument => Argument(argument, text));
        if (!measure.IsLaw)
        {
            Tell(body, measure.Kind, [text, names, .. arguments]);
            return;
        }

        string law = $"{Runtime}Law.{measure.Kind}";
        if (measure.Variables is [{ Subscripts: null } only])
        {
            Tell(body, "Measure", [text, Literal(only.Name), law, .. arguments]);
            return;
        }

        // Several variables are independent copies. To be looped over, a collection expression needs a type.
        string name = method.Names.Fresh("name");
        string sequence = measure.Variables.Length > 1 ? "(string[])" + names : names;
        var each = new Block(body);
        Tell(each, "Measure", [text, name, law, .. arguments]);
        each.Close($"foreach (string {name} in {sequence})");
    }

    /// <summary>The C# for the names of all the coordinates that a measure declares.</summary>
    private string ColumnNames(Measure measure)
    {
        if (measure.Variables is [{ Subscripts: not null } only])
        {
            return Run(only);
        }

        return Collection(measure.Variables.Select(Element));

        string Element(Variable variable) => variable.Subscripts is null ? Literal(variable.Name) : ".. " + Run(variable);

        string Run(Variable variable)
        {
            var first = Int(variable.Subscripts!.First, body);
            var last = Int(variable.Subscripts.Last, body);
            return $"{Runtime}Checks.Names({Literal(measure.Text)}, {Literal(variable.Name)}, {first}, {last})";
        }
    }

    private string Argument(Argument argument, string measureText) => argument switch
    {
        NumberArgument number => Value(number.Value, body).Text,
        ListArgument list => Collection(list.Items.Select(item => Argument(item, measureText))),
        TextArgument quoted => Literal(quoted.Text),

        // The engine itself reports a shape that is null.
        DataArgument { Wanted: InputKind.Text or InputKind.Geometry } shape => fields[shape.Name] + "!",
        DataArgument { Wanted: InputKind.PointSet } data => $"{Runtime}Checks.Points({measureText}, {fields[data.Name]})",
        DataArgument { Wanted: InputKind.Vector } data => $"{Runtime}Checks.Vector({measureText}, {fields[data.Name]})",
        DataArgument { Wanted: InputKind.Rows } data => $"{Runtime}Checks.Rows({measureText}, {fields[data.Name]})",
        _ => throw new ArgumentOutOfRangeException(nameof(argument)),
    };

    /// <summary>Fetches the variables that have been declared so far.</summary>
    private void FetchPoint()
    {
        string target = hasPoint ? "point" : $"{Runtime}Column<{Runtime}Symbol> point";
        body.Lines.Add($"{target} = declaration.Point();");
        hasPoint = true;
    }

    private void WriteBasis(BasisItem[] basis)
    {
        foreach (var item in basis)
        {
            checker.Repeat(item.Loops, body, LoopLimit.Range, block =>
            {
                foreach (var function in item.Functions)
                {
                    WriteFunction(function, item.Loops, block);
                }
            });
        }
    }

    private void WriteFunction(BasisFunction function, Loop[] loops, Block block)
    {
        checker.Check(function.Value.Re, block);
        checker.Check(function.Value.Im, block);
        List<object> arguments = [Label(function.Text, loops, block)];
        if (function.Degree is not null)
        {
            arguments.Add(Int(function.Degree, block));
            arguments.Add($"{Runtime}IndexSet.{function.IndexSet}");
        }

        if (!function.Value.IsReal)
        {
            arguments.Add("complex: true");
        }

        Tell(block, function.Degree is null ? "Function" : "Polynomials", arguments);
    }

    private void WriteFunctional(FunctionalTerm[] terms)
    {
        foreach (var term in terms)
        {
            checker.Repeat(term.Loops, body, LoopLimit.Terms, block => WriteTerm(term, block));
        }
    }

    private void WriteTerm(FunctionalTerm term, Block block)
    {
        string? point = term.Point is null ? null : Collection(term.Point.Select(coordinate => Value(coordinate, block)));
        var real = Precise(term.Coefficient.Re, block);
        var imaginary = Precise(term.Coefficient.Im, block);
        List<object> arguments = [Label(term.Text, term.Loops, block), real, imaginary];
        if (point is not null)
        {
            arguments.Add(point);
        }

        arguments.AddRange(term.Derivative.Select(position => Int(position, block)));
        Tell(block, term.IsIntegral ? "Integral" : "PointValue", arguments);
    }

    /// <summary>A declared weight has a method of its own, and only its checks are here.</summary>
    private void WriteApproximationWeight(Expr? weight)
    {
        if (weight is null)
        {
            Tell(body, "InducedWeight");
        }
        else
        {
            checker.Check(weight, body);
        }
    }

    /// <summary>The C# for the text of a function or term, with the values of the indices around it.</summary>
    private string Label(string text, Loop[] loops, Block block)
    {
        if (loops.Length == 0)
        {
            return Literal(text);
        }

        var indices = loops.Select(loop => $"({Literal(loop.Index.Text)}, {method.Value(loop.Index, block)})");
        return $"{Runtime}Checks.Item({Literal(text)}, {List(indices)})";
    }

    /// <summary>The C# for an expression, after its checks.</summary>
    private Code Value(Expr e, Block block)
    {
        checker.Check(e, block);
        return method.Value(e, block);
    }

    /// <summary>Likewise, but with its constant parts left for the engine to compute.</summary>
    private Code Precise(Expr e, Block block)
    {
        checker.Check(e, block);
        return method.Value(constants.Of(e), block);
    }

    private Code Int(Expr e, Block block) => Spelling.AsInt(e, Value(e, block));

    /// <summary>Writes a call of a method of the engine's <c>Declaration</c>.</summary>
    private static void Tell(Block block, string what, params IEnumerable<object> arguments) =>
        block.Lines.Add($"declaration.{what}({List(arguments)});");
}
