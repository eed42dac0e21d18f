using System.Globalization;
using System.Text.RegularExpressions;
using QuadDsl.Generators.Algebra;
using QuadDsl.Generators.Declarations;
using QuadDsl.Generators.Diagnostics;
using QuadDsl.Generators.Syntax;

namespace QuadDsl.Generators.Binding;

/// <summary>
/// The names of one declaration. A variable or <c>Let</c> hides a C# constant, which hides a constant
/// of the language. A <c>Let</c> is bound when it is first used, so a measure can use one.
/// </summary>
internal sealed class Names
{
    private static readonly Regex Column = new("^(.*?)(0|[1-9][0-9]{0,8})$", RegexOptions.CultureInvariant);
    private static readonly string[] Constants = ["pi", "e", "j", "i", "inf"];

    private readonly SpaceSyntax syntax;
    private readonly IReadOnlyList<Input> inputs;
    private readonly Graph graph;
    private readonly Report report;
    private readonly HashSet<string> variableNames = [];
    private readonly Dictionary<string, Variable> variables = [];
    private readonly Dictionary<string, LetSyntax> lets = [];
    private readonly Dictionary<string, ComplexExpr?> letValues = [];
    private readonly HashSet<string> used = [];

    public Names(SpaceSyntax syntax, IReadOnlyList<Input> inputs, Graph graph, Report report)
    {
        (this.syntax, this.inputs, this.graph, this.report) = (syntax, inputs, graph, report);
        variableNames.UnionWith(syntax.Measures.SelectMany(measure => measure.Variables).Where(variable => IsFree(variable.Name)).Select(variable => variable.Name.Text));
        foreach (var let in syntax.Lets.Where(let => IsFree(let.Name)))
        {
            lets[let.Name.Text] = let;
        }
    }

    /// <summary>The variables declared so far, in the order of the point.</summary>
    public List<Variable> Variables { get; } = [];

    /// <summary>The number of coordinates declared so far.</summary>
    public Expr Count => Variables.Count == 0 ? graph.Number(0)
        : Variables[^1] is { First: { } first, Last: { } last } run ? run.Position + (last - (first - 1)) : Variables[^1].Position + 1;

    public (Input, Expr?)[] UsedInputs => [.. inputs.Where(input => used.Contains(input.Name) && InputOf(input.Name) is not null)
        .Select(input => (input, input.Kind == InputKind.Number ? ValueOf(input) : null))];

    /// <summary>Whether a measure or definition could not be read.</summary>
    public bool HasDoubts => syntax.Doubtful.Count > 0;

    public bool IsVariable(string name) => variableNames.Contains(name);

    public bool IsDeclared(string name) => IsVariable(name) || lets.ContainsKey(name) || InputOf(name) is { Kind: not InputKind.OtherMember };

    /// <summary>Whether a mistake elsewhere may be why this name, or the variable that it is a column of, is unknown.</summary>
    public bool IsDoubtful(string name) => syntax.Doubtful.Contains(name) || syntax.Doubtful.Contains(Column.Match(name).Groups[1].Value);

    public Variable Declare(Name name, Expr? first, Expr? last)
    {
        var variable = new Variable(name.Text, Count, first, last);
        if (Variables.Find(other => Covers(other, name.Text) || Covers(variable, other.Name)) is { } clash)
        {
            report.Add(Catalogue.DuplicateName, name.Span, $"'{name.Text}' and '{clash.Name}' can give two columns the same name. Rename one.");
        }

        Variables.Add(variable);
        return variables[name.Text] = variable;
    }

    public void BindLets(Binder binder)
    {
        foreach (var let in syntax.Lets)
        {
            _ = lets.TryGetValue(let.Name.Text, out var kept) && ReferenceEquals(kept, let) ? Let(let, let.Name, binder) : binder.Any(let.Value);
        }
    }

    public void ReportUnusedLets()
    {
        // Text that could not be read may have been the use.
        foreach (var let in report.HasErrors ? [] : syntax.Lets.Where(let => !used.Contains(let.Name.Text)))
        {
            report.Add(Catalogue.UnusedLet, let.Name.Span, $"'{let.Name.Text}' is never used.");
        }
    }

    /// <summary>The parameter or constant that a node names, if it does; this counts as a use.</summary>
    public Input? Use(Node node)
    {
        var input = node is Name name ? InputOf(name.Text) : null;
        used.UnionWith(input is null ? [] : [input.Name]);
        return input;
    }

    public ComplexExpr Value(Name name, Binder binder)
    {
        if (lets.TryGetValue(name.Text, out var let))
        {
            used.Add(name.Text);
            return Let(let, name, binder);
        }

        if (IsVariable(name.Text))
        {
            return Find(name, name.Text, binder) switch
            {
                null => graph.Error,
                { First: null } variable => graph.Named(variable.Position.Apply(Op.Variable), name.Text),
                _ => binder.Fail(Catalogue.Misplaced, name, $"'{name.Text}' stands for several variables. Pick one with a subscript, as in {name.Text}[1]."),
            };
        }

        var input = Use(name);
        if (input?.Kind == InputKind.Number)
        {
            return ValueOf(input);
        }

        if (Column.Match(name.Text) is { Success: true, Groups: var parts } && Runs.Contains(parts[1].Value))
        {
            return Element(name, parts[1].Value, graph.Number(int.Parse(parts[2].Value, CultureInfo.InvariantCulture)), binder);
        }

        return name.Text switch
        {
            "pi" or "π" => graph.Leaf(Op.Constant, "Pi"),
            "e" => graph.Leaf(Op.Constant, "E"),
            "inf" => graph.Leaf(Op.Constant, "PositiveInfinity"),
            "i" or "j" => new ComplexExpr(graph.Absent, graph.Number(1)),
            _ => Unknown(name, input, binder),
        };
    }

