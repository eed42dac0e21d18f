using System.Globalization;

namespace QuadDsl.Generators.Tests.Fuzzing;

/// <summary>A random expression in the variables x and y and the parameter a. It shares no code with the generator.</summary>
internal sealed record Term(string Head, params Term[] Parts)
{
    private static readonly string[] Leaves = ["x", "x", "x", "y", "y", "a", "0", "1", "2", "3", "0.5", "0.49", "pi", "e"];
    private static readonly string[] Operators = ["+", "-", "*", "*", "/", "^", "min", "max", "atan2"];
    private static readonly string[] Functions =
        ["neg", "neg", "|", "|", "sqrt", "exp", "ln", "sin", "cos", "tan", "atan", "asin", "sinh", "tanh", "asinh", "sign", "floor"];

    public static Term Draw(Random random, int depth, bool hasIndex = false)
    {
        Term Part() => Draw(random, depth - 1, hasIndex);
        Term Indexed() => Draw(random, depth - 1, hasIndex: true);
        string Pick(params string[] choices) => choices[random.Next(choices.Length)];
        Term Comparison() => new(Pick("<", "<=", ">", ">=", "==", "!="), Part(), Part());
        Term Compound() => new(Pick("and", "or"), Comparison(), new Term("not", Comparison()));
        Term Count() => new(hasIndex ? "k" : random.Next(5).ToString(CultureInfo.InvariantCulture));
        return (depth == 0 ? 0 : random.Next(20)) switch
        {
            < 2 => new(hasIndex && random.Next(3) == 0 ? "k" : Pick(Leaves)),
            < 10 => new(Pick(Operators), Part(), Part()),
            < 15 => new(Pick(Functions), Part()),
            15 => new("if", random.Next(2) == 0 ? Comparison() : Compound(), Part(), Part()),
            16 => new(Pick("hermite", "legendre"), Count(), Part()),
            _ when !hasIndex => new(Pick("sum", "product"), Indexed()),
            17 => new("^", Part(), Count()),
            _ => new(Pick("sin", "cos"), new Term("*", Count(), Part())),
        };
    }

    /// <summary>The text, with no more brackets than the language's precedence needs.</summary>
    public override string ToString() => Head switch
    {
        "neg" => "-" + Parts[0].Within(Precedence),
        "not" => "not " + Parts[0].Within(Precedence),
        "|" => $"|{Parts[0]}|",
        "^" => $"{Parts[0].Within(Precedence + 1)}^{Parts[1].Within(Precedence - 1)}",
        "sum" or "product" => $"{Head}({Parts[0]} for k in 0..3)",
        _ when Precedence < 8 => $"{Parts[0].Within(Precedence)} {Head} {Parts[1].Within(Precedence + 1)}",
        _ => Parts.Length == 0 ? Head : $"{Head}({string.Join<Term>(", ", Parts)})",
    };

    private int Precedence => Head switch
    {
        "or" => 0,
        "and" => 1,
        "not" => 2,
        "<" or "<=" or ">" or ">=" or "==" or "!=" => 3,
        "+" or "-" => 4,
        "*" or "/" => 5,
        "neg" => 6,
        "^" => 7,
        _ => 8,
    };

    private string Within(int place) => Precedence < place ? $"({this})" : ToString();
}
