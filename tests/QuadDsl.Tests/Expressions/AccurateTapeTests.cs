using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using static QuadDsl.CodeModel.Symbol;

namespace QuadDsl.Tests.Expressions;

/// <summary>Expressions that doubles get wholly wrong, against the leading terms of their series.</summary>
public sealed class AccurateTapeTests
{
    private static readonly Dictionary<string, (Func<Symbol, Symbol> Formula, double At, double Expected)> Cases = new()
    {
        ["sine"] = (x => (x - Sin(x)) / Pow(x, 3), 1e-30, 1.0 / 6),
        ["cosine"] = (x => (1 - Cos(x)) / (x * x), 1e-100, 0.5),
        ["exponential"] = (x => (Exp(x) - 1 - x) / (x * x), -1e-50, 0.5),
        ["logarithm"] = (x => x * x * Log(1 + (1 / (x * x))), 1e140, 1),
        ["root"] = (x => x * (Sqrt((x * x) + 1) - x), 1e200, 0.5),
        ["arctangent"] = (x => (x - Apply(Special.Atan, x)) / Pow(x, 3), 1e-20, 1.0 / 3),
        ["tanh"] = (x => (1 - Apply(Special.Tanh, x)) * Exp(2 * x), 300, 2),
        ["erf"] = (x => (Apply(Special.Erf, x) + Apply(Special.Erfc, x) - 1 + (x * x)) / (x * x), 1e-12, 1),
        ["gamma"] = (x => Apply(Special.Gamma, x + 1) / Apply(Special.Gamma, x), 1e6, 1e6),
        ["overflow"] = (x => Exp(x) / Pow(1 + Exp(x), 2) * Exp(x), 1e4, 1),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void EvaluatesAsWritten(string name)
    {
        var (formula, at, expected) = Cases[name];
        var value = new AccurateTape(formula(Node.Variable(0).Symbol).Node).Values([at], tolerance: 1e-14)[0];
        Assert.Equal(expected, value.Value, 1e-13 * expected);
    }

    /// <summary>Each of these is rewritten, and both forms must be the same function on both sides of zero.</summary>
    [Theory]
    [InlineData(-30)]
    [InlineData(-1e-9)]
    [InlineData(0.7)]
    [InlineData(30)]
    public void StableFormsKeepTheValue(double at)
    {
        var x = Node.Variable(0).Symbol;
        var tanh = Apply(Special.Tanh, x);
        Symbol[] formulas =
        [
            Log(1 + (x * x)), 3 - (3 * Exp(x)), 2 - Cos(x) - Cos(2 * x), Apply(Special.Cosh, x) - 1, Apply(Special.Tan, x),
            Sqrt((x * x) + 4) - x, -x - Sqrt((x * x) + 1), 1 - Sqrt(1 + (x * x)),
            1 + tanh, tanh - 1, 1 - (tanh * tanh), 1 + Apply(Special.Erf, x / 3), 2 - (2 * Apply(Special.Erf, x / 3)),
        ];
        var written = Array.ConvertAll(formulas, formula => formula.Node);
        var expected = new AccurateTape(written).Values([at], tolerance: 1e-14);
        var found = new AccurateTape(StableForms.Of(written)).Values([at], tolerance: 1e-14);
        Assert.All(expected.Zip(found), pair => Assert.Equal(1, (pair.Second / pair.First).Value, 1e-13));
    }
}
