using QuadDsl.CodeModel;
using QuadDsl.Language;
using static QuadDsl.CodeModel.Symbol;

namespace QuadDsl.Measures;

/// <summary>
/// All that the engine knows of one law of one variable. Its arguments are expressions, as they may use earlier
/// variables. The abstract members are what a law must state; the virtual ones only save work or digits.
/// </summary>
/// <remarks>
/// A new law is a member of <see cref="Law"/>, a subclass of this, a line each in <see cref="LawSignatures"/>,
/// <see cref="Laws"/> and PublicAPI.Unshipped.txt, and a row each in <c>LawDefinitionTests</c> and docs/language.md.
/// </remarks>
internal abstract class LawDefinition
{
    protected const double Infinity = double.PositiveInfinity;

    // Under a normal law, all but 6e-5 of the mass lies within 4 standard deviations, and all but 4e-33 within 12.
    protected const double BulkDeviations = 4;
    protected const double TailDeviations = 12;

    // Their counterparts for a tail that decays as exp(−t): 3e-4 of the mass lies beyond the first, and 4e-18 beyond the second.
    protected const double BulkDecay = 8;
    protected const double TailDecay = 40;

    // The least double is exp(−745), so a tail of exp(−800) has underflowed, with room for a factor in front.
    // A normal tail gets there at 40 standard deviations.
    protected const double UnderflowDecay = 800;
    protected const double UnderflowDeviations = 40;

    /// <summary>What the arguments must satisfy, as a clause of the error message.</summary>
    public abstract string Requirement { get; }

    /// <summary>The same, as a condition.</summary>
    public abstract Symbol IsValid { get; }

    /// <summary>The ends of the support, which may be infinite.</summary>
    public abstract (Symbol Lower, Symbol Upper) Support { get; }

    /// <summary>
    /// Points around the bulk of the mass. A tail that decays like a power is integrated from the outermost of them on.
    /// Those outside the support are ignored, and a law with a finite support needs none.
    /// </summary>
    public abstract Symbol[] Breakpoints { get; }

    /// <summary>The places inside the support where the density bends or jumps.</summary>
    public virtual Symbol[] Kinks => [];

    /// <summary>A finite range outside which the density underflows, if the support is wider.</summary>
    public virtual (Symbol Lower, Symbol Upper)? EffectiveSupport => null;

    /// <summary>Whether the density, or a derivative of it, may be infinite at a finite end of the support.</summary>
    public virtual bool HasSingularEnds => false;

    /// <summary>The law as a standard one, shifted and stretched. It then has Gauss rules even where its arguments vary.</summary>
    public virtual LocationScale? AsLocationScale => null;

    /// <summary>The density within the support; for a <see cref="DiscreteLaw"/>, the probability.</summary>
    public abstract Symbol Density(Symbol x);

    /// <summary>The inverse distribution function.</summary>
    /// <param name="probability">A number strictly between 0 and 1.</param>
    /// <param name="at">The numbers that the arguments stand for.</param>
    public abstract double Quantile(double probability, LawValues at);

    /// <summary>The weight of a point that was drawn by <see cref="Quantile"/>: 1 for a probability law.</summary>
    public virtual double Weight(double probability, LawValues at) => 1;

    protected static Symbol IsFinite(Symbol value) => Less(Abs(value), Infinity);

    /// <summary>Whether a value is positive and finite.</summary>
    protected static Symbol IsPositive(Symbol value) => And(Less(0, value), IsFinite(value));

    protected static Symbol IsWhole(Symbol value) => And(Equal(Floor(value), value), IsFinite(value));

    protected static Symbol IsBetween(Symbol value, Symbol lower, Symbol upper) =>
        And(LessOrEqual(lower, value), LessOrEqual(value, upper));

    /// <summary>Whether x^(shape − 1) may be singular at 0: unless the shape is a known whole number.</summary>
    protected static bool IsSingularShape(Symbol shape) => !shape.Node.IsConstant || !double.IsInteger(shape.Node.Value);

    /// <summary>Breakpoints for a bell-shaped law, given the point that lies z standard deviations from its centre.</summary>
    protected static Symbol[] AroundCentre(Func<double, Symbol> point) =>
        [point(-TailDeviations), point(-BulkDeviations), point(0), point(BulkDeviations), point(TailDeviations)];
}

/// <summary>A law as that of Location + Scale · z, for a standard variable z.</summary>
/// <param name="Location">The shift.</param>
/// <param name="Scale">The stretch.</param>
/// <param name="Mass">The total mass.</param>
/// <param name="StandardRule">The Gauss rule of mass 1 for z, given its number of nodes.</param>
/// <param name="StandardArguments">For a law on the whole line, the arguments with which it is that of z.</param>
internal sealed record LocationScale(
    Symbol Location, Symbol Scale, Symbol Mass, Func<int, Gauss> StandardRule, Symbol[]? StandardArguments = null)
{
    /// <summary>Moments exist only for degrees below this.</summary>
    public double MomentLimit { get; init; } = double.PositiveInfinity;
}
