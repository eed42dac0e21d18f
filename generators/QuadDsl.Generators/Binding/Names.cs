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
    private static readonly string[] SuggestedConstants = ["pi", "e", "j", "i", "inf"];

    private readonly SpaceSyntax syntax;
    private readonly IReadOnlyList<Input> inputs;
    private readonly Graph graph;
    private readonly Report report;

    /// <summary>The variables of all measures, also of those that are not yet bound.</summary>
    private readonly HashSet<string> variableNames = [];
    private readonly Dictionary<string, LetSyntax> lets = [];

    /// <summary>The value of each <c>Let</c> that has been used; null while it is being bound.</summary>
    private readonly Dictionary<string, ComplexExpr?> letValues = [];
    private readonly HashSet<string> usedNames = [];

    public Names(SpaceSyntax syntax, IReadOnlyList<Input> inputs, Graph graph, Report report)
    {
        this.syntax = syntax;
        this.inputs = inputs;
        this.graph = graph;
        this.report = report;
        Variables = new VariableTable(syntax, graph, report);
        foreach (var variable in syntax.Measures.SelectMany(measure => measure.Variables))
        {
            if (CheckIsFree(variable.Name))
            {
                variableNames.Add(variable.Name.Text);
            }
        }

        foreach (var let in syntax.Lets)
        {
            if (CheckIsFree(let.Name))
            {
                lets[let.Name.Text] = let;
            }
        }
    }

    public VariableTable Variables { get; }

    /// <summary>Whether a measure or definition could not be read.</summary>
    public bool HasDoubts => syntax.Doubtful.Count > 0;

    public bool IsVariable(string name) => variableNames.Contains(name);

    public bool IsDeclared(string name) => IsVariableOrLet(name) || InputOf(name) is { Kind: not InputKind.OtherMember };

    /// <summary>Whether a mistake elsewhere may be why this name, or the variable that it is a column of, is unknown.</summary>
    public bool IsDoubtful(string name) =>
        syntax.Doubtful.Contains(name) || (VariableTable.SplitColumn(name) is { } column && syntax.Doubtful.Contains(column.Stem));

    /// <summary>Binds every definition, so that the mistakes of unused and duplicate ones are found too.</summary>
    public void BindLets(Binder binder)
    {
        foreach (var let in syntax.Lets)
        {
            bool holdsItsName = lets.TryGetValue(let.Name.Text, out var holder) && ReferenceEquals(holder, let);
            if (holdsItsName)
            {
                LetValue(let, let.Name, binder);
            }
            else
            {
                binder.Any(let.Value);
            }
        }
    }

    public void ReportUnusedLets()
    {
        // Text that could not be read may have been the use.
        if (report.HasErrors)
        {
            return;
        }

        foreach (var let in syntax.Lets.Where(let => !usedNames.Contains(let.Name.Text)))
        {
            report.Add(Catalogue.UnusedLet, let.Name.Span, $"'{let.Name.Text}' is never used.");
        }
    }

    public UsedInput[] UsedInputs()
    {
        var used = inputs.Where(input => usedNames.Contains(input.Name) && !IsVariableOrLet(input.Name));
        return [.. used.Select(input => new UsedInput(input, input.Kind == InputKind.Number ? ValueOf(input) : null))];
    }

    /// <summary>The parameter or constant that a node names, if it does; this counts as a use.</summary>
    public Input? UseInput(Node node)
    {
        var input = node is Name name ? InputOf(name.Text) : null;
        if (input is not null)
        {
            usedNames.Add(input.Name);
        }

        return input;
    }

    public ComplexExpr Value(Name name, Binder binder)
    {
        if (lets.TryGetValue(name.Text, out var let))
        {
            usedNames.Add(name.Text);
            return LetValue(let, name, binder);
        }

        if (IsVariable(name.Text))
        {
            return Variables.Value(name, binder);
        }

        var input = UseInput(name);
        if (input?.Kind == InputKind.Number)
        {
            return ValueOf(input);
        }

        if (VariableTable.SplitColumn(name.Text) is { } column && Variables.IndexedNames.Contains(column.Stem))
        {
            return Variables.Element(name, column.Stem, graph.Number(column.Subscript), binder);
        }

        return name.Text switch
        {
            "pi" or "π" => graph.Pi,
            "e" => graph.E,
            "inf" => graph.Infinity,
            "i" or "j" => new ComplexExpr(graph.Absent, graph.Number(1)),
            _ when input is not null => Unusable(name, input, binder),
            _ => Unknown(name, binder),
        };
    }

    /// <summary>The variable <c>x[k]</c>, given the value of k.</summary>
    public Expr Element(Subscript node, Expr subscript, Binder binder)
    {
        string name = node.Target.Text;
        if (Variables.IndexedNames.Contains(name))
        {
            return Variables.Element(node, name, subscript, binder);
        }

        if (IsDoubtful(name))
        {
            return graph.Error;
        }

        var rule = IsDeclared(name) ? Catalogue.Misplaced : Catalogue.UnknownName;
        string suggestion = Suggestion.For(name, Variables.IndexedNames);
        return binder.Fail(rule, node, $"'{name}' takes no subscript: only a variable declared as {name}[1..d] does.{suggestion}");
    }

    private bool IsVariableOrLet(string name) => IsVariable(name) || lets.ContainsKey(name);

    private Input? InputOf(string name) => IsVariableOrLet(name) ? null : inputs.FirstOrDefault(input => input.Name == name);

    /// <summary>Whether a name can be declared. If not, that is reported.</summary>
    private bool CheckIsFree(Name name)
    {
        bool isParameter = InputOf(name.Text) is { IsUsableParameter: true };
        if (!isParameter && !IsVariableOrLet(name.Text))
        {
            return true;
        }

        string role = isParameter ? "a parameter" : "declared";
        report.Add(Catalogue.DuplicateName, name.Span, $"'{name.Text}' is already {role}. Choose another name.");
        return false;
    }

    private ComplexExpr LetValue(LetSyntax let, Name use, Binder binder)
    {
        string name = let.Name.Text;
        if (letValues.TryGetValue(name, out var known))
        {
            return known ?? binder.Fail(Catalogue.TooEarly, use, $"'{name}' is defined in terms of itself.");
        }

        letValues[name] = null;
        var value = binder.Outermost.Any(let.Value);
        letValues[name] = value.IsReal
            ? graph.Named(value.Re, name)
            : new ComplexExpr(graph.Named(value.Re, name + "Re"), graph.Named(value.Im, name + "Im"));
        return value;
    }

    private Expr ValueOf(Input input) => input.Constant switch
    {
        null => graph.Parameter(input.Name),
        "NaN" => graph.NaN,
        "Infinity" => graph.Infinity,
        "-Infinity" => -graph.Infinity,
        var digits => graph.Number(Rational.Parse(digits)!.Value),
    };

    private static Expr Unusable(Name name, Input input, Binder binder)
    {
        string reason = input.Kind == InputKind.OtherMember
            ? "is neither a constant nor a parameter of the primary constructor. Make it one."
            : "is not a number. Expressions take int, double and the other real types; data goes to Polygon and Samples.";
        return binder.Fail(Catalogue.UnusableInput, name, $"'{name.Text}' {reason}");
    }

    private Expr Unknown(Name name, Binder binder)
    {
        string text = name.Text;
        bool lacksMeasure = syntax.Measures.Count == 0 && report.HasErrors;
        if (IsDoubtful(text) || lacksMeasure)
        {
            return graph.Error;
        }

        if (text == "f")
        {
            return binder.Fail(Catalogue.UnknownName, name, "Unknown name 'f'. It stands for the function only in a Functional.");
        }

        if (IsIndexOfSomeItem(text))
        {
            string advice = $"An index is known only in the one item before its 'for'; to give it several, write (a, b) for {text} in ...";
            return binder.Fail(Catalogue.UnknownName, name, $"Unknown name '{text}'. {advice}");
        }

        if (CallBinder.Names.Contains(text))
        {
            return binder.Fail(Catalogue.Misplaced, name, $"'{text}' is a function. Give its arguments in brackets: {text}(...).");
        }

        string suggestion = Suggestion.For(text, [.. binder.IndexNames, .. DeclaredNames(), .. SuggestedConstants]);
        return binder.Fail(Catalogue.UnknownName, name, $"Unknown name '{text}'.{suggestion}");
    }

    private bool IsIndexOfSomeItem(string name) =>
        syntax.Basis.OfType<Comprehension>().SelectMany(item => item.Clauses).Any(clause => clause.Index.Text == name);

    private IEnumerable<string> DeclaredNames() =>
        variableNames.Concat(lets.Keys).Concat(inputs.Select(input => input.Name)).OrderBy(name => name, StringComparer.Ordinal);
}
