using System.Globalization;
using System.Numerics;
using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using QuadDsl.Language;

namespace QuadDsl.Generators.Tests.Language;

/// <summary>Every entry of the language's table, in the engine's graph and in generated code. A new entry needs only its row.</summary>
public class FunctionTableTests
{
    // The Bessel functions are good to about 1e-13, and set the tolerance.
    private const double ValueTolerance = 1e-13;

    // A central difference of order four errs by about Step⁴, and by the error of the values over Step.
    private const double Step = 1e-4;
    private const double SlopeTolerance = 1e-9;

    /// <summary>The values are mpmath's, at 30 digits. A function with no name in the language goes by its member of Special.</summary>
    private static readonly Row[] References =
    [
        new Row("sin", [0.7], 0.644217687237691),
        new Row("cos", [0.7], 0.7648421872844885),
        new Row("tan", [0.7], 0.8422883804630794),
        new Row("cot", [0.7], 1.1872418321266796),
        new Row("sec", [0.7], 1.307459259733594),
        new Row("csc", [0.7], 1.552270326957104),
        new Row("sinh", [0.7], 0.7585837018395335),
        new Row("cosh", [0.7], 1.255169005630943),
        new Row("tanh", [0.7], 0.6043677771171635),
        new Row("coth", [0.7], 1.6546216358026296),
        new Row("sech", [0.7], 0.796705459992875),
        new Row("csch", [0.7], 1.3182460914662972),
        new Row("asin", [0.7], 0.775397496610753),
        new Row("acos", [0.7], 0.7953988301841436),
        new Row("atan", [0.7], 0.6107259643892086),
        new Row("atan", [0.7, -1.3], 2.647651284670212),
        new Row("atan2", [-0.7, -1.3], -2.647651284670212),
        new Row("acot", [0.7], 0.960070362405688),
        new Row("asec", [1.7], 0.9419214012998448),
        new Row("acsc", [1.7], 0.6288749254950518),
        new Row("asinh", [0.7], 0.6526665660823557),
        new Row("acosh", [1.7], 1.123230982587296),
        new Row("atanh", [0.7], 0.8673005276940531),
        new Row("acoth", [1.7], 0.674963358474508),
        new Row("asech", [0.7], 0.8955880995299759),
        new Row("acsch", [0.7], 1.1544773942370685),
        new Row("abs", [-0.7], 0.7),
        new Row("sqrt", [0.7], 0.8366600265340756),
        new Row("exp", [0.7], 2.0137527074704766),
        new Row("ln", [0.7], -0.35667494393873245),
        new Row("lg", [0.7], -0.1549019599857432),
        new Row("log", [3, 0.7], -0.3246595251279624),
        new Row("log", [1.7], 0.5306282510621704),
        new Row("expm1", [0.7], 1.0137527074704764),
        new Row("log1p", [0.7], 0.5306282510621704),
        new Row("pow", [0.7, -1.3], 1.5899100258580596),
        new Row("sign", [-0.7], -1),
        new Row("floor", [-1.3], -2),
        new Row("erf", [0.7], 0.6778011938374184),
        new Row("erfc", [0.7], 0.32219880616258156),
        new Row("ScaledErfc", [0.7], 0.525930337349441),
        new Row("gamma", [-1.3], 3.328347006788609),
        new Row("lgamma", [3.7], 1.428072326665388),
        new Row("beta", [-0.7, 2.3], -5.580364849178799),
        new Row("Polygamma", [2, 1.7], -0.6040890841034591),
        new Row("besselj", [2, 1.7], 0.28173894235274133),
        new Row("bessely", [1.5, 1.7], -0.5604686157363842),
        new Row("besseli", [0.3, 1.7], 1.7507017862878436),
        new Row("besselk", [1, 1.7], 0.2093624882040825),
        new Row("ScaledBesselI", [0.3, 1.7], 0.3198243718844808),
        new Row("ScaledBesselK", [1, 1.7], 1.146039246230254),
        new Row("besseliratio", [1, 1.7], 0.38157706753348897),
        new Row("besselkratio", [0.3, 1.7], 1.4520421640517986),
        new Row("hankelh1", [1, 1.7], new Complex(0.5777652315290233, -0.2847262450640684)),
        new Row("hankelh2", [0.3, 1.7], new Complex(0.5575784034520822, -0.23658404548525758)),
    ];

