using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace QuadDsl.Cli.Tests.Acceptance;

/// <summary>Evaluates the cases' expressions, which are in Python's syntax. It shares nothing with the product. True is 1.</summary>
internal sealed partial class Probe
{
    private readonly Queue<string> tokens;
    private readonly IReadOnlyDictionary<string, double> variables;

    private Probe(string text, IReadOnlyDictionary<string, double> variables) =>
        (tokens, this.variables) = (new([.. Token().Matches(text).Select(match => match.Value), "end"]), variables);

    public static Complex Evaluate(string text, IReadOnlyDictionary<string, double> variables)
    {
        var probe = new Probe(text, variables);
        var value = probe.Conjunction();
        probe.Expect("end");
        return value;
    }

    [GeneratedRegex(@"[\d.]+(e[+-]?\d+)?j?|\w+|\*\*|[<>]=|\S")]
    private static partial Regex Token();

    private static Complex Call(string name, Complex[] arguments) => (name, Array.ConvertAll(arguments, each => each.Real)) switch
    {
        ("abs", [var x]) => Math.Abs(x),
        ("sin", [var x]) => Math.Sin(x),
        ("cos", [var x]) => Math.Cos(x),
        ("exp", [var x]) => Math.Exp(x),
        ("log", [var x]) => Math.Log(x),
        ("sqrt", [var x]) => Math.Sqrt(x),
        ("hypot", [var x, var y]) => double.Hypot(x, y),
        ("min", var all) => all.Min(),
        ("cexp", _) => Complex.Exp(arguments[0]),
        ("he", [var n, var x]) => Recur(n, (k, before, now) => (x * now - Math.Sqrt(k) * before) / Math.Sqrt(k + 1)),
        ("legendre", [var n, var x]) => Recur(n, (k, before, now) => ((2 * k + 1) * x * now - k * before) / (k + 1)),
        _ => throw new FormatException($"Unknown function {name}."),
    };

    private static double Recur(double degree, Func<int, double, double, double> next)
    {
        double before = 0, now = 1;
        for (int k = 0; k < degree; k++)
        {
            (before, now) = (now, next(k, before, now));
        }

        return now;
    }

    private bool Take(string token) => tokens.Peek() == token && tokens.TryDequeue(out _);

    private void Expect(string token) => Assert.Equal(token, tokens.Dequeue());

    private Complex Conjunction()
    {
        var value = Take("not") ? (Comparison() == 0 ? 1 : 0) : Comparison();
        return Take("and") ? value * Conjunction() : value;
    }

    private Complex Comparison()
    {
        var left = Sum();
        if (Take("in"))
        {
            return Arguments().Contains(left) ? 1 : 0;
        }

        bool? holds = null;
        while (tokens.Peek() is "<" or "<=" or ">" or ">=")
        {
            var (relation, right) = (tokens.Dequeue(), Sum());
            holds = holds != false && (left == right ? relation.Length == 2 : left.Real < right.Real == (relation[0] == '<'));
            left = right;
        }

        return holds is null ? left : holds.Value ? 1 : 0;
    }

    private Complex Sum()
    {
        var value = Product();
        while (tokens.Peek() is "+" or "-")
        {
            value = tokens.Dequeue() == "+" ? value + Product() : value - Product();
        }

        return value;
    }

    private Complex Product()
    {
        var value = Power();
        while (tokens.Peek() is "*" or "/")
        {
            value = tokens.Dequeue() == "*" ? value * Power() : value / Power();
        }

        return value;
    }

    private Complex Power()
    {
        if (Take("-"))
        {
            return -Power();
        }

        var value = Atom();
        return Take("**") ? Math.Pow(value.Real, Power().Real) : value;
    }

    private Complex Atom()
    {
        if (tokens.Peek() == "(")
        {
            return Arguments().Single();
        }

        string token = tokens.Dequeue();
        return !char.IsLetter(token[0]) ? double.Parse(token.TrimEnd('j'), CultureInfo.InvariantCulture) * (token[^1] == 'j' ? Complex.ImaginaryOne : 1)
            : tokens.Peek() == "(" ? Call(token, Arguments())
            : variables[token];
    }

    private Complex[] Arguments()
    {
        Expect("(");
        List<Complex> values = [Conjunction()];
        while (Take(","))
        {
            values.Add(Conjunction());
        }

        Expect(")");
        return [.. values];
    }
}
