namespace QuadDsl.Analysis;

/// <summary>
/// One way of approaching a point, a flat or infinity, with the sizes of the paper's functions along
/// it. Away from all sites those functions lie between positive constants, so the sites decide every tail.
/// </summary>
/// <param name="Place">Where it is, as a phrase such as "near x = 1".</param>
/// <param name="BasisNorm">√k: the length of the vector of orthonormal functions.</param>
/// <param name="Representer">|L|.</param>
/// <param name="Weight">The approximation weight W.</param>
/// <param name="Mass">dμ/dt.</param>
/// <param name="Density">The user's τ².</param>
internal sealed record Site(string Place, Bounds BasisNorm, Bounds Representer, Bounds Weight, Bounds Mass, Bounds Density)
{
    public bool IsTail { get; init; }

    /// <summary>Whether the path surely runs where μ has mass, so that what goes wrong on it is a counterexample.</summary>
    public bool IsWitness { get; init; } = true;

    /// <summary>The sign of a real L; 0 if that is zero or not known.</summary>
    public int Sign { get; init; }

    /// <summary>cos γ, which is at most 1.</summary>
    public Bounds Alignment { get; init; } = (Representer / BasisNorm).Intersect(Bounds.One.WithoutLowerBound());

    /// <summary>k.</summary>
    public Bounds Christoffel => BasisNorm.Pow(2);

    /// <summary>1/cos γ.</summary>
    public Bounds Secant => Alignment.Pow(-1);
}

/// <summary>The kinds of point at which a condition can fail, besides the tails.</summary>
[Flags]
internal enum SiteKinds
{
    None = 0,
    Poles = 1,
    RepresenterZeros = 2,
    WeightZeros = 4,
    DensityZeros = 8,
    Zeros = RepresenterZeros | WeightZeros | DensityZeros,
    All = Poles | Zeros,
}
