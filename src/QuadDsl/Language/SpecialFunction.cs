using QuadDsl.CodeModel;

namespace QuadDsl.Language;

/// <summary>The derivative of a special function at <paramref name="x"/>, where it has the given value.</summary>
internal delegate ITerm SlopeRule(ITerm x, ITerm order, ITerm value);

/// <summary>How the range of a function over an interval follows from its values.</summary>
internal enum FunctionShape
{
    /// <summary>It only rises, or only falls, in all of its domain.</summary>
    Monotone,

    /// <summary>It only rises, or only falls, from each pole to the next.</summary>
    MonotoneBetweenPoles,

    /// <summary>It is a monotone function of |x|.</summary>
    Even,

    /// <summary>It may turn, but away from 0 it varies on a scale of 1, or of the distance to a pole.</summary>
    SlowlyVarying,
}

/// <summary>
/// A function of one real argument that is a vertex of its own in both graphs, with all that they need to know of it.
/// </summary>
/// <remarks>
/// Two arithmetics may know more, each in its own file, and need not. Without a form in the generator's
/// <c>ComplexFunctions</c> a complex argument is a diagnostic. Without one in <c>SpecialGerms</c> the germ is a
/// Taylor series, and unknown at a singular point.
/// </remarks>
internal sealed class SpecialFunction(Special kind, string? name) : LanguageFunction(name)
{
    public Special Kind => kind;

#if !GENERATOR
    /// <summary>
    /// The value at an argument and an order; NaN outside the domain. The generator leaves this out: it does no
    /// floating-point arithmetic, and loads no numerical library into the compiler.
    /// </summary>
    public required Func<double, double, double> Value { get; init; }
#endif

    public required SlopeRule Slope { get; init; }

    /// <summary>Whether the slope is infinite at some point where the value is finite, as that of asin is at 1.</summary>
    public bool IsSteep { get; init; }

    public required FunctionShape Shape { get; init; }

    /// <summary>The closed interval outside which the function has no real value, whatever its order.</summary>
    public (double Least, double Most) Domain { get; init; } = (double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>
    /// For an argument and an order, an expression that vanishes at the poles and branch points; null if there is none.
    /// Those off the real line count too, as 1 + x² for atan: a steep argument brings them near.
    /// </summary>
    public Func<ITerm, double, ITerm?> Poles { get; init; } = (_, _) => null;

    /// <summary>
    /// The function of an argument and an order in terms of operations and plainer functions. With it, the function has
    /// values beyond the range and the digits of doubles. Without it, what cancels in it cannot be recovered.
    /// </summary>
    public Func<ITerm, ITerm, ITerm>? Expansion { get; init; }

    /// <summary>
    /// Whether it grows, decays or saturates exponentially, and so can make a narrow peak or layer. Enclosures then
    /// take its <see cref="Expansion"/>, in which that must be an exp.
    /// </summary>
    public bool IsExponential { get; init; }

    /// <summary>For a function that is slowly varying: given the order, the range that holds all its positive turning points.</summary>
    public Func<double, (double From, double To)> Turns { get; init; } = _ => (0, double.PositiveInfinity);

    /// <summary>For such a function: given the order, a bound on its size.</summary>
    public Func<double, double> Bound { get; init; } = _ => double.PositiveInfinity;

    public override IReadOnlyList<string> Parameters => TakesOrder ? ["n", "x"] : ["x"];

    public override ITerm Of(IReadOnlyList<ITerm> arguments) =>
        TakesOrder ? arguments[1].Apply(kind, order: arguments[0]) : arguments[0].Apply(kind);
}
