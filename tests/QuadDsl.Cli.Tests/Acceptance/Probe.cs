using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace QuadDsl.Cli.Tests.Acceptance;

/// <summary>Evaluates the cases' expressions, which are in Python's syntax. It shares nothing with the product. True is 1.</summary>
internal sealed partial class Probe
{
    private readonly Queue<string> tokens;
    private readonly IReadOnlyDictionary<string, double> variables;

    private Probe(string text, IReadOnlyDictionary<string, double> variables)
    {
        tokens = new Queue<string>([.. Token().Matches(text).Select(match => match.Value), "end"]);
        this.variables = variables;
    }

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

    private static bool Holds(double left, string relation, double right) => relation switch
    {
        "<" => left < right,
        "<=" => left <= right,
        ">" => left > right,
        _ => left >= right,
    };

    private bool IsAtRelation() => tokens.Peek() is "<" or "<=" or ">" or ">=";

    private bool Take(string token) => tokens.Peek() == token && tokens.TryDequeue(out _);

    private void Expect(string token) => Assert.Equal(token, tokens.Dequeue());

    private Complex Conjunction()
    {
        bool isNegated = Take("not");
        var value = Comparison();
        if (isNegated)
        {
            value = value == 0 ? 1 : 0;
        }

        return Take("and") ? value * Conjunction() : value;
    }

    private Complex Comparison()
    {
        var left = Sum();
        if (Take("in"))
        {
            return Arguments().Contains(left) ? 1 : 0;
        }

        if (!IsAtRelation())
        {
            return left;
        }

        // As in Python, a < b < c means a < b and b < c.
        bool holds = true;
        while (IsAtRelation())
        {
            string relation = tokens.Dequeue();
            var right = Sum();
            holds &= Holds(left.Real, relation, right.Real);
            left = right;
        }

        return holds ? 1 : 0;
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
        if (char.IsLetter(token[0]))
        {
            return tokens.Peek() == "(" ? Call(token, Arguments()) : variables[token];
        }

        double number = double.Parse(token.TrimEnd('j'), CultureInfo.InvariantCulture);
        return token.EndsWith('j') ? new Complex(0, number) : number;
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
