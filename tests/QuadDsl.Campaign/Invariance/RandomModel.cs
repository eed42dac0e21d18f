using static QuadDsl.Campaign.Indexed;

namespace QuadDsl.Campaign;

/// <summary>One way to declare a model.</summary>
/// <param name="Axes">The declared variable for each of the model's.</param>
/// <param name="Order">The model's variables in the order of their declaration.</param>
internal sealed record Wording(Axis[] Axes, int[] Order)
{
    public bool IsRespelled { get; init; }

    /// <summary>The summands of the density that are kept.</summary>
    public Range Summands { get; init; } = ..;

    /// <summary>If given, the relation that chooses one side of the model's cut.</summary>
    public string? Side { get; init; }
}

/// <summary>
/// Random laws, a density, perhaps a region, and a basis function, in standard variables u. Its moments are unknown,
/// but cannot depend on how it is declared.
/// </summary>
internal sealed class RandomModel
{
    /// <summary>The density is a sum of two products.</summary>
    private readonly RandomTerm[][] densityTerms;
    private readonly RandomTerm basisTerm;
    private readonly Parameter background;
    private readonly Region region;

    // Each region has a part on both sides of any plane through this point.
    private readonly Parameter[] anchor;
    private readonly Parameter radius;
    private readonly Parameter slope;

    public RandomModel(Draw draw, int dimension, bool mustShift = false)
    {
        Laws = Each(dimension, k => RandomLaw.Choose(draw, mustShift && k == 0));
        densityTerms = Each(2, _ => Each(dimension == 1 ? draw.Whole(1, 2) : 1, _ => new RandomTerm(draw, dimension)));
        basisTerm = new RandomTerm(draw, dimension);
        background = draw.LogUniform(1e-3, 1);
        anchor = Each(Dimension, _ => draw.Uniform(0.4, 0.6));
        radius = draw.Uniform(0.1, 0.35);
        slope = draw.Uniform(-1, 1);
        region = draw.Chance(0.5) ? Region.Everywhere : draw.OneOf(Region.HalfSpace, Region.Inside, Region.Outside);
    }

    private enum Region
    {
        Everywhere,
        HalfSpace,
        Inside,
        Outside,
    }

    public RandomLaw[] Laws { get; }

    public int Dimension => Laws.Length;

    public Wording Plain => new(Each(Dimension, k => new Axis(Variable(k))), Each(Dimension, k => k));

    /// <summary>Regions and cuts are curved or oblique in two variables. With more, they would take most of the campaign's time.</summary>
    private int RegionDimension => Dimension == 2 ? 2 : 1;

    /// <summary>The declaration, with the moments up to degree 2 and the basis function's, all in the standard variables.</summary>
    public Part Declare(Wording wording)
    {
        string[] u = [.. wording.Axes.Select(axis => axis.Standard)];
        string Term(RandomTerm term) => term.Text(u, wording.IsRespelled);

        var declaration = Declaration.On(wording.Order.Select(k => $"{wording.Axes[k].Name} ~ {Laws[k].Measure(wording.Axes[k])}"));
        foreach (int k in wording.Order)
        {
            declaration = Laws[k].Density is { } density ? declaration.Density(density(u[k])) : declaration;
        }

        // The background keeps each summand from vanishing on the region.
        string[] summands = [.. densityTerms.Select(factors => $"{background} + {string.Join(" * ", factors.Select(Term))}")];
        declaration = declaration.Density(string.Join(" + ", summands[wording.Summands]));
        declaration = Conditions(u, wording).Aggregate(declaration, (restricted, condition) => restricted.Where(condition));

        // The arctangent keeps the function independent of the polynomials where the term is constant.
        declaration = declaration.Basis($"polynomials(2), {Term(basisTerm)} + atan({u[0]})");

        double[] ToStandard(double[] x) => Each(Dimension, k => wording.Axes[k].ToStandard(x[Array.IndexOf(wording.Order, k)]));
        double stretch = Product(Dimension, k => Laws[k].IsLength ? wording.Axes[k].Stretch : 1);
        return new Part(declaration, [.. Moments().Select(f => (Integrand)(x => f(ToStandard(x))))], 1 / stretch);
    }

    private IEnumerable<string> Conditions(string[] u, Wording wording)
    {
        string[] v = Each(RegionDimension, k => $"({u[k]} - {anchor[k]})");
        string squares = string.Join(" + ", v.Select(each => $"{each}^2"));
        if (region == Region.HalfSpace)
        {
            yield return $"{string.Join(" + ", v)} < {radius}";
        }
        else if (region != Region.Everywhere)
        {
            string relation = region == Region.Inside ? "<" : ">";
            yield return wording.IsRespelled ? $"sqrt({squares}) {relation} {radius}" : $"{squares} {relation} {radius}^2";
        }

        if (wording.Side is { } side)
        {
            yield return v.Length == 1 ? $"{v[0]} {side} 0" : $"{v[0]} {side} {slope} * {v[1]}";
        }
    }

    private IEnumerable<Integrand> Moments()
    {
        yield return _ => 1;
        yield return u => basisTerm.At(u) + Math.Atan(u[0]);
        foreach (int i in Enumerable.Range(0, Dimension))
        {
            yield return u => u[i];
            foreach (int j in Enumerable.Range(0, i + 1))
            {
                yield return u => u[i] * u[j];
            }
        }
    }
}
