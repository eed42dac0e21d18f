using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>How Gauss nodes t in (0, 1) are spread over a panel's distances δ from its anchor.</summary>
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

/// <summary>The points Anchor + Direction · δ of an axis, for δ from Near to Far.</summary>
internal sealed record Panel(double Anchor, int Direction, Spacing Spacing, double Near, double Far)
{
    /// <summary>The far end, if that is a breakpoint too.</summary>
    public double? Opposite { get; init; }

    /// <summary>The relative uncertainty of the panel's length, as its ends are rounded.</summary>
    public double Blur { get; init; }

    /// <summary>How often the panel at this end has been split.</summary>
    public int Depth { get; init; }

    /// <summary>The length of the stretch between breakpoints that the panel came from.</summary>
    public double Extent { get; init; } = Spacing == Spacing.Tail ? Near : Far;

    public bool IsEnd => Spacing is Spacing.Root or Spacing.Tail;

    /// <summary>The distance at which an end panel meets its neighbour.</summary>
    public double Edge => Spacing == Spacing.Tail ? Near : Far;

    /// <summary>The smallest distance that the nodes must resolve.</summary>
    public double Resolution => Spacing is Spacing.Even or Spacing.Root ? Far - Near : Near;

    public bool CanSplit => Spacing switch
    {
        Spacing.Root => Far > 1e-270,

        // Beyond this a square overflows, and 1 / (1 + x²) would read as zero.
        Spacing.Tail => Near < 1e140,
        Spacing.Even or Spacing.Geometric => Far - Near > 1e-14 * Far,
        _ => false,
    };

    public static Panel Between(double anchor, int direction, double near, double far) =>
        new(anchor, direction, far > 4 * near ? Spacing.Geometric : Spacing.Even, near, far);

    /// <summary>The distance δ at t, and |dδ/dt|.</summary>
    public (double Distance, double Jacobian) At(double t)
    {
        switch (Spacing)
        {
            case Spacing.Geometric:
                double span = Math.Log(Far / Near), distance = Near * Math.Exp(span * t);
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

    /// <summary>The signed offsets and the weights of a rule on this panel.</summary>
    public (double[] Offsets, double[] Weights) Rule(int order)
    {
        if (Spacing == Spacing.Whole)
        {
            int count = (int)(Far - Near) + 1;
            return ([.. Enumerable.Range(0, count).Select(k => Near + k)], [.. Enumerable.Repeat(1.0, count)]);
        }

        var gauss = Gauss.Legendre(Spacing == Spacing.Cap ? 1 : order);
        double[] offsets = new double[gauss.Nodes.Length], weights = new double[offsets.Length];
        for (int k = 0; k < offsets.Length; k++)
        {
            var (distance, jacobian) = At(gauss.Nodes[k]);
            (offsets[k], weights[k]) = (Direction * distance, gauss.Weights[k] * jacobian);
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
            Spacing.Root => [this with { Far = Far / ratio, Depth = Depth + 1 }, Between(Anchor, Direction, Far / ratio, Far)],
            Spacing.Tail => [this with { Near = Near * ratio, Depth = Depth + 1 }, Between(Anchor, Direction, Near, Near * ratio)],
            _ when Opposite is { } end => [new(Anchor, Direction, Spacing, 0, middle), new(end, -Direction, Spacing, 0, middle)],

            // An end that keeps needing work hides a singularity that was not foreseen.
            _ when Near == 0 => [this with { Far = middle, Spacing = Depth < 3 ? Spacing : Spacing.Root, Depth = Depth < 3 ? Depth + 1 : 1 }, Between(Anchor, Direction, middle, Far)],
            _ => [Between(Anchor, Direction, Near, middle), Between(Anchor, Direction, middle, Far)],
        };
    }
}
