using QuadDsl.Bases;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Analysis;

/// <summary>The paper's functions as traced expressions, and their sizes along a path.</summary>
internal sealed class SymbolicFunctions
{
    /// <summary>The relative error of a computed root, or of a point that the user wrote as a formula: some fifty roundings.</summary>
    public const double PointError = 1e-14;

    private readonly GermTape tape;
    private readonly int dimension;

    /// <summary>Functions whose largest is as large as √k: all norms on a finite space are equivalent.</summary>
    private readonly Node[] envelopes;

    /// <summary>The product of <see cref="MeasureDensities"/>.</summary>
    private readonly Node measureDensity;

    /// <param name="domain">The measure.</param>
    /// <param name="basis">The space.</param>
    /// <param name="representer">L.</param>
    /// <param name="density">The user's τ², if it is declared.</param>
    public SymbolicFunctions(Domain domain, SpaceBasis basis, SymbolicRepresenter representer, Node? density)
    {
        dimension = basis.Dimension;
        Enclosure = new DomainEnclosure(domain);
        Rows = basis.Specification.Rows;
        Representer = representer;
        HasInducedWeight = basis.ApproximationWeight.IsInduced;
        Weight = basis.ApproximationWeight.Trace();
        Density = density ?? Node.One;
        MeasureDensities = [.. domain.Densities.Select(part => part.Node)];
        Condition = domain.Condition;

        envelopes = [.. basis.Specification.Terms.SelectMany(term => EnvelopesOf(term, domain.Dimension))];
        measureDensity = Graph.Product(MeasureDensities);
        tape = new GermTape(
            [.. envelopes, .. Rows, .. representer.Rows, .. representer.Parts, Weight, Density, measureDensity, Enclosure.Inside],
            Enclosure.PaddedBox);

        var representerSize = representer.IsDeclared ? Bounds.Sum(representer.Parts.Select(tape.GlobalSize)) : Bounds.Unknown;
        Everywhere = MakeSite("on the domain", tape.GlobalSize, representerSize, mass: Bounds.Unknown);
        RuledOut = FindRuledOut();
    }

    public DomainEnclosure Enclosure { get; }

    /// <summary>The declared functions, without the polynomials that they multiply.</summary>
    public Node[] Rows { get; }

    public SymbolicRepresenter Representer { get; }

    public bool HasInducedWeight { get; }

    /// <summary>W; 1 if it is induced.</summary>
    public Node Weight { get; }

    /// <summary>The user's τ²; 1 if there is none, or if it cannot be traced.</summary>
    public Node Density { get; }

    /// <summary>The densities that the user multiplied the measure by.</summary>
    public Node[] MeasureDensities { get; }

    /// <summary>The condition that the user restricted the measure by.</summary>
    public Node Condition { get; }

    /// <summary>The bounds that hold on all of the domain.</summary>
    public Site Everywhere { get; }

    /// <summary>The kinds of site that those bounds rule out.</summary>
    public SiteKinds RuledOut { get; }

    /// <summary>The expressions at whose zeros the basis may be unbounded.</summary>
    public IReadOnlyCollection<Node> Poles() => new Features(Rows.Where(row => !IsBounded(row))).Poles;

    public bool IsBounded(Node node) => tape.GlobalSize(node).IsBounded;

    /// <summary>The site at the end of a path; null if the path runs outside the domain.</summary>
    /// <param name="place">Where it is, as a phrase.</param>
    /// <param name="path">The germ of each variable.</param>
    /// <param name="lawMass">The density of the laws with respect to t, without <see cref="MeasureDensities"/>.</param>
    /// <param name="needsInside">Whether a lower bound on the mass needs all of the path in the domain, not just a share of it.</param>
    /// <param name="coordinate">An expression whose germ is given.</param>
    public Site? SiteAlong(string place, Germ[] path, Bounds lawMass, bool needsInside = false, PathCoordinate? coordinate = null)
    {
        double endError = PointError * path.Max(x => x.Converges ? Math.Abs(x.Limit.Low) : 0);
        var germs = tape.Run(path, endError, coordinate);
        Bounds Size(Node node) => germs[node].Size.Intersect(tape.GlobalSize(node));

        var inside = germs[Enclosure.Inside];
        var mass = lawMass * Size(measureDensity);
        if (inside.IsZero || mass.IsZero)
        {
            return null;
        }

        if (needsInside && inside.Sign == 0)
        {
            mass = mass.WithoutLowerBound();
        }

        bool isBasisBounded = Array.TrueForAll(envelopes, envelope => Size(envelope).IsBounded);
        double zeroError = Math.Max(endError, ZeroScan.RelativeError * Enclosure.Scale(0));
        var parts = Representer.Germs(germs, isBasisBounded, zeroError);
        var representer = Bounds.Sum(parts.Select(part => part.Size)).Intersect(Everywhere.Representer);
        return MakeSite(place, Size, representer, mass) with
        {
            Sign = parts.Length == 1 ? parts[0].Sign : 0,
            IsWitness = Size(measureDensity).HasLowerBound,
        };
    }

    /// <summary>The size of one more expression along a path.</summary>
    public Bounds SizeAlong(Node node, Germ[] path) => new GermTape([node], Enclosure.Box).Run(path, endError: 0)[node].Size;

    private Site MakeSite(string place, Func<Node, Bounds> size, Bounds representer, Bounds mass)
    {
        var basisNorm = Bounds.Sum(envelopes.Select(size));
        var weight = HasInducedWeight ? basisNorm.Pow(-1) : size(Weight);

        // |L| ≤ ‖𝓛‖ √k by Cauchy–Schwarz, with equality if there is only one function.
        representer = dimension == 1 ? basisNorm : representer.Intersect(basisNorm.WithoutLowerBound());
        var site = new Site(place, basisNorm, representer, weight, mass, size(Density));
        return dimension == 1 || basisNorm.IsZero ? site with { Alignment = Bounds.One } : site;
    }

    private SiteKinds FindRuledOut()
    {
        var kinds = SiteKinds.None;
        if (Array.TrueForAll(Rows, IsBounded))
        {
            kinds |= SiteKinds.Poles;
        }

        if (Everywhere.Representer.HasLowerBound)
        {
            kinds |= SiteKinds.RepresenterZeros;
        }

        if (HasInducedWeight || Everywhere.Weight.HasLowerBound)
        {
            kinds |= SiteKinds.WeightZeros;
        }

        if (Everywhere.Density.HasLowerBound)
        {
            kinds |= SiteKinds.DensityZeros;
        }

        return kinds;
    }

    /// <summary>
    /// The largest polynomial of degree p is as large as (1 + |x|²)^(p/2), or in a tensor space as the product of
    /// those for each variable.
    /// </summary>
    private IEnumerable<Node> EnvelopesOf(Term term, int variables)
    {
        Symbol total = 1;
        Symbol tensor = 1;
        for (int i = 0; i < variables; i++)
        {
            var square = Symbol.Pow(Node.Variable(i).Symbol, 2);
            total += square;
            tensor *= 1 + square;
        }

        double exponent = (term.Degree ?? 0) / 2.0;
        foreach (var row in Rows.Skip(term.Row).Take(term.IsComplex ? 2 : 1))
        {
            yield return (row.Symbol * Symbol.Pow(total, exponent)).Node;
            if (term.Set == IndexSet.Tensor)
            {
                yield return (row.Symbol * Symbol.Pow(tensor, exponent)).Node;
            }
        }
    }
}