    /// <summary>The variable <c>name[subscript]</c>.</summary>
    public Expr Element(Node node, string name, Expr subscript, Binder binder)
    {
        if (!Runs.Contains(name))
        {
            return IsDoubtful(name) ? graph.Error : binder.Fail(
                IsDeclared(name) ? Catalogue.Misplaced : Catalogue.UnknownName, node, $"'{name}' takes no subscript: only a variable declared as {name}[1..d] does.{Suggestion.For(name, Runs)}");
        }

        if (Find(node, name, binder) is not { First: { } first, Last: { } last } run)
        {
            return graph.Error;
        }

        if (subscript.Whole < first.Whole || subscript.Whole > last.Whole)
        {
            return binder.Fail(Catalogue.OutOfRange, node, $"{node.Span.Label} is outside the declared range of '{name}'.");
        }

        var (least, most) = binder.RangeOf(subscript);
        var offset = (least == first || least.Whole >= first.Whole) && (most == last || most.Whole <= last.Whole) ? subscript - first : graph.Make(Op.Offset, [subscript, first, last], node.Span.Label);
        return graph.Named((run.Position + offset).Apply(Op.Variable), name + (subscript.Whole is int whole and >= 0 ? whole : subscript.Op == Op.Index ? subscript.Text : ""));
    }

    private IEnumerable<string> Runs => syntax.Measures.SelectMany(measure => measure.Variables).Where(variable => variable.From is not null).Select(variable => variable.Name.Text);

    /// <summary>Whether a name may be one of the columns of an indexed variable.</summary>
    private static bool Covers(Variable run, string name) => run.First is not null && name.StartsWith(run.Name, StringComparison.Ordinal)
        && int.TryParse(name[run.Name.Length..], NumberStyles.None, CultureInfo.InvariantCulture, out int subscript) && !(subscript < run.First.Whole || subscript > run.Last!.Whole);

    private Input? InputOf(string name) => IsVariable(name) || lets.ContainsKey(name) ? null : inputs.FirstOrDefault(input => input.Name == name);

    private bool IsFree(Name name)
    {
        bool isParameter = InputOf(name.Text) is { Kind: < InputKind.OtherType, Constant: null };
        if (isParameter || IsVariable(name.Text) || lets.ContainsKey(name.Text))
        {
            report.Add(Catalogue.DuplicateName, name.Span, $"'{name.Text}' is already {(isParameter ? "a parameter" : "declared")}. Choose another name.");
            return false;
        }

        return true;
    }

    private Variable? Find(Node node, string name, Binder binder)
    {
        if (!variables.TryGetValue(name, out var variable))
        {
            binder.Fail(Catalogue.TooEarly, node, $"A measure can use only the variables of earlier measures, and '{name}' is not one of them.");
        }

        return variable;
    }

    private ComplexExpr Let(LetSyntax let, Name use, Binder binder)
    {
        string name = let.Name.Text;
        if (letValues.TryGetValue(name, out var known))
        {
            return known ?? binder.Fail(Catalogue.TooEarly, use, $"'{name}' is defined in terms of itself.");
        }

        letValues[name] = null;
        var value = binder.Outermost.Any(let.Value);
        letValues[name] = value.IsReal ? graph.Named(value.Re, name) : new ComplexExpr(graph.Named(value.Re, name + "Re"), graph.Named(value.Im, name + "Im"));
        return value;
    }

    private Expr ValueOf(Input input) => input.Constant switch
    {
        null => graph.Leaf(Op.Parameter, input.Name),
        "NaN" => graph.Leaf(Op.Constant, "NaN"),
        "Infinity" => graph.Leaf(Op.Constant, "PositiveInfinity"),
        "-Infinity" => -graph.Leaf(Op.Constant, "PositiveInfinity"),
        var digits => graph.Number(Rational.Parse(digits)!.Value),
    };

    private Expr Unknown(Name name, Input? input, Binder binder) => input?.Kind switch
    {
        InputKind.OtherMember => binder.Fail(Catalogue.UnusableInput, name, $"'{name.Text}' is neither a constant nor a parameter of the primary constructor. Make it one."),
        not null => binder.Fail(Catalogue.UnusableInput, name, $"'{name.Text}' is not a number. Expressions take int, double and the other real types; data goes to Polygon and Samples."),
        _ when IsDoubtful(name.Text) || (syntax.Measures.Count == 0 && report.HasErrors) => graph.Error,
        _ when name.Text == "f" => binder.Fail(Catalogue.UnknownName, name, "Unknown name 'f'. It stands for the function only in a Functional."),
        _ when syntax.Basis.OfType<Comprehension>().SelectMany(item => item.Clauses).Any(clause => clause.Index.Text == name.Text) => binder.Fail(
            Catalogue.UnknownName, name, $"Unknown name '{name.Text}'. An index is known only in the one item before its 'for'; to give it several, write (a, b) for {name.Text} in ..."),
        _ when Functions.Names.Contains(name.Text) => binder.Fail(Catalogue.Misplaced, name, $"'{name.Text}' is a function. Give its arguments in brackets: {name.Text}(...)."),
        _ => binder.Fail(Catalogue.UnknownName, name, $"Unknown name '{name.Text}'.{Suggestion.For(name.Text, [.. binder.IndexNames, .. Declared(), .. Constants])}"),
    };

    private IEnumerable<string> Declared() => variableNames.Concat(lets.Keys).Concat(inputs.Select(input => input.Name)).OrderBy(name => name, StringComparer.Ordinal);
}
