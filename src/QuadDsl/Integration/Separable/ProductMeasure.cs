using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Language;
using QuadDsl.Measures;
using QuadDsl.Polynomials;

namespace QuadDsl.Integration;

/// <summary>The law of one independent variable, with the densities and conditions that concern it alone.</summary>
internal sealed class Marginal(Chart chart, bool balanced)
{
    private readonly Dictionary<int, (ReferenceRule Reference, DeclaredBasis Basis)> fits = [];

    /// <summary>The measure, in variable 0.</summary>
    public Chart Chart => chart;

    /// <summary>A rule for squares of polynomials of a degree, and the orthonormal ones.</summary>
    public (ReferenceRule Reference, DeclaredBasis Basis) Fit(int degree, CancellationToken cancellation = default)
    {
        (ReferenceRule Reference, DeclaredBasis) Build(bool balance) =>
            AdaptiveMethod.Build(chart, Specification.Line($"polynomials({degree})", degree), chart.Axes[0].Text, onSphere: false, balance, cancellation);
        lock (fits)
        {
            if (!fits.TryGetValue(degree, out var fit))
            {
                fit = Build(false);
                fits[degree] = fit = balanced && fit.Reference is { Integrability: Integrability.Square, IsUnbalanced: true } ? Build(true) : fit;
            }

            return fit;
        }
    }

    /// <summary>The orthonormal polynomials up to a degree; null if they have no integrals, or if those of μ are wanted and it must be damped.</summary>
    public Recurrence? Polynomials(int degree, bool undamped, CancellationToken cancellation)
    {
        try
        {
            var (reference, basis) = Fit(degree, cancellation);
            return undamped && reference.Integrability != Integrability.Square ? null : ((ProductPolynomials)basis.Polynomials[0]!).Recurrences[0];
        }
        catch (InvalidProblemException error) when (error.InnerException is DivergenceException)
        {
            return null;
        }
    }
}

/// <summary>The variables of a domain that are independent of all others, and what of its densities and conditions is left.</summary>
internal sealed class ProductMeasure
{
    private readonly Domain domain;

    public ProductMeasure(Domain domain, bool balanced)
    {
        this.domain = domain;
        Normals = [.. domain.Factors.OfType<MultiNormalMeasure>()];
        var laws = domain.Factors.OfType<LawMeasure>().Where(law => law.IsIndependent).ToDictionary(law => law.First);
        bool IsOwn(Node node) => node.First == node.Last && laws.ContainsKey(node.First);
        var densities = domain.Densities.SelectMany(Split).ToList();
        var conditions = Graph.Conjuncts(domain.Condition);
        Densities = densities.FindAll(density => !IsOwn(density.Node));
        Condition = Graph.All(conditions.Where(condition => !IsOwn(condition)));
        Marginals = new Marginal?[domain.Dimension];
        Dictionary<Node, Marginal> known = [];
        for (int i = 0; i < Marginals.Length; i++)
        {
            var normal = Array.Find(Normals, block => i >= block.First && i < block.First + block.Count);
            if (!laws.TryGetValue(i, out var law) && normal is null)
            {
                continue;
            }

            static Node Renamed(Node node) => Graph.Substitute(node, _ => Node.Variable(0));
            var axis = Laws.Axis(law?.Text ?? normal!.Text, law?.Law ?? Law.Normal, law?.Axis.Arguments ?? [Node.Zero, Node.One], Node.Variable(0));
            Named[] own = [.. densities.Where(density => IsOwn(density.Node) && density.Node.First == i).Select(density => density with { Node = Renamed(density.Node) })];
            var condition = Renamed(Graph.All(conditions.Where(part => IsOwn(part) && part.First == i)));

            // Copies of one law share the work.
            var identity = ((Node[])[Node.Constant(axis.IsDiscrete ? 1 : 0), axis.Lower, axis.Upper, axis.Density, condition, .. own.Select(density => density.Node)])
                .Aggregate(Node.Variable(0), (key, part) => Node.Make(Operation.Atan2, key, part));
            Marginals[i] = known.TryGetValue(identity, out var marginal)
                ? marginal
                : known[identity] = new(new([domain.Names[i]], [new([], 1)], [axis], [Node.Variable(0)], own, condition), balanced);
        }
    }

    /// <summary>The marginal of each independent variable, else null. In a <c>MultiNormal</c> it is of the standard variable behind it.</summary>
    public Marginal?[] Marginals { get; }

    public MultiNormalMeasure[] Normals { get; }

    /// <summary>The densities that no marginal took.</summary>
    public List<Named> Densities { get; }

    /// <summary>The conditions that no marginal took.</summary>
    public Node Condition { get; }

    /// <summary>Whether every variable has a marginal.</summary>
    public bool HasAllMarginals => Array.TrueForAll(Marginals, marginal => marginal is not null);

    /// <summary>Whether the measure is just the product of the marginals.</summary>
    public bool IsProduct => HasAllMarginals && Densities.Count == 0 && Condition.Is(1);

    /// <summary>Rewrites expressions in the user's variables into the marginals'.</summary>
    public Node[] Pull(IReadOnlyList<Node> nodes)
    {
        Node[] coordinates = [.. Enumerable.Range(0, domain.Dimension).Select(Node.Variable)];
        foreach (var normal in Normals)
        {
            var mixed = normal.Chart([], coordinates[normal.First..(normal.First + normal.Count)], Node.Variable).Coordinates;
            mixed.Select((offset, i) => (normal.Origin[i] + offset.Symbol).Node).ToArray().CopyTo(coordinates, normal.First);
        }

        return Normals.Length == 0 ? [.. nodes] : Graph.Substitute(nodes, i => coordinates[i]);
    }

    /// <summary>A density as a factor for each variable, if it is such a product and no factor can be negative.</summary>
    private IEnumerable<Named> Split(Named density)
    {
        if (Separation.Of([density.Node])[0] is not [{ Coefficient: > 0, Factors.Count: > 1 } product])
        {
            return [density];
        }

        var box = domain.Box();
        return product.Factors.Values.All(factor => new Tape(factor).Run<Interval>(box)[0].Low >= 0)
            ? product.Factors.Values.Select((factor, k) => density with { Node = ((k == 0 ? product.Coefficient : 1) * factor.Symbol).Node })
            : [density];
    }
}
