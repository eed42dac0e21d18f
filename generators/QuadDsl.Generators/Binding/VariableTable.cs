using System.Globalization;
using System.Text.RegularExpressions;
using QuadDsl.Generators.Algebra;
using QuadDsl.Generators.Diagnostics;
using QuadDsl.Generators.Syntax;

namespace QuadDsl.Generators.Binding;

/// <summary>
/// The variables that the measures have declared so far, with their positions in the point. An indexed variable
/// <c>x[1..d]</c> takes a run of positions, and its elements are also known by their columns: <c>x1</c> is <c>x[1]</c>.
/// </summary>
internal sealed class VariableTable(SpaceSyntax syntax, Graph graph, Report report)
{
    // Nine digits always fit an int.
    private static readonly Regex Column = new("^(?<stem>.*?)(?<subscript>0|[1-9][0-9]{0,8})$", RegexOptions.CultureInvariant);

    private readonly List<Variable> declared = [];
    private readonly Dictionary<string, Variable> byName = [];

    /// <summary>The variables in the order of the point.</summary>
    public IReadOnlyList<Variable> Declared => declared;

    /// <summary>The number of coordinates.</summary>
    public Expr Count => declared.LastOrDefault() switch
    {
        null => graph.Number(0),
        { Subscripts: { } range } last => last.Position + (range.Last - (range.First - 1)),
        var last => last.Position + 1,
    };

    /// <summary>The names of all indexed variables, also of those that are declared later.</summary>
    public IEnumerable<string> IndexedNames => syntax.Measures
        .SelectMany(measure => measure.Variables)
        .Where(variable => variable.From is not null)
        .Select(variable => variable.Name.Text);

    /// <summary>Reads a name such as <c>x12</c>; null if it does not end in a number.</summary>
    public static (string Stem, int Subscript)? SplitColumn(string name)
    {
        var match = Column.Match(name);
        if (!match.Success)
        {
            return null;
        }

        return (match.Groups["stem"].Value, int.Parse(match.Groups["subscript"].Value, CultureInfo.InvariantCulture));
    }

    public Variable Declare(Name name, SubscriptRange? subscripts)
    {
        var variable = new Variable(name.Text, Count, subscripts);
        var clash = declared.Find(other => MayHaveColumn(other, name.Text) || MayHaveColumn(variable, other.Name));
        if (clash is not null)
        {
            string message = $"'{name.Text}' and '{clash.Name}' can give two columns the same name. Rename one.";
            report.Add(Catalogue.DuplicateName, name.Span, message);
        }

        declared.Add(variable);
        byName[name.Text] = variable;
        return variable;
    }

    /// <summary>A variable that is written without a subscript.</summary>
    public Expr Value(Name name, Binder binder)
    {
        string text = name.Text;
        if (!byName.TryGetValue(text, out var variable))
        {
            return TooEarly(name, text, binder);
        }

        if (variable.Subscripts is not null)
        {
            string message = $"'{text}' stands for several variables. Pick one with a subscript, as in {text}[1].";
            return binder.Fail(Catalogue.Misplaced, name, message);
        }

        return graph.Named(graph.Variable(variable.Position), text);
    }

    /// <summary>The variable <c>name[subscript]</c>, for one of the <see cref="IndexedNames"/>.</summary>
    public Expr Element(Node node, string name, Expr subscript, Binder binder)
    {
        if (!byName.TryGetValue(name, out var variable))
        {
            return TooEarly(node, name, binder);
        }

        // The name is also that of a plain variable, which has been reported.
        if (variable.Subscripts is not { } range)
        {
            return graph.Error;
        }

        if (range.Excludes(subscript.Whole))
        {
            return binder.Fail(Catalogue.OutOfRange, node, $"{node.Span.Label} is outside the declared range of '{name}'.");
        }

        var offset = StaysWithin(subscript, range, binder)
            ? subscript - range.First
            : graph.Make(new Head(ExprKind.Offset, node.Span.Label), subscript, range.First, range.Last);
        return graph.Named(graph.Variable(variable.Position + offset), name + Suffix(subscript));
    }

    /// <summary>Whether a subscript is in range whatever the parameters are, and so needs no check.</summary>
    private static bool StaysWithin(Expr subscript, SubscriptRange range, Binder binder)
    {
        var (least, most) = binder.RangeOf(subscript);
        bool startsWithin = least == range.First || least.Whole >= range.First.Whole;
        bool endsWithin = most == range.Last || most.Whole <= range.Last.Whole;
        return startsWithin && endsWithin;
    }

    /// <summary>What names the local of x[2] x2, and that of x[k] xk.</summary>
    private static string Suffix(Expr subscript) => subscript switch
    {
        { Whole: int whole and >= 0 } => whole.ToString(CultureInfo.InvariantCulture),
        { Kind: ExprKind.Index } => subscript.Text,
        _ => "",
    };

    private static bool MayHaveColumn(Variable variable, string name) =>
        variable.Subscripts is { } range
        && name.StartsWith(variable.Name, StringComparison.Ordinal)
        && int.TryParse(name[variable.Name.Length..], NumberStyles.None, CultureInfo.InvariantCulture, out int subscript)
        && !range.Excludes(subscript);

    private static Expr TooEarly(Node node, string name, Binder binder)
    {
        string message = $"A measure can use only the variables of earlier measures, and '{name}' is not one of them.";
        return binder.Fail(Catalogue.TooEarly, node, message);
    }
}
