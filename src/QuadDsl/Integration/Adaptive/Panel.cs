using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>How nodes t in (0, 1) are spread over a panel's distances δ from its anchor.</summary>
internal enum Spacing
{
    Even,

    /// <summary>Even in ln δ, which makes any power of δ smooth.</summary>
    Geometric,

    /// <summary>δ = Far · t², next to a singular point.</summary>
    Root,

    /// <summary>δ = Near / t², out to infinity.</summary>
    Tail,

    /// <summary>One node at δ = Near with the weight Far, for what a power law leaves beyond reach of doubles.</summary>
    Cap,

    /// <summary>The whole numbers from Near to Far.</summary>
    Whole,
}

/// <summary>A breakpoint, as panels measure from it.</summary>
/// <param name="X">The double that stands for it.</param>
internal sealed record Anchor(double X)
{
    /// <summary>How far from that double a jump truly lies, where that matters.</summary>
    public double Correction { get; init; }

    /// <summary>The places, among the switches of the <see cref="AnchoredGraph"/>, of those that vanish here.</summary>
    public int[] Vanishing { get; init; } = [];
}

/// <summary>The points Anchor + Direction · δ of an axis, for δ from Near to Far.</summary>
internal sealed record Panel(Anchor Anchor, int Direction, Spacing Spacing, double Near, double Far)
{
    // A singular end recedes to here at most, where its weights are still doubles.
    private const double NearestEnd = 1e-270;

    // A tail recedes to here at most. Its nodes lie up to 1e10 times farther, where a square is still a double.
    private const double FarthestTail = 1e140;

    // The nodes of a shorter panel, relative to its distance, would coincide.
    private const double Shortest = 1e-14;

    // A panel whose far end is more than this many times its near one is spaced geometrically.
    private const double GeometricRatio = 4;

    // An end that has needed so many halvings in a row hides a singularity that was not foreseen.
    private const int HalvingsBeforeRoot = 3;

    /// <summary>The far end, if that is a breakpoint too.</summary>
    public Anchor? Opposite { get; init; }

    /// <summary>How often the panel at this end has been split.</summary>
    public int Depth { get; init; }

    /// <summary>The length of the stretch between breakpoints that the panel came from.</summary>
    public double Extent { get; init; } = Spacing == Spacing.Tail ? Near : Far;

    public bool IsEnd => Spacing is Spacing.Root or Spacing.Tail;

    /// <summary>Whether the panel's nodes are given, so that it has no error of its own.</summary>
    public bool IsFixed => Spacing is Spacing.Cap or Spacing.Whole;

    /// <summary>The distance at which an end panel meets its neighbour.</summary>
    public double Edge => Spacing == Spacing.Tail ? Near : Far;

    public bool CanSplit => Spacing switch
    {
        Spacing.Root => Far > NearestEnd,
        Spacing.Tail => Near < FarthestTail,
        Spacing.Even or Spacing.Geometric => Far - Near > Shortest * Far,
        _ => false,
    };

    public static Panel Between(Anchor anchor, int direction, double near, double far) =>
        new(anchor, direction, far > GeometricRatio * near ? Spacing.Geometric : Spacing.Even, near, far);

    /// <summary>The distance δ at t, and |dδ/dt|.</summary>
    public (double Distance, double Jacobian) At(double t)
    {
        switch (Spacing)
        {
            case Spacing.Geometric:
                double span = Math.Log(Far / Near);
                double distance = Near * Math.Exp(span * t);
                return (distance, span * distance);
            case Spacing.Root:
                return (Far * t * t, 2 * Far * t);
            case Spacing.Tail:
                return (Near / (t * t), 2 * Near / (t * t * t));
            case Spacing.Cap:
                return (Near, Far);
            default:
                return (Near + ((Far - Near) * t), Far - Near);
        }
    }

    /// <summary>The signed offsets from the anchor's double, and the weights, of a rule on this panel.</summary>
    /// <param name="rule">A rule on [0, 1]. A panel whose nodes are given ignores it.</param>
    public (double[] Offsets, double[] Weights) Place(Gauss rule)
    {
        if (Spacing == Spacing.Whole)
        {
            int count = (int)(Far - Near) + 1;
            return ([.. Enumerable.Range(0, count).Select(k => Near + k)], [.. Enumerable.Repeat(1.0, count)]);
        }

        rule = Spacing == Spacing.Cap ? Gauss.Legendre(1) : rule;
        var offsets = new double[rule.Nodes.Length];
        var weights = new double[offsets.Length];
        for (int k = 0; k < offsets.Length; k++)
        {
            var (distance, jacobian) = At(rule.Nodes[k]);
            offsets[k] = Anchor.Correction + (Direction * distance);
            weights[k] = rule.Weights[k] * jacobian;
        }

        return (offsets, weights);
    }

    /// <summary>Two panels that cover this one. An end recedes by a ratio that squares each time, up to a bound.</summary>
    public Panel[] Split(double mostRatio)
    {
        double ratio = Math.Min(Math.Pow(2, Math.Pow(2, Depth)), mostRatio);
        double middle = Spacing == Spacing.Geometric ? Math.Sqrt(Near) * Math.Sqrt(Far) : Near + ((Far - Near) / 2);
        return Spacing switch
        {
            Spacing.Root => [this with { Far = Far / ratio, Depth = Depth + 1 }, Part(Far / ratio, Far)],
            Spacing.Tail => [this with { Near = Near * ratio, Depth = Depth + 1 }, Part(Near, Near * ratio)],
            _ when Opposite is { } end =>
                [new Panel(Anchor, Direction, Spacing, 0, middle), new Panel(end, -Direction, Spacing, 0, middle)],
            _ when Near > 0 => [Part(Near, middle), Part(middle, Far)],
            _ when Depth < HalvingsBeforeRoot => [this with { Far = middle, Depth = Depth + 1 }, Part(middle, Far)],
            _ => [this with { Far = middle, Spacing = Spacing.Root, Depth = 1 }, Part(middle, Far)],
        };
    }

    private Panel Part(double near, double far) => Between(Anchor, Direction, near, far);
}
