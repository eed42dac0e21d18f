using QuadDsl.Expressions;
using QuadDsl.Language;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>The variables of a domain that are independent of all others, and what of its densities and conditions is left.</summary>
internal sealed class ProductMeasure
{
    private readonly Domain domain;

    /// <summary>The laws whose arguments are constant, by their variable.</summary>
    private readonly Dictionary<int, LawMeasure> independentLaws;

    /// <summary>The densities, by the variable whose marginal takes them; under −1 the rest.</summary>
    private readonly ILookup<int, Named> densities;

    public ProductMeasure(Domain domain, bool balanced)
    {
        this.domain = domain;
        independentLaws = domain.Factors.OfType<LawMeasure>().Where(law => law.IsIndependent).ToDictionary(law => law.First);
        Normals = [.. domain.Factors.OfType<MultiNormalMeasure>()];

        densities = domain.Densities.SelectMany(SplitByVariable).ToLookup(density => Owner(density.Node));
        var conditions = Graph.Conjuncts(domain.Condition).ToLookup(Owner);
        Densities = [.. densities[-1]];
        Condition = Graph.All(conditions[-1]);

        Marginals = new Marginal?[domain.Dimension];
        for (int i = 0; i < Marginals.Length; i++)
        {
            if (MarginalChart(i, Graph.All(conditions[i])) is { } chart)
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

    private Interval[] Box => field ??= domain.Box();

    /// <summary>The densities that one variable's marginal took, in the user's variables.</summary>
    public IEnumerable<Named> DensitiesOf(int variable) => densities[variable];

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
    private Chart? MarginalChart(int variable, Node condition)
    {
        var x = Node.Variable(0);
        if (MarginalAxis(variable, x) is not { } axis)
        {
            return null;
        }

        Node InX(Node node) => Graph.Substitute(node, _ => x);

        Named[] densitiesInX = [.. densities[variable].Select(density => density with { Node = InX(density.Node) })];
        return new Chart([domain.Names[variable]], [Cell.Whole], [axis], [x], densitiesInX, InX(condition));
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

    /// <summary>The factors of a product, with those of a quotient's denominator inverted.</summary>
    private static List<Node> FactorsOf(Node node)
    {
        List<Node> factors = [];
        var pending = new Stack<(Node Node, bool IsInverted)>([(node, false)]);
        while (pending.TryPop(out var next))
        {
            var (part, isInverted) = next;
            if (part.First < part.Last && part.Operation is Operation.Multiply or Operation.Divide)
            {
                pending.Push((part.B!, isInverted ^ (part.Operation == Operation.Divide)));
                pending.Push((part.A!, isInverted));
                continue;
            }

            Node[] own = part.First < part.Last && Separation.Of([part])[0] is [var only]
                ? [Node.Constant(only.Coefficient), .. only.Factors.Values]
                : [part];
            factors.AddRange(own.Select(factor => isInverted ? (1 / factor.Symbol).Node : factor));
        }

        return factors;
    }

    /// <summary>A density as a factor for each variable and one for the rest, if none of them can be negative.</summary>
    private IEnumerable<Named> SplitByVariable(Named density)
    {
        var factors = FactorsOf(density.Node);
        int first = factors.Where(factor => !factor.IsConstant).Select(Owner).FirstOrDefault(-1);
        var groups = factors.GroupBy(factor => factor.IsConstant ? first : Owner(factor)).Select(Graph.Product).ToList();
        bool isSplit = groups.Count > 1 && groups.TrueForAll(group => new Tape(group).Run<Interval>(Box)[0].Low >= 0);
        return isSplit ? groups.Select(group => density with { Node = group }) : [density];
    }
}
