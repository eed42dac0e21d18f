using System.Globalization;
using static System.Math;

namespace QuadDsl.Generators.Tests.Fuzzing;

/// <summary>A value and its derivative. A constant has none, which is not the same as 0 where it meets infinity.</summary>
internal readonly record struct Dual(double Value, double? Slope = null);

/// <summary>
/// Evaluates a term as it is written, with derivatives by the chain rule. Given a source of noise it
/// disturbs every result by a few units in the last place, which shows how far rounding alone can
/// move the outcome.
/// </summary>
internal sealed class Reference(Dual x, Dual y, double a, Random? noise = null)
{
    public Dual Of(Term term, int k = 0)
    {
        if (term.Parts.Length == 0)
        {
            return term.Head switch
            {
                "x" => x,
                "y" => y,
                "a" => new Dual(a),
                "k" => new Dual(k),
                "pi" => new Dual(PI),
                "e" => new Dual(E),
                var digits => new Dual(double.Parse(digits, CultureInfo.InvariantCulture)),
            };
        }

        var result = term.Head switch
        {
            "sum" => Enumerable.Range(0, 4).Aggregate(new Dual(0), (sum, index) => Disturb(Apply("+", sum, Of(term.Parts[0], index)))),
            "product" => Enumerable.Range(0, 4).Aggregate(new Dual(1), (product, index) => Apply("*", product, Of(term.Parts[0], index))),
            "if" when Of(term.Parts[Holds(term.Parts[0], k) ? 1 : 2], k) is var taken => taken with { Slope = taken.Slope ?? 0 },
            _ => Apply(term.Head, Of(term.Parts[0], k), term.Parts.Length > 1 ? Of(term.Parts[1], k) : default),
        };
        return Disturb(result);
    }

    private static Dual Apply(string head, Dual first, Dual second)
    {
        var (u, v) = (first.Value, second.Value);
        return head switch
        {
            "+" => Chain(u + v, 1, 1),
            "-" => Chain(u - v, 1, -1),
            "*" => Chain(u * v, v, u),
            "/" => Chain(u / v, 1 / v, -u / v / v),
            "^" => Chain(Pow(u, v), v == 0 && second.Slope is null ? 0 : v * Pow(u, v - 1), Pow(u, v) * Log(u)),
            "min" => Branch(Min(u, v), u <= v ? first : second),
            "max" => Branch(Max(u, v), u >= v ? first : second),
            "atan2" => Chain(Atan2(u, v), v / ((u * u) + (v * v)), -u / ((u * u) + (v * v))),
            "neg" => Chain(-u, -1),
            "|" => Chain(Abs(u), double.IsNaN(u) ? u : Sign(u)),
            "sqrt" => Chain(Sqrt(u), 0.5 / Sqrt(u)),
            "exp" => Chain(Exp(u), Exp(u)),
            "ln" => Chain(Log(u), 1 / u),
            "sin" => Chain(Sin(u), Cos(u)),
            "cos" => Chain(Cos(u), -Sin(u)),
            "tan" => Chain(Tan(u), Pow(Cos(u), -2)),
            "atan" => Chain(Atan(u), 1 / (1 + (u * u))),
            "asin" => Chain(Asin(u), 1 / Sqrt(1 - (u * u))),
            "sinh" => Chain(Sinh(u), Cosh(u)),
            "tanh" => Chain(Tanh(u), Pow(Cosh(u), -2)),
            "asinh" => Chain(Asinh(u), 1 / Sqrt(1 + (u * u))),
            "sign" => Branch(double.IsNaN(u) ? u : Sign(u), default),
            "floor" => Branch(Floor(u), default),
            _ => Polynomial(head == "hermite", (int)u, second),
        };

        Dual Branch(double value, Dual taken) => new(value, first.Slope is null && second.Slope is null ? null : taken.Slope ?? 0);

        Dual Chain(double value, double byFirst, double bySecond = 0) =>
            first.Slope is null && second.Slope is null
                ? new Dual(value)
                : new Dual(value, ((byFirst * first.Slope) ?? 0) + ((bySecond * second.Slope) ?? 0));
    }

    private static Dual Polynomial(bool hermite, int degree, Dual x)
    {
        Dual previous = new(0), current = new(1, 0 * x.Slope);
        for (int n = 0; n < degree; n++)
        {
            var next = Apply("-", Apply("*", Apply("*", new(hermite ? 1 : (2 * n) + 1), x), current), Apply("*", new(n), previous));
            (previous, current) = (current, Apply("/", next, new(hermite ? 1 : n + 1)));
        }

        return current;
    }

    private bool Holds(Term condition, int k) => condition.Head switch
    {
        "and" => condition.Parts.All(part => Holds(part, k)),
        "or" => condition.Parts.Any(part => Holds(part, k)),
        "not" => !Holds(condition.Parts[0], k),
        var sign => Compare(sign, Of(condition.Parts[0], k).Value, Of(condition.Parts[1], k).Value),
    };

    private static bool Compare(string sign, double u, double v) => sign switch
    {
        "<" => u < v,
        "<=" => u <= v,
        ">" => u > v,
        ">=" => u >= v,
        "==" => u == v,
        _ => u != v,
    };

    // An exact rational has no signed zero, so the sign of a zero counts as noise too.
    private Dual Disturb(Dual result) => noise is null ? result : new(
        result.Value == 0 ? CopySign(0, noise.Next(2) - 0.5) : result.Value * (1 + (noise.Next(-2, 3) * 4e-16)),
        result.Slope * (1 + (noise.Next(-2, 3) * 4e-16)));
}
