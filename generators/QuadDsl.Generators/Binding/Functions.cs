using QuadDsl.Generators.Algebra;
using QuadDsl.Generators.Diagnostics;
using QuadDsl.Generators.Syntax;
using static QuadDsl.Generators.Algebra.Elementary;

namespace QuadDsl.Generators.Binding;

/// <summary>The functions of the language: how each is written, and what it means.</summary>
internal static class Functions
{
    private const int Many = int.MaxValue;

    private static readonly Function[] All =
    [
        Complex("sin", Sin), Complex("cos", Cos), Complex("tan", Tan),
        Complex("cot", z => Cos(z) / Sin(z)), Complex("sec", z => Reciprocal(Cos(z))), Complex("csc", z => Reciprocal(Sin(z))),
        Complex("sinh", Sinh), Complex("cosh", Cosh), Complex("tanh", Tanh),
        Complex("coth", z => Reciprocal(Tanh(z))), Complex("sech", z => Reciprocal(Cosh(z))), Complex("csch", z => Reciprocal(Sinh(z))),
        Complex("asin", Asin), Complex("acos", Acos),
        new("atan", "x", 1, 2, (call, binder) => call.Arguments.Length == 1 ? Atan(binder.Value(call[0])) : Angle(call, binder)),
        new("atan2", "y, x", 2, 2, Angle),
        Complex("acot", z => Atan(Reciprocal(z))), Complex("asec", z => Acos(Reciprocal(z))), Complex("acsc", z => Asin(Reciprocal(z))),
        Complex("asinh", Asinh), Complex("acosh", Acosh), Complex("atanh", Atanh),
        Complex("acoth", z => Atanh(Reciprocal(z))), Complex("asech", z => Acosh(Reciprocal(z))), Complex("acsch", z => Asinh(Reciprocal(z))),
        Complex("abs", z => z.Abs), Complex("sqrt", Sqrt), Complex("exp", Exp), Complex("ln", Log),
        Complex("lg", z => Log(z) / Log(z.Re.Graph.Number(10))),
        new("log", "base, x", 1, 2, (call, binder) => call.Arguments.Length == 1 ? Log(binder.Value(call[0])) : Log(binder.Value(call[1])) / Log(binder.Value(call[0]))),
        new("pow", "x, y", 2, 2, (call, binder) => Pow(binder.Value(call[0]), binder.Value(call[1]))),
        Complex("re", z => z.Re), Complex("im", z => z.Im), Complex("conj", z => z.Conjugate),
        Real("sign", x => x.Apply(Op.Sign)), Real("floor", x => x.Apply(Op.Floor)), Real("erf", x => x.Special("Erf")), Real("gamma", x => x.Special("Gamma")),
        Extreme("min", Op.Min), Extreme("max", Op.Max),
        Bessel("besselj", (n, x) => x.Special("BesselJ", n)), Bessel("bessely", (n, x) => x.Special("BesselY", n)),
        Bessel("besseli", (n, x) => x.Special("BesselI", n)), Bessel("besselk", (n, x) => x.Special("BesselK", n)),
        Bessel("besseliratio", (n, x) => x.Special("BesselI", n + 1) / x.Special("BesselI", n)),
        Bessel("besselkratio", (n, x) => x.Special("BesselK", n + 1) / x.Special("BesselK", n)),
        Bessel("hankelh1", (n, x) => new(x.Special("BesselJ", n), x.Special("BesselY", n))),
        Bessel("hankelh2", (n, x) => new(x.Special("BesselJ", n), -x.Special("BesselY", n))),
        Polynomial("Legendre"), Polynomial("Chebyshev"), Polynomial("Laguerre"), Polynomial("Hermite"), Polynomial("Jacobi", "n, a, b, x", 4),
        new("if", "condition, a, b", 3, 3, (call, binder) => ComplexExpr.Select(binder.Condition(call[0]), binder.Value(call[1]), binder.Value(call[2]))),
        Reduction("sum", (loop, term) => term.Map(part => Fold.Sum(loop, part))), Reduction("product", Fold.Product),
        new("diff", "e, x", 2, Many, (call, binder) => DiffVariables(call, binder).Aggregate(binder.Value(call[0]), (value, by) => by.IsError ? by : value.Map(Derivative.Partial(by).Of))),
    ];

    public static IEnumerable<string> Names => All.Select(function => function.Name).Concat(["polynomials", "integral"]);

    public static ComplexExpr Bind(Call call, Binder binder)
    {
        var function = Array.Find(All, function => function.Name == call.Function);
        if (function is not null && call.Arguments.Length >= function.Fewest && call.Arguments.Length <= function.Most)
        {
            return function.Bind(call, binder);
        }

        if (call is { Target: Call { Function: "diff" } derivative })
        {
            return PointOf(call, binder) is { } point ? binder.Value(derivative).Map(new Substitution(point).Of) : binder.Graph.Error;
        }

        string name = call.Target.Span.Label;
        if (name is not ("polynomials" or "integral"))
        {
            // The arguments may have mistakes of their own.
            Array.ForEach(call.Arguments, argument => _ = argument is Comprehension or Bracketed or Quoted ? default : binder.Any(argument));
        }

        return name switch
        {
            _ when function is not null => binder.Fail(Catalogue.Arguments, call, $"Wrong number of arguments: write {name}({function.Parameters})."),
            "polynomials" => binder.Fail(Catalogue.Misplaced, call, "polynomials(p) can only be a basis item, or one factor of one, as in sqrt(x) * polynomials(p)."),
            "integral" => binder.Fail(Catalogue.Misplaced, call, "integral(...) can only be a term of a Functional, and must be linear in f."),
            _ when binder.Names.IsDeclared(name) || binder.IndexNames.Contains(name) || name is "pi" or "e" or "i" or "j" =>
                binder.Fail(Catalogue.MissingTimes, call, $"'{name}' is a value, not a function. Did you mean '{name}*{(call.Span with { Start = call.Target.Span.End }).Label}'?"),
            _ when binder.Names.IsDoubtful(name) => binder.Graph.Error,
            _ => binder.Fail(Catalogue.UnknownFunction, call.Target, $"Unknown function '{name}'.{Suggestion.For(Usual(name), Names)}"),
        };
    }

