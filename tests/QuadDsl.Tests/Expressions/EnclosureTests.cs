using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using static QuadDsl.CodeModel.Symbol;

namespace QuadDsl.Tests.Expressions;

/// <summary>The survey dismisses a box on the word of an enclosure, so none may ever be too small.</summary>
public sealed class EnclosureTests
{
    private const int Boxes = 200;
    private const int PointsInBox = 4;

    private static readonly Dictionary<string, Func<Symbol, Symbol, Symbol>> Formulas = new()
    {
        ["logistic"] = (x, _) => Exp(400 - x) / Pow(1 + Exp(400 - x), 2),
        ["gamma"] = (x, _) => Pow(Abs(x), 139) * Exp(-Abs(x)),
        ["ridge"] = (x, y) => Exp(-((x * x) - (1.998 * x * y) + (y * y))),
        ["funnel"] = (x, y) => Exp((-x * x / 32) - (y * y * Exp(-Min(Abs(x), 30)))),
        ["likelihood"] = (x, y) => Pow(Abs(y), -1000) * Exp(-1000 * (1 + Pow(x - 50, 2)) / (2 * y * y)),
        ["softplus"] = (x, y) => Apply(Special.Log1p, Exp(2 - x)) * Pow(y, 3),
        ["difference"] = (x, _) => (1 / (1 + Exp(x - 1))) - (1 / (1 + Exp(x + 1))),
        ["sech"] = (x, y) => Pow(Apply(Special.Cosh, x + y), -2),
    };

    public static TheoryData<string> Names => [.. Formulas.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void BoundsEveryValueInTheBox(string name)
    {
        var formula = Formulas[name](Node.Variable(0).Symbol, Node.Variable(1).Symbol).Node;
        var enclosure = new BoxEnclosure([formula], variableCount: 2);
        var exact = new AccurateTape(formula);
        var random = new Random(1);
        double Magnitude() => Math.Pow(10, (8 * random.NextDouble()) - 4);
        Interval Side() => ((random.Next(2) == 0 ? -1 : 1) * Magnitude()) + new Interval(0, Magnitude());
        double[] PointIn(Interval[] box) => Array.ConvertAll(box, side => side.Low + (random.NextDouble() * side.Width));

        for (int b = 0; b < Boxes; b++)
        {
            Interval[] box = [Side(), Side()];
            double bound = enclosure.Run(box, PointIn(box), mostVariation: 64)[0].LogSize;
            for (int m = 0; m < PointsInBox; m++)
            {
                double size = exact.Values(PointIn(box), tolerance: 1e-3)[0].LogSize;
                Assert.True(size <= bound + 1e-3 + (1e-12 * Math.Abs(bound)), $"ln |f| is {size} in box {b}, above the bound {bound}.");
            }
        }
    }
}