    /// <summary>One class with a basis item for each entry that has a name and a row.</summary>
    private static readonly Lazy<Formula> Generated = new(() =>
    {
        var calls = FunctionTable.All.Where(function => function.Name is not null && FindRow(function) is not null)
            .Select(function => Call(function, "x"));
        return Formula.Of($"Measure: (x, y) ~ Uniform(0, 1) ; Basis: {string.Join(", ", calls)}");
    });

    public static TheoryData<string> Entries => [.. FunctionTable.All.Select(Signature)];

    public static TheoryData<Special> Kinds => [.. Enum.GetValues<Special>()];

    [Theory]
    [MemberData(nameof(Entries))]
    public void HasItsValue(string entry)
    {
        var function = Entry(entry);
        var expected = RowOf(function).Value;
        double[] point = PointOf(function);
        Near.Equal(expected, Evaluate(Trace(function), point), ValueTolerance);
        if (function.Name is not null)
        {
            Near.Equal(expected, Pick(function, Generated.Value.Rows(point)), ValueTolerance);
        }
    }

    [Theory]
    [MemberData(nameof(Entries))]
    public void HasTheSlopeOfItsValues(string entry)
    {
        var function = Entry(entry);
        var parts = Trace(function);
        double[] point = PointOf(function);
        for (int variable = 0; variable < point.Length; variable++)
        {
            double[] direction = new double[point.Length];
            direction[variable] = 1;
            Complex At(int steps) => Evaluate(parts, [.. point.Zip(direction, (x, change) => x + (steps * Step * change))]);
            var expected = ((8 * (At(1) - At(-1))) - (At(2) - At(-2))) / (12 * Step);

            Near.Equal(expected, Evaluate(Derivative.Of(parts, variable), point), SlopeTolerance);
            if (function.Name is not null)
            {
                Near.Equal(expected, Pick(function, Generated.Value.Gradient(point, direction)), SlopeTolerance);
            }
        }
    }

    /// <summary>Boxes from 0.001 to 10 wide, around poles, turning points and the ends of the domain.</summary>
    [Theory]
    [MemberData(nameof(Entries))]
    public void EnclosesItsValues(string entry)
    {
        var parts = Trace(Entry(entry));
        var tape = new Tape(parts);
        var random = new Random(1);
        int bounded = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            Interval[] box = [RandomInterval(random), RandomInterval(random)];
            for (int part = 0; part < parts.Length; part++)
            {
                var range = tape.Run<Interval>(box)[part];
                for (int sample = 0; sample < 8; sample++)
                {
                    double[] point = Array.ConvertAll(box, side => double.Lerp(side.Low, side.High, random.NextDouble()));
                    double value = tape.Values(point)[part];
                    bool isEnclosed = double.IsNaN(value) || (range.Low <= value && value <= range.High);
                    Assert.True(isEnclosed, $"{value} at ({point[0]}, {point[1]}) is outside [{range.Low}, {range.High}].");
                }

                bounded += double.IsFinite(range.High - range.Low) ? 1 : 0;
            }
        }

