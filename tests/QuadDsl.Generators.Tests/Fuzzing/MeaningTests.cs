using QuadDsl.Declarations;
using QuadDsl.Integration;
using QuadDsl.Kernels;

namespace QuadDsl.Generators.Tests.Fuzzing;

/// <summary>Random expressions, compiled and run, against <see cref="Reference"/>.</summary>
public class MeaningTests
{
    private const double Parameter = -1.5;

    private static readonly double[] Direction = [0.7, -0.4];

    private static readonly double[][] Points =
    [
        [0.3, 1.7], [2.5, 0.125], [-0.8, 0.6], [-2, -3], [1, -1], [0, 0.4], [0, 0],
        [double.PositiveInfinity, 0.5], [-0.6, double.NegativeInfinity], [double.NaN, 0.9],
    ];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 6)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ScalarCodeAllLanesAndDerivativesAgreeWithTheReference(int seed)
    {
        var random = new Random(seed);
        Term[] terms = [.. Enumerable.Range(0, 60).Select(i => Term.Draw(random, 1 + (i % 4)))];
        string densities = string.Concat(terms.Select(term => $" ; Density: {term}"));
        string basis = string.Join<Term>(", ", terms);
        var formula = Formula.Of($"Measure: (x, y) ~ Normal(0, 1) ; Basis: {basis}, a{densities}", "double a", Parameter);
        var traced = formula.Trace();
        var failures = new List<string>();
        int compared = 0;
        foreach (double[] point in Points)
        {
            double[] symbolic = [.. traced.Select(node => Formula.Evaluate(node, point))];
            double[] described = [.. formula.Declaration.Densities.Select(density => Formula.Evaluate(density.Node, point))];
            double[][] values = [formula.Rows(point), formula.Rows<LanesVector>(point), formula.Rows<Lanes512>(point), symbolic, described];
            double[][] slopes =
            [
                formula.Rows<Scalar>(point, Direction),
                formula.Rows<LanesVector>(point, Direction),
                formula.Rows<Lanes512>(point, Direction),
            ];
            var x = new Dual(point[0], Direction[0]);
            var y = new Dual(point[1], Direction[1]);
            foreach (var (row, term) in terms.Index())
            {
                // The first outcome is undisturbed.
                var references = Enumerable.Range(0, 24).Select(trial => new Reference(x, y, Parameter, trial == 0 ? null : random));
                Dual[] outcomes = [.. references.Select(reference => reference.Of(term))];
                Compare("value", [.. outcomes.Select(outcome => outcome.Value)], values);

                // Where the function or its derivative is not finite, equivalent formulas differ between NaN and infinity.
                if (outcomes.All(outcome => double.IsFinite(outcome.Value) && double.IsFinite(outcome.Slope ?? 0)))
                {
                    Compare("derivative", [.. outcomes.Select(outcome => outcome.Slope ?? 0)], slopes);
                }

                void Compare(string what, double[] expected, double[][] actual)
                {
                    // An outcome that rounding alone can change has no right value to compare with.
                    double tolerance = 1e-12 * Math.Max(1, Math.Abs(expected[0]));
                    bool Agrees(double value, double margin) =>
                        value.Equals(expected[0]) || (double.IsFinite(tolerance) && Math.Abs(value - expected[0]) <= tolerance * margin);
                    if (expected.All(value => Agrees(value, 0.1)))
                    {
                        compared++;
                        var wrong = Array.Find(actual, rows => !Agrees(rows[row], 1));
                        if (wrong is not null)
                        {
                            failures.Add($"{term} at ({point[0]}, {point[1]}): {what} {wrong[row]}, not {expected[0]}");
                        }
                    }
                }
            }
        }

        Assert.True(failures.Count == 0, string.Join('\n', failures));
        Assert.InRange(compared, 1.4 * terms.Length * Points.Length, double.MaxValue);
    }
}
