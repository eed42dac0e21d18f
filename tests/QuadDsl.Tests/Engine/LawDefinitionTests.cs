using MathNet.Numerics;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Language;
using QuadDsl.Measures;
using static QuadDsl.Tests.Engine.Expect;

namespace QuadDsl.Tests.Engine;

/// <summary>Every member of <see cref="Law"/>, each part of its definition against one row of closed-form moments.</summary>
public class LawDefinitionTests
{
    private const int Degree = 4;

    private static readonly Dictionary<Law, Row> Rows = new()
    {
        [Law.Lebesgue] = new Row([1, 4], Invalid: [4, 1], n => (Math.Pow(4, n + 1) - 1) / (n + 1)),
        [Law.Normal] = new Row([1, 2], Invalid: [1, 0], n => Shifted(n, location: 1, scale: 2, NormalMoment)),
        [Law.Uniform] = new Row([1, 4], Invalid: [1, double.PositiveInfinity], n => (Math.Pow(4, n + 1) - 1) / (n + 1) / 3),
        [Law.Beta] = new Row([0.7, 2.5], Invalid: [0, 1], n => Rising(0.7, n) / Rising(3.2, n)),
        [Law.Gamma] = new Row([2.5, 3], Invalid: [2.5, 0], n => Rising(2.5, n) / Math.Pow(3, n)),
        [Law.Exponential] = new Row([3], Invalid: [-1], n => Factorial(n) / Math.Pow(3, n)),
        [Law.LogNormal] = new Row([0.2, 0.5], Invalid: [0.2, -1], n => Math.Exp((0.2 * n) + (0.125 * n * n))),
        [Law.Weibull] = new Row([1.5, 2], Invalid: [0, 2], n => Math.Pow(2, n) * SpecialFunctions.Gamma(1 + (n / 1.5))),
        [Law.StudentT] = new Row([1, 2, 12], Invalid: [1, 2, 0], n => Shifted(n, location: 1, scale: 2, k => StudentMoment(k, 12))),
        [Law.Triangular] = new Row([0, 3, 1], Invalid: [0, 3, 4], n => (Math.Pow(3, n + 1) - 1) / ((n + 1) * (n + 2))),
        [Law.Poisson] = new Row([3], Invalid: [0], n => FromFactorialMoments(n, k => Math.Pow(3, k))),
        [Law.Binomial] = new Row([0.3, 10], Invalid: [0.3, 2.5], n => FromFactorialMoments(n, k => Rising(11 - k, k) * Math.Pow(0.3, k))),
        [Law.DiscreteUniform] = new Row([-1, 6], Invalid: [6, -1], n => Enumerable.Range(-1, 8).Average(k => Math.Pow(k, n))),
    };

    public static TheoryData<Law> EveryLaw => [.. Enum.GetValues<Law>()];

    [Theory]
    [MemberData(nameof(EveryLaw))]
    public void SignatureNamesEachArgument(Law law) => Assert.Equal(RowOf(law).Arguments.Length, LawSignatures.Parameters(law).Length);

    [Theory]
    [MemberData(nameof(EveryLaw))]
    public void DensityHasTheMoments(Law law)
    {
        var row = RowOf(law);
        Positive(Space.Create(new Declared(law, row.Arguments, Degree, x => 1)), Degree + 1).HasMoments(Degree, row.Moment);
    }

    [Theory]
    [MemberData(nameof(EveryLaw))]
    public void QuantilesAgreeWithTheDensity(Law law)
    {
        // Some quantiles come from a root finder, which stops at about eight digits.
        const double Tolerance = 1e-7;

        var row = RowOf(law);
        double mass = row.Moment(0);
        double Share(Func<Symbol, Symbol> condition)
        {
            var indicator = new Declared(law, row.Arguments, degree: 0, x => Symbol.Select(condition(x), 1, 0));
            return Quadrature.Positive(Space.Create(indicator)).Weights.Sum() / mass;
        }

        foreach (double probability in new[] { 0.02, 0.37, 0.91 })
        {
            var point = new double[1];
            double weight = MeasureOf(law).Draw([probability], point);
            Assert.Equal(mass, weight, 1e-14 * mass);

            // The two differ where the quantile is an atom.
            double below = Share(x => Symbol.Less(x, point[0]));
            double upTo = Share(x => Symbol.LessOrEqual(x, point[0]));
            Assert.InRange(probability, below - Tolerance, upTo + Tolerance);
        }
    }