    /// <summary>The positions that <c>diff(e, x, 2, y)</c> differentiates by, each as often as its order says.</summary>
    public static List<Expr> DiffVariables(Call call, Binder binder)
    {
        var positions = new List<Expr>();
        bool afterVariable = false;
        foreach (var node in call.Arguments.Skip(1))
        {
            var value = binder.Real(node, "An argument of diff");
            if (afterVariable && value.Whole is int order and >= 0 and <= Limits.DerivativeOrder)
            {
                positions = [.. positions.Take(positions.Count - 1), .. Enumerable.Repeat(positions[^1], order)];
            }
            else
            {
                positions.Add(value.Op == Op.Variable ? value[0] : value.IsError ? value : binder.Fail(
                    Catalogue.Arguments, node, $"Expected a variable to differentiate by{(afterVariable ? $", or a fixed order from 0 to {Limits.DerivativeOrder}" : "")}."));
            }

            afterVariable = value.Op == Op.Variable || value.IsError;
        }

        return positions;
    }

    /// <summary>The point that a call names; null after a mistake.</summary>
    public static Expr[]? PointOf(Call call, Binder binder)
    {
        var coordinates = call.Arguments is [Bracketed list] ? list.Items : call.Arguments;
        Expr[] point = [.. coordinates.Select(node => binder.Constant(node, "A coordinate of a point"))];
        if (point.Length == 0 || (binder.Names.Count.Whole is int count and > 0 && count != point.Length && !binder.Names.HasDoubts))
        {
            binder.Fail(Catalogue.Arguments, call, $"A point needs one coordinate for each variable, but this has {point.Length}.");
            return null;
        }

        return Array.Exists(point, coordinate => coordinate.IsError) ? null : point;
    }

    /// <summary>Our name for what other systems call otherwise.</summary>
    private static string Usual(string name) => name switch
    {
        "log10" => "lg",
        "prod" => "product",
        "sgn" => "sign",
        "real" => "re",
        "imag" => "im",
        "int" or "integrate" => "integral",
        "poly" => "polynomials",
        _ => name.StartsWith("arc", StringComparison.Ordinal) ? "a" + name[3..] : name,
    };

    private static Function Complex(string name, Func<ComplexExpr, ComplexExpr> meaning) => new(name, "x", 1, 1, (call, binder) => meaning(binder.Value(call[0])));

    private static Function Real(string name, Func<Expr, Expr> meaning) => new(name, "x", 1, 1, (call, binder) => meaning(binder.Real(call[0], $"The argument of {name}")));

    private static ComplexExpr Angle(Call call, Binder binder) => binder.Real(call[0], "An argument of atan2").Apply(Op.Atan2, binder.Real(call[1], "An argument of atan2"));

    private static Function Bessel(string name, Func<Expr, Expr, ComplexExpr> meaning) =>
        new(name, "n, x", 2, 2, (call, binder) => meaning(binder.Constant(call[0], $"The order of {name}"), binder.Real(call[1], $"The argument of {name}")));

    private static Function Polynomial(string family, string parameters = "n, x", int count = 2) => new(family.ToLowerInvariant(), parameters, count, count, (call, binder) =>
    {
        var degree = binder.Whole(call[0], "A degree", natural: true);
        var shape = call.Arguments.Skip(1).Take(count - 2).Select(node => binder.Constant(node, "A parameter of jacobi")).ToList();
        var x = binder.Real(call[^1], "The argument of an orthogonal polynomial");
        return binder.Graph.Make(Op.Polynomial, [binder.Graph.Make(Op.Degree, [degree], call.Span.Label), x, .. shape], family);
    });

    private static Function Extreme(string name, Op op) => new(name, "a, b, ...", 1, Many, (call, binder) =>
    {
        var infinity = binder.Graph.Leaf(Op.Constant, "PositiveInfinity");
        return call.Arguments is [Comprehension terms]
            ? Reduce(terms, binder, inner => inner.Real(terms.Body, $"An argument of {name}"), (loop, term) => Fold.Reduce(loop, name, op, op == Op.Min ? infinity : -infinity, term.Re))
            : call.Arguments.Select(node => binder.Real(node, $"An argument of {name}")).Aggregate((x, y) => x.Apply(op, y));
    });

    private static Function Reduction(string name, Func<Loop, ComplexExpr, ComplexExpr> fold) => new(name, "e for k in a..b", 1, 1, (call, binder) => call[0] is Comprehension terms
        ? Reduce(terms, binder, inner => inner.Value(terms.Body), fold)
        : binder.Fail(Catalogue.Arguments, call[0], $"Expected a range: write {name}(e for k in a..b)."));

    private static ComplexExpr Reduce(Comprehension terms, Binder binder, Func<Binder, ComplexExpr> body, Func<Loop, ComplexExpr, ComplexExpr> fold)
    {
        var term = body(binder.Enter(terms, out var loops));
        return Enumerable.Reverse(loops).Aggregate(term, (inner, loop) => fold(loop, inner));
    }

    private sealed record Function(string Name, string Parameters, int Fewest, int Most, Func<Call, Binder, ComplexExpr> Bind);
}
