namespace QuadDsl.Campaign;

/// <summary>A function of a node's coordinates.</summary>
internal delegate double Integrand(double[] x);

/// <summary>A function in the declared space, with its integral.</summary>
/// <param name="Function">The function, computed without the product's code.</param>
/// <param name="Integral">Its integral, from a closed form.</param>
/// <param name="Size">For a function that oscillates, about ∫ |f|, which a rule's few nodes do not show.</param>
internal sealed record Probe(Integrand Function, double Integral, double Size = 0)
{
    public static Probe Mass(double mass) => new(_ => 1, mass);

    /// <summary>A power of the first variable.</summary>
    public static Probe Power(int n, double integral) => new(x => Math.Pow(x[0], n), integral);
}

/// <summary>One rule of a problem, the functions that it is applied to, and the factor with which its sums count.</summary>
internal sealed record Part(Declaration Declaration, Integrand[] Functions, double Factor = 1);

/// <summary>A claim: for each n, the parts' sums on their n-th functions add up to the n-th expected value.</summary>
/// <param name="Parts">The rules to build.</param>
/// <param name="Expected">What their sums add up to.</param>
/// <param name="Sizes">For each n, the least number that an error is divided by.</param>
internal sealed record Problem(Part[] Parts, double[] Expected, double[] Sizes)
{
    /// <summary>One rule, with known integrals.</summary>
    public static Problem Known(Declaration declaration, params Probe[] probes) => new(
        [new Part(declaration, [.. probes.Select(probe => probe.Function)])],
        [.. probes.Select(probe => probe.Integral)],
        [.. probes.Select(probe => Math.Max(probe.Size, Math.Abs(probe.Integral)))]);

    /// <summary>The first rule's sums, whatever they are, equal those of the others together.</summary>
    public static Problem Balance(Part whole, params Part[] others)
    {
        double[] zeros = new double[whole.Functions.Length];
        return new Problem([whole with { Factor = -whole.Factor }, .. others], zeros, zeros);
    }
}
