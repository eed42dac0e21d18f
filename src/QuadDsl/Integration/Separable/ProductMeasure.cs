using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>The variables of a domain that are independent of all others, and what of its densities and conditions is left.</summary>
internal sealed class ProductMeasure
{
    private readonly Domain domain;

    /// <summary>The laws whose arguments are constant, by their variable.</summary>
    private readonly Dictionary<int, LawMeasure> independentLaws;

    public ProductMeasure(Domain domain, bool balanced)
    {
        this.domain = domain;
        independentLaws = domain.Factors.OfType<LawMeasure>().Where(law => law.IsIndependent).ToDictionary(law => law.First);
        Normals = [.. domain.Factors.OfType<MultiNormalMeasure>()];

        List<Named> densities = [.. domain.Densities.SelectMany(SplitByVariable)];
        var conditions = Graph.Conjuncts(domain.Condition);
        Densities = densities.FindAll(density => Owner(density.Node) < 0);
        Condition = Graph.All(conditions.Where(condition => Owner(condition) < 0));

        Marginals = new Marginal?[domain.Dimension];
        for (int i = 0; i < Marginals.Length; i++)
        {
            if (MarginalChart(i, densities, conditions) is { } chart)
            {
                // Copies of one law share the work.
                Marginals[i] = Array.Find(Marginals, earlier => earlier?.IsSameAs(chart) == true) ?? new Marginal(chart, balanced);
            }
        }
    }

    /// <summary>
    /// The marginal of each independent variable, else null. In a <c>MultiNormal</c> it is of the standard variable behind it.
    /// </summary>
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
        if (Normals.Length == 0)
        {
            return [.. nodes];
        }

        Node[] coordinates = [.. Enumerable.Range(0, domain.Dimension).Select(Node.Variable)];
        foreach (var normal in Normals)
        {
            var offsets = normal.Mix(coordinates[normal.First..(normal.First + normal.Count)]);
            for (int i = 0; i < normal.Count; i++)
            {
                coordinates[normal.First + i] = (normal.Origin[i] + offsets[i].Symbol).Node;
            }
        }

        return Graph.Substitute(nodes, i => coordinates[i]);
    }

    /// <summary>The variable whose marginal takes an expression: an independent one, if it uses that alone. Otherwise −1.</summary>
    private int Owner(Node node) => node.First == node.Last && independentLaws.ContainsKey(node.First) ? node.First : -1;

    /// <summary>One variable's law with its own densities and conditions, all in variable 0; null if it is not independent.</summary>
    private Chart? MarginalChart(int variable, List<Named> densities, List<Node> conditions)
    {
        var x = Node.Variable(0);
        if (MarginalAxis(variable, x) is not { } axis)
        {
            return null;
        }

        Node InX(Node node) => Graph.Substitute(node, _ => x);

        var ownDensities = densities.FindAll(density => Owner(density.Node) == variable);
        var ownCondition = Graph.All(conditions.Where(condition => Owner(condition) == variable));
        var densitiesInX = ownDensities.ConvertAll(density => density with { Node = InX(density.Node) });
        return new Chart([domain.Names[variable]], [Cell.Whole], [axis], [x], densitiesInX, InX(ownCondition));
    }

    private Axis? MarginalAxis(int variable, Node x)
    {
        if (independentLaws.TryGetValue(variable, out var law))
        {
            return Laws.Axis(law.Text, law.Law, law.Axis.Arguments, x);
        }

        var normal = Array.Find(Normals, block => variable >= block.First && variable < block.First + block.Count);
        return normal is null ? null : Laws.StandardNormal(normal.Text, x);
    }

    /// <summary>A density as a factor for each variable, if it is such a product and no factor can be negative.</summary>
    private IEnumerable<Named> SplitByVariable(Named density)
    {
        if (Separation.Of([density.Node])[0] is not [{ Coefficient: > 0, Factors.Count: > 1 } product])
        {
            return [density];
        }

        Node[] factors = [.. product.Factors.Values];
        var box = domain.Box();
        if (!Array.TrueForAll(factors, factor => new Tape(factor).Run<Interval>(box)[0].Low >= 0))
        {
            return [density];
        }

        factors[0] = (product.Coefficient * factors[0].Symbol).Node;
        return factors.Select(factor => density with { Node = factor });
    }
}