    [Theory]
    [MemberData(nameof(EveryLaw))]
    public void InvalidArgumentsAreRefused(Law law) =>
        Refused(Space.Create(new Declared(law, RowOf(law).Invalid, Degree, x => 1)), "invalid parameters");

    [Fact]
    public void DensitiesUnderflowWhereTheSupportIsCutShort()
    {
        var axes = Enum.GetValues<Law>().Select(law => MeasureOf(law).Axis).Where(axis => axis.EffectiveSupport is not null).ToList();
        Assert.NotEmpty(axes);
        Assert.All(axes, axis =>
        {
            var (lower, upper) = axis.EffectiveSupport!.Value;
            var density = new Tape(axis.Density);
            Assert.True(lower.Equals(axis.Lower) || density.Values([lower.Value])[0] == 0, axis.Text);
            Assert.True(upper.Equals(axis.Upper) || density.Values([upper.Value])[0] == 0, axis.Text);
        });
    }

    [Fact]
    public void ShiftedStandardRulesHaveTheMoments()
    {
        var measures = Enum.GetValues<Law>().Select(MeasureOf).Where(measure => measure.LocationScale is not null).ToList();
        Assert.NotEmpty(measures);
        Assert.All(measures, measure =>
        {
            var rule = measure.Exact(Degree)!;
            double sum = 0;
            for (int m = 0; m < rule.Weights.Length; m++)
            {
                double[] point = [rule.Offsets[0][m]];
                double weight = rule.Weights[m] * measure.Place(point);
                sum += weight * Math.Pow(point[0], Degree);
            }

            double expected = RowOf(measure.Law).Moment(Degree);
            Assert.Equal(expected, sum, 1e-13 * expected);
        });
    }

    private static Row RowOf(Law law)
    {
        Assert.True(Rows.ContainsKey(law), $"Add a row for {law} to {nameof(LawDefinitionTests)}.");
        return Rows[law];
    }

    private static LawMeasure MeasureOf(Law law) =>
        new(new LawFactor(law.ToString(), First: 0, law, Array.ConvertAll(RowOf(law).Arguments, Node.Constant)));

    /// <summary>E (location + scale · z)ⁿ, from the moments of z.</summary>
    private static double Shifted(int n, double location, double scale, Func<int, double> moment) =>
        Enumerable.Range(0, n + 1).Sum(k => SpecialFunctions.Binomial(n, k) * Math.Pow(location, n - k) * Math.Pow(scale, k) * moment(k));

    /// <summary>E tⁿ: that of a normal variable, times E (ν / χ²)^(n/2).</summary>
    private static double StudentMoment(int n, double freedom) =>
        NormalMoment(n) * Math.Pow(freedom / 2, n / 2) / Rising((freedom / 2) - (n / 2), n / 2);

    /// <summary>E xⁿ from the moments E x (x − 1) … (x − k + 1).</summary>
    private static double FromFactorialMoments(int n, Func<int, double> moment) =>
        Enumerable.Range(0, n + 1).Sum(k => Partitions(n, k) * moment(k));

    /// <summary>Stirling's number of the second kind.</summary>
    private static double Partitions(int n, int k)
    {
        if (n == 0 || k == 0)
        {
            return n == k ? 1 : 0;
        }

        return (k * Partitions(n - 1, k)) + Partitions(n - 1, k - 1);
    }

    /// <param name="Arguments">Ordinary arguments, all different so that a mix-up shows.</param>
    /// <param name="Invalid">Arguments that must be refused.</param>
    /// <param name="Moment">The integral of xⁿ under the ordinary ones.</param>
    private sealed record Row(double[] Arguments, double[] Invalid, Func<int, double> Moment);

    /// <summary>x ~ law(arguments), with the basis polynomials(degree) and the functional integral(weight · f).</summary>
    private readonly struct Declared(Law law, double[] arguments, int degree, Func<Symbol, Symbol> weight) : IFormula
    {
        public void Describe(Declaration declaration)
        {
            declaration.Measure(law.ToString(), "x", law, Array.ConvertAll(arguments, value => (Symbol)value));
            declaration.Polynomials("polynomials", degree);
            declaration.Integral("integral", weight(declaration.Point()[0]), imaginary: 0);
        }

        public void Basis<T>(Column<T> point, Column<T> values)
            where T : struct, ILanes<T> => values[0] = 1;

        public void Gradient<T>(Column<T> point, Column<T> direction, Column<T> values)
            where T : struct, ILanes<T> => values[0] = 0;

        public T ApproximationWeight<T>(Column<T> point)
            where T : struct, ILanes<T> => 1;
    }
}
