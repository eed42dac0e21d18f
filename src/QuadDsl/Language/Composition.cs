namespace QuadDsl.Language;

/// <summary>
/// A function that is written out in operations and special functions. Its derivative, its enclosure
/// and its breaks follow from theirs, so its formula is all that it needs.
/// </summary>
internal sealed class Composition(string name, string[] parameters, Func<IReadOnlyList<ITerm>, ITerm> formula)
    : LanguageFunction(name)
{
    public override IReadOnlyList<string> Parameters => parameters;

    /// <summary>Whether the arguments may be complex. Every part of the formula must then take complex ones too.</summary>
    public bool TakesComplex { get; private init; }

    /// <summary>For a function that is complex at real arguments, its imaginary part. <see cref="Of"/> gives the real part.</summary>
    public Func<IReadOnlyList<ITerm>, ITerm>? ImaginaryPart { get; private init; }

    /// <summary>A function of one real argument.</summary>
    public static Composition Real(string name, Func<ITerm, ITerm> formula) => new(name, ["x"], arguments => formula(arguments[0]));

    /// <summary>A function of two real arguments.</summary>
    public static Composition Real(string name, string[] parameters, Func<ITerm, ITerm, ITerm> formula) =>
        new(name, parameters, OfTwo(formula));

    /// <summary>A function of one real or complex argument.</summary>
    public static Composition Complex(string name, Func<ITerm, ITerm> formula) =>
        new(name, ["x"], arguments => formula(arguments[0])) { TakesComplex = true };

    /// <summary>A function of two real or complex arguments.</summary>
    public static Composition Complex(string name, string[] parameters, Func<ITerm, ITerm, ITerm> formula) =>
        new(name, parameters, OfTwo(formula)) { TakesComplex = true };

    /// <summary>A function of an order and a real argument.</summary>
    public static Composition WithOrder(string name, Func<ITerm, ITerm, ITerm> formula, Func<ITerm, ITerm, ITerm>? imaginary = null) =>
        new(name, ["n", "x"], OfTwo(formula))
        {
            TakesOrder = true,
            ImaginaryPart = imaginary is null ? null : OfTwo(imaginary),
        };

    public override ITerm Of(IReadOnlyList<ITerm> arguments) => formula(arguments);

    private static Func<IReadOnlyList<ITerm>, ITerm> OfTwo(Func<ITerm, ITerm, ITerm> formula) =>
        arguments => formula(arguments[0], arguments[1]);
}
