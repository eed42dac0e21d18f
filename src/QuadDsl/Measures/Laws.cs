using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using static QuadDsl.CodeModel.Symbol;

namespace QuadDsl.Measures;

/// <summary>The support, density and scale of each law of one variable.</summary>
internal static class Laws
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly double[] Deviations = [-12, -4, 0, 4, 12];

    /// <summary>The axis for the variable <paramref name="x"/>. Constant arguments are checked at once.</summary>
    public static Axis Axis(string text, Law law, Node[] arguments, Node x)
    {
        Symbol a = arguments[0].Symbol, b = arguments.ElementAtOrDefault(1)?.Symbol ?? 0, c = arguments.ElementAtOrDefault(2)?.Symbol ?? 0;
        var requirement = Requirement(law, a, b, c, varies: arguments.Any(argument => !argument.IsConstant));
        if (requirement.Node.Is(0))
        {
            throw Invalid(text, requirement, arguments.Select(argument => argument.Value));
        }

        var axis = Describe(text, law, a, b, c, x.Symbol) with { Arguments = arguments, Requirement = requirement };
        return axis.Hints.Any(hint => hint.IsConstant && !double.IsFinite(hint.Value))
            ? throw new InvalidProblemException($"{text}: this law's values overflow double precision, so its moments are not finite numbers.")
            : axis;
    }

    public static InvalidProblemException Invalid(string text, Named requirement, IEnumerable<double> arguments) =>
        new($"{text}: invalid parameters ({string.Join(", ", arguments.Select(value => Text.Of(value)))}): {requirement.Text}.");

    private static Named Requirement(Law law, Symbol a, Symbol b, Symbol c, bool varies)
    {
        static Symbol Finite(Symbol value) => Less(Abs(value), Infinity);
        static Symbol Positive(Symbol value) => And(Less(0, value), Finite(value));
        static Symbol Whole(Symbol value) => And(Equal(Floor(value), value), Finite(value));
        var (text, holds) = law switch
        {
            // Curved limits may meet, and then cross by a rounding error.
            Law.Lebesgue when varies => ("the lower limit must not lie above the upper", Or(Less(a, b), LessOrEqual(a - b, 1e-14 * (1 + Abs(a))))),
            Law.Lebesgue => ("the lower limit must lie below the upper, or the domain is empty", Less(a, b)),
            Law.Uniform => ("the ends must be finite, with the lower below the upper", Positive(b - a)),
            Law.Normal or Law.LogNormal => ("the mean must be finite and the standard deviation positive", And(Finite(a), Positive(b))),
            Law.Beta => ("both shapes must be positive", And(Positive(a), Positive(b))),
            Law.Gamma => ("the shape and the rate must be positive", And(Positive(a), Positive(b))),
            Law.Weibull => ("the shape and the scale must be positive", And(Positive(a), Positive(b))),
            Law.Exponential => ("the rate must be positive", Positive(a)),
            Law.Poisson => ("the mean must be positive", Positive(a)),
            Law.StudentT => ("the location must be finite, and the scale and degrees of freedom positive", And(Finite(a), And(Positive(b), Less(0, c)))),
            Law.Triangular => ("the order is lower end, upper end, mode, with the mode between the ends", And(Positive(b - a), And(LessOrEqual(a, c), LessOrEqual(c, b)))),
            Law.Binomial => ("a probability from 0 to 1 comes first, then a whole number of trials", And(And(LessOrEqual(0, a), LessOrEqual(a, 1)), And(Whole(b), LessOrEqual(0, b)))),
            _ => ("the ends must be whole numbers, in ascending order", And(And(Whole(a), Whole(b)), LessOrEqual(a, b))),
        };
        return new(text, holds.Node);
    }

    private static Axis Describe(string text, Law law, Symbol a, Symbol b, Symbol c, Symbol x)
    {
        Axis On(Symbol lower, Symbol upper, Symbol density) => new(text, lower.Node, upper.Node) { Density = density.Node };
        static Node[] Around(Func<double, Symbol> point) => Array.ConvertAll(Deviations, z => point(z).Node);
        static Symbol Bell(Symbol z) => Exp(-0.5 * (z * z)) / Math.Sqrt(Math.Tau);
        static bool Smooth(Symbol shape) => shape.Node.IsConstant && double.IsInteger(shape.Node.Value);
        switch (law)
        {
            case Law.Lebesgue:
                return On(a, b, 1);
            case Law.Uniform:
                return On(a, b, 1 / (b - a));
            case Law.Triangular:
                return On(a, b, 2 / (b - a) * Select(Less(x, c), (x - a) / (c - a), (b - x) / (b - c))) with { Hints = [c.Node] };
            case Law.Normal:
            case Law.StudentT when c.Node.Is(Infinity):
                return On(-Infinity, Infinity, Bell((x - a) / b) / b) with { Hints = Around(z => a + (z * b)), Reach = ((a - (39 * b)).Node, (a + (39 * b)).Node) };
            case Law.LogNormal:
                return On(0, Infinity, Bell((Log(x) - a) / b) / (b * x)) with { Hints = Around(z => Exp(a + (z * b))), HasSingularEnds = true };
            case Law.StudentT:
                var constant = Exp(Stirling((c + 1) / 2) - Stirling(c / 2) + (c / 2 * LogOnePlus(1 / c)) - 0.5) / (Math.Sqrt(Math.Tau) * b);
                return On(-Infinity, Infinity, constant * Exp(-(c + 1) / 2 * LogOnePlus(Pow((x - a) / b, 2) / c))) with { Hints = Around(z => a + (z * b)) };
            case Law.Exponential:
                return On(0, Infinity, a * Exp(-a * x)) with { Hints = [(8 / a).Node, (40 / a).Node], Reach = (Node.Zero, (750 / a).Node) };
            case Law.Gamma:
                return On(0, Infinity, b * Gamma(a, b * x)) with
                {
                    Hints = [.. Around(z => (a + (z * Sqrt(a))) / b), ((a + (12 * Sqrt(a)) + 40) / b).Node],
                    HasSingularEnds = !Smooth(a),
                    Reach = (Node.Zero, ((a + (40 * Sqrt(a)) + 800) / b).Node),
                };
            case Law.Weibull:
                return On(0, Infinity, a / b * Exp(((a - 1) * Log(x / b)) - Pow(x / b, a))) with
                {
                    Hints = Array.ConvertAll([1e-16, 1e-4, 1, 8, 40], level => (b * Pow(level, 1 / a)).Node),
                    HasSingularEnds = !Smooth(a),
                };
            case Law.Beta:
                var deviation = Sqrt(a * b / (a + b + 1)) / (a + b);
                return On(0, 1, Beta(a, b, x)) with
                {
                    Hints = [.. Around(z => (a / (a + b)) + (z * deviation)), (1 - (50 / (a + b))).Node, (50 / (a + b)).Node],
                    HasSingularEnds = !Smooth(a) || !Smooth(b),
                };
            case Law.Poisson:
                // The probabilities have underflowed at these limits.
                return On(Max(0, Floor(a - (40 * Sqrt(a)))), Floor(a + (40 * Sqrt(a)) + 250), Gamma(x + 1, a)) with { IsDiscrete = true };
            case Law.Binomial:
                var spread = (40 * Sqrt(b * a * (1 - a))) + 250;
                var probability = Select(Less(0, a * (1 - a)), Beta(x + 1, b - x + 1, a) / (b + 1), Select(Equal(x, a * b), 1, 0));
                return On(Max(0, Floor((a * b) - spread)), Min(b, Floor((a * b) + spread)), probability) with { IsDiscrete = true };
            default:
                return On(a, b, 1 / (b - a + 1)) with { IsDiscrete = true };
        }
    }

    // These densities are written about their mode with Stirling's remainder, as in Loader (2000),
    // "Fast and accurate computation of binomial probabilities": ln Γ of a large shape would cancel.
    private static Symbol Gamma(Symbol shape, Symbol x) => Exp(((shape - 1) * Log(x / shape)) - (x - shape) - Stirling(shape)) / Sqrt(Math.Tau * shape);

    private static Symbol Beta(Symbol a, Symbol b, Symbol x)
    {
        var n = a + b;
        return Exp(((a - 1) * Log(x * (n / a))) + ((b - 1) * Log((1 - x) * (n / b))) + (Stirling(n) - Stirling(a) - Stirling(b))) * Sqrt(n * n * n / (Math.Tau * a * b));
    }

    /// <summary>ln Γ(k) less Stirling's formula.</summary>
    private static Symbol Stirling(Symbol k)
    {
        var q = 1 / (k * k);
        var series = ((1.0 / 12) - (q * ((1.0 / 360) - (q * ((1.0 / 1260) - (q * ((1.0 / 1680) - (q * ((1.0 / 1188) - (q * (691.0 / 360360))))))))))) / k;
        return Select(Less(k, 12), Apply(Special.LogGamma, k) - (((k - 0.5) * Log(k)) - k + (0.5 * Math.Log(Math.Tau))), series);
    }

    private static Symbol LogOnePlus(Symbol u) => Select(Less(u, 1), 2 * Apply(Special.Atanh, u / (2 + u)), Log(1 + u));
}
