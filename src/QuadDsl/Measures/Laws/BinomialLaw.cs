using MathNet.Numerics;
using QuadDsl.CodeModel;
using static QuadDsl.CodeModel.Symbol;

namespace QuadDsl.Measures;

/// <summary>The number of successes in some trials, each of which has the probability p.</summary>
internal sealed class BinomialLaw(Symbol p, Symbol trials) : DiscreteLaw
{
    public override string Requirement => "a probability from 0 to 1 comes first, then a whole number of trials";

    public override Symbol IsValid => And(IsBetween(p, 0, 1), And(IsWhole(trials), LessOrEqual(0, trials)));

    public override bool IsEndless => false;

    public override (Symbol Lower, Symbol Upper) Support
    {
        get
        {
            var spread = (UnderflowDeviations * Sqrt(trials * p * (1 - p))) + UnderflowMargin;
            return (Max(0, Floor(Mean - spread)), Min(trials, Floor(Mean + spread)));
        }
    }

    private Symbol Mean => p * trials;

    /// <summary>A beta density at p, unless p is 0 or 1, where that takes the logarithm of zero and the outcome is certain.</summary>
    public override Symbol Density(Symbol x)
    {
        var uncertain = StandardDensities.Beta(x + 1, trials - x + 1, p) / (trials + 1);
        var certain = Select(Equal(x, Mean), 1, 0);
        return Select(Less(0, p * (1 - p)), uncertain, certain);
    }

    protected override double Cumulative(double x, LawValues at) => SpecialFunctions.BetaRegularized(at[trials] - x, x + 1, 1 - at[p]);
}
