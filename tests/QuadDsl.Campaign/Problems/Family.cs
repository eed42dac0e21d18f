namespace QuadDsl.Campaign;

/// <summary>An endless, seeded sequence of problems of one kind.</summary>
/// <param name="Name">Its name in the table and on the command line.</param>
/// <param name="Count">How many of its problems a full campaign has.</param>
/// <param name="Generate">Makes a problem from random choices.</param>
internal sealed record Family(string Name, int Count, Func<Draw, Problem> Generate)
{
    public static Family[] All { get; } =
    [
        .. Invariances.Families,
        .. Genz.Families,
        .. LynessKaganove.Families,
        .. Mixtures.Families,
        .. Likelihoods.Families,
        .. Tails.Families,
        .. SmallFeatures.Families,
        CorrelatedNormals.Family,
        RegularPolygons.Family,
    ];

    /// <summary>A problem depends on nothing but the family's name, the seed and its index.</summary>
    public Problem Problem(int seed, int index)
    {
        var draw = new Draw($"{Name} {seed} {index}", index);
        var problem = Generate(draw);
        Part WithValues(Part part) => part with { Declaration = part.Declaration.SetMentioned(draw.Parameters) };
        return problem with { Parts = [.. problem.Parts.Select(WithValues)] };
    }
}