        // The whole line would enclose everything.
        Assert.InRange(bounded, 20, int.MaxValue);
    }

    /// <summary>An entry that claimed more than its parts can do would give QD0099, a fault in the generator.</summary>
    [Fact]
    public void AComplexArgumentIsTakenOrRefused()
    {
        var calls = FunctionTable.All.Where(function => function.Name is not null).Select(function => Call(function, "x + j"));
        var build = new Build(Build.Class($"Measure: (x, y) ~ Uniform(0, 1) ; Basis: {string.Join(", ", calls)}"));
        Assert.Equal(["QD0009"], build.Diagnostics.Select(diagnostic => diagnostic.Id).Distinct());
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ASpecialFunctionKeepsToItsDomain(Special kind)
    {
        var function = Assert.Single(FunctionTable.All.OfType<SpecialFunction>(), function => function.Kind == kind);
        double order = function.TakesOrder ? RowOf(function).Arguments[0] : 0;
        double[] outside = [function.Domain.Least - 0.3, function.Domain.Most + 0.3];
        Assert.All(outside.Where(double.IsFinite), x => Assert.Equal(double.NaN, function.Value(x, order)));
    }

    [Theory]
    [InlineData(-1, -0.9)]
    [InlineData(-1.1, -1)]
    [InlineData(-13, -12.9)]
    [InlineData(-13.1, -13)]
    public void ABoxThatEndsAtAPoleIsUnbounded(double low, double high)
    {
        var range = Interval.Apply(Special.Gamma, new Interval(low, high));
        Assert.Equal(double.PositiveInfinity, range.High - range.Low);
    }

    private static string NameOf(LanguageFunction function) => function.Name ?? ((SpecialFunction)function).Kind.ToString();

    private static string Signature(LanguageFunction function) => $"{NameOf(function)}({string.Join(", ", function.Parameters)})";

    private static LanguageFunction Entry(string signature) => FunctionTable.All.Single(function => Signature(function) == signature);

    private static Row? FindRow(LanguageFunction function) =>
        Array.Find(References, row => row.Name == NameOf(function) && row.Arguments.Length == function.Parameters.Count);

    private static Row RowOf(LanguageFunction function) =>
        FindRow(function) ?? throw new InvalidOperationException($"{Signature(function)} needs a row in {nameof(References)}.");

    /// <summary>The values of x and y: the arguments but for an order, and 0 for one that is not used.</summary>
    private static double[] PointOf(LanguageFunction function) =>
        [.. RowOf(function).Arguments.Skip(function.TakesOrder ? 1 : 0).Append(0).Take(2)];

    /// <summary>The text of a call: with the row's order, if there is one, then the given argument, then y.</summary>
    private static string Call(LanguageFunction function, string argument)
    {
        string[] arguments = function.TakesOrder
            ? [RowOf(function).Arguments[0].ToString(CultureInfo.InvariantCulture), argument]
            : [argument, "y"];
        return $"{function.Name}({string.Join(", ", arguments.Take(function.Parameters.Count))})";
    }

    /// <summary>The real part of that call, and any imaginary one, in the engine's graph.</summary>
    private static Node[] Trace(LanguageFunction function)
    {
        Node[] arguments = function.TakesOrder
            ? [Node.Constant(RowOf(function).Arguments[0]), Node.Variable(0)]
            : [Node.Variable(0), Node.Variable(1)];
        var real = (Node)function.Of(arguments);
        return function is Composition { ImaginaryPart: { } imaginary } ? [real, (Node)imaginary(arguments)] : [real];
    }

    private static Complex Evaluate(Node[] parts, double[] point)
    {
        double[] values = new Tape(parts).Values(point);
        return new Complex(values[0], values.ElementAtOrDefault(1));
    }

    private static Complex Pick(LanguageFunction function, double[] rows)
    {
        int position = Generated.Value.Declaration.Terms.FindIndex(term => term.Text == Call(function, "x"));
        return Generated.Value.Functions(rows)[position];
    }

    private static Interval RandomInterval(Random random)
    {
        double middle = double.Lerp(-5, 5, random.NextDouble());
        double width = Math.Pow(10, double.Lerp(-3, 1, random.NextDouble()));
        return new Interval(middle - (width / 2), middle + (width / 2));
    }

    /// <summary>A function's value at one list of arguments, of which an order is the first.</summary>
    private sealed record Row(string Name, double[] Arguments, Complex Value);
}
