using QuadDsl.CodeModel;
using QuadDsl.Expressions;

namespace QuadDsl.Measures;

/// <summary>The list of the laws of one variable, and their form as an axis of integration.</summary>
internal static class Laws
{
    // The switch has no default, so that a law without a definition does not compile. Only unnamed values are excused.
#pragma warning disable CS8524
    private static LawDefinition Define(Law law, Symbol[] a) => law switch
    {
        Law.Lebesgue => new LebesgueLaw(a[0], a[1]),
        Law.Normal => new NormalLaw(a[0], a[1]),
        Law.Uniform => new UniformLaw(a[0], a[1]),
        Law.Beta => new BetaLaw(a[0], a[1]),
        Law.Gamma => new GammaLaw(a[0], a[1]),
        Law.Exponential => new ExponentialLaw(a[0]),
        Law.LogNormal => new LogNormalLaw(a[0], a[1]),
        Law.Weibull => new WeibullLaw(a[0], a[1]),
        Law.StudentT => new StudentTLaw(a[0], a[1], a[2]),
        Law.Triangular => new TriangularLaw(a[0], a[1], a[2]),
        Law.Poisson => new PoissonLaw(a[0]),
        Law.Binomial => new BinomialLaw(a[0], a[1]),
        Law.DiscreteUniform => new DiscreteUniformLaw(a[0], a[1]),
    };
#pragma warning restore CS8524

    /// <summary>A law with its arguments, which are not checked yet.</summary>
    public static LawDefinition Define(Law law, Node[] arguments) =>
        Define(law, Array.ConvertAll(arguments, argument => argument.Symbol));

    /// <summary>The axis for the variable <paramref name="x"/>. Constant arguments are checked at once.</summary>
    public static Axis Axis(string text, Law law, Node[] arguments, Node x)
    {
        var definition = Define(law, arguments);
        var requirement = new Named(definition.Requirement, definition.IsValid.Node);
        if (requirement.Node.Is(0))
        {
            throw Invalid(text, requirement, arguments.Select(argument => argument.Value));
        }

        var breakpoints = Array.ConvertAll(definition.Breakpoints, point => point.Node);
        if (Array.Exists(breakpoints, point => point.IsConstant && !double.IsFinite(point.Value)))
        {
            throw new InvalidProblemException(
                $"{text}: this law's values overflow double precision, so its moments are not finite numbers.");
        }

        var support = definition.Support;
        return new Axis(text, support.Lower.Node, support.Upper.Node)
        {
            Arguments = arguments,
            Requirement = requirement,
            Density = definition.Density(x.Symbol).Node,
            IsDiscrete = definition is DiscreteLaw,
            HasSingularEnds = definition.HasSingularEnds,
            Breakpoints = breakpoints,
            Kinks = Array.ConvertAll(definition.Kinks, place => Symbol.Abs(x.Symbol - place).Node),
            EffectiveSupport = definition.EffectiveSupport is { } effective ? (effective.Lower.Node, effective.Upper.Node) : null,
        };
    }

    public static Axis StandardNormal(string text, Node x) => Axis(text, Law.Normal, [Node.Zero, Node.One], x);

    /// <summary>The error for arguments that break a law's requirement.</summary>
    public static InvalidProblemException Invalid(string text, Named requirement, IEnumerable<double> arguments) =>
        new($"{text}: invalid parameters ({string.Join(", ", arguments.Select(value => Text.Of(value)))}): {requirement.Text}.");
}
