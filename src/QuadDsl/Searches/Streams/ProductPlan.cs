using QuadDsl.CodeModel;

namespace QuadDsl.Searches;

/// <summary>
/// The products ∏ pᵥ,αᵥ(xᵥ) of an index set, in an order in which each is an earlier one, its parent, times one
/// factor in a later variable. Factor 0 is the constant, and factor v · Degree + k is pᵥ,ₖ for k from 1 to Degree.
/// </summary>
internal sealed class ProductPlan
{
    /// <summary>The factor 1, which is also the first product and the root of the tree.</summary>
    public const int Constant = 0;

    private readonly IndexSet set;
    private readonly List<Parent> parents = [];
    private readonly List<int> factors = [Constant];

    public ProductPlan(int variables, int degree, IndexSet set)
    {
        this.set = set;
        Variables = variables;
        Degree = degree;
        AddChildren(depth: 0, Constant, firstVariable: 0, highestDegree: degree);
        Parents = [.. parents];
        Factors = [.. factors];
        Depth = parents.Max(parent => parent.Depth);
    }

    public int Variables { get; }

    public int Degree { get; }

    /// <summary>The products that have children, depth first.</summary>
    public Parent[] Parents { get; }

    /// <summary>The last factor of each product.</summary>
    public int[] Factors { get; }

    public int Count => Factors.Length;

    /// <summary>The greatest depth of a parent.</summary>
    public int Depth { get; }

    public int Factor(int variable, int degree) => (variable * Degree) + degree;

    public int VariableOf(int factor) => (factor - 1) / Degree;

    public int DegreeOf(int factor) => ((factor - 1) % Degree) + 1;

    /// <summary>Lists the children of a product, and then their descendants.</summary>
    /// <param name="depth">The number of the product's factors, without the constant.</param>
    /// <param name="factor">Its last factor.</param>
    /// <param name="firstVariable">The first variable after those of its factors.</param>
    /// <param name="highestDegree">The highest degree that the index set allows in one further variable.</param>
    private void AddChildren(int depth, int factor, int firstVariable, int highestDegree)
    {
        long childCount = (long)(Variables - firstVariable) * highestDegree;
        if (factors.Count + childCount > Limits.Functions)
        {
            throw PruningErrors.TooManyFunctions();
        }

        List<int> children = [];
        for (int variable = firstVariable; variable < Variables; variable++)
        {
            for (int degree = 1; degree <= highestDegree; degree++)
            {
                children.Add(Factor(variable, degree));
            }
        }

        factors.AddRange(children);
        parents.Add(new Parent(depth, factor, End: factors.Count));
        foreach (int child in children)
        {
            int nextVariable = VariableOf(child) + 1;
            int degreeLeft = DegreeLeft(highestDegree, DegreeOf(child));
            if (degreeLeft > 0 && nextVariable < Variables)
            {
                AddChildren(depth + 1, child, nextVariable, degreeLeft);
            }
        }
    }

    /// <summary>The highest degree of a further variable, once one has taken <paramref name="taken"/>.</summary>
    private int DegreeLeft(int highestDegree, int taken) => set switch
    {
        IndexSet.Total => highestDegree - taken,
        IndexSet.Tensor => highestDegree,

        // The hyperbolic cross: ∏ (αᵥ + 1) ≤ Degree + 1.
        _ => ((highestDegree + 1) / (taken + 1)) - 1,
    };

    /// <summary>A product that has children.</summary>
    /// <param name="Depth">The number of its factors. Its own parent is the latest of one less.</param>
    /// <param name="Factor">Its last factor.</param>
    /// <param name="End">The product after its last child. Its children follow those of the parent before it.</param>
    public readonly record struct Parent(int Depth, int Factor, int End);
}
