using QuadDsl.CodeModel;
using static QuadDsl.CodeModel.Symbol;

namespace QuadDsl.Measures;

/// <summary>The law of x if t = (x / scale)^shape is exponential with rate 1.</summary>
internal sealed class WeibullLaw(Symbol shape, Symbol scale) : LawDefinition
{
    // The values of t at the breakpoints. Below a small t lies that share of the mass: rounding noise, then the edge of the bulk.
    private static readonly double[] Levels = [1e-16, 1e-4, 1, BulkDecay, TailDecay];

    public override string Requirement => "the shape and the scale must be positive";

    public override Symbol IsValid => And(IsPositive(shape), IsPositive(scale));

    public override (Symbol Lower, Symbol Upper) Support => (0, Infinity);

    public override Symbol[] Breakpoints => Array.ConvertAll(Levels, t => scale * Pow(t, 1 / shape));

    public override bool HasSingularEnds => IsSingularShape(shape);

    public override Symbol Density(Symbol x) => shape / scale * Exp(((shape - 1) * Log(x / scale)) - Pow(x / scale, shape));

    public override double Quantile(double probability, LawValues at) =>
        at[scale] * Math.Pow(-Math.Log(1 - probability), 1 / at[shape]);
}
