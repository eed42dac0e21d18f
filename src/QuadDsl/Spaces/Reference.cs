using System.Numerics.Tensors;
using QuadDsl.CodeModel;
using QuadDsl.Integration;
using QuadDsl.Kernels;
using QuadDsl.Measures;

namespace QuadDsl.Spaces;

/// <summary>Which integrals of the basis exist, and so which inner product conditions it.</summary>
internal enum Integrability
{
    /// <summary>Of the squares: the paper's setting, with the inner product of μ.</summary>
    Square,

    /// <summary>Only of the functions. The inner product damps μ by their size, so that squares weigh as the functions do.</summary>
    Absolute,

    /// <summary>Only of the functions times g. The inner product damps |g| μ likewise.</summary>
    Weighted,
}

/// <summary>A large positive rule that stands for the measure, with the specification's outputs at its nodes.</summary>
internal sealed class Reference
{
    public const int PatchSize = 512;

    private const int FittingNodes = 30_000;

    private readonly Specification specification;

    public Reference(Specification specification, IReadOnlyList<Patch> patches, Integrability integrability, string domain)
    {
        (this.specification, Integrability) = (specification, integrability);
        Patches = Patch.Regroup(patches, PatchSize);
        Count = Patches.Sum(patch => patch.Count);
        if (Count == 0)
        {
            throw new InvalidProblemException($"The domain is empty: no point has positive measure under {domain}.");
        }

        InnerWeights = integrability == Integrability.Square ? [.. Patches.Select(patch => patch.Weights)] : Damped();
    }

    public List<Patch> Patches { get; }

    public int Count { get; }

    public Integrability Integrability { get; }

    /// <summary>The weights of the inner product, patch by patch.</summary>
    public double[][] InnerWeights { get; }

    /// <summary>The estimated relative error of the moments.</summary>
    public double Error { get; set; }

    /// <summary>The integrator that made the rule, if one did.</summary>
    public Integrator? Integrator { get; init; }

    /// <summary>Whether the nodes are quasi-random, so that integrals have only a few digits.</summary>
    public bool IsQuasiRandom { get; init; }

    /// <summary>The declared basis, with each term's polynomials orthonormal under this rule and the term's factor.</summary>
    /// <param name="onSphere">Whether polynomials that vanish on the domain are to be expected.</param>
    public DeclaredBasis Fit(bool onSphere = false) =>
        new(specification.Terms, [.. specification.Terms.Select(term => term.Degree is { } degree ? Fit(term, degree, onSphere ? 1e-8 : 2e-13) : null)]);

    /// <summary>The declared basis with Chebyshev polynomials on a box that holds nearly all of each term: a first guess that needs few nodes.</summary>
    public DeclaredBasis Guess() => new(specification.Terms, [.. specification.Terms.Select(term =>
    {
        var weights = Patches.SelectMany((patch, k) => InnerWeights[k].Select((weight, m) => Math.Pow(Math.Sqrt(weight) * Size(term, patch, m), 2))).ToArray();
        Recurrence Box(int variable) => Range(variable, weights, 1e-13) is var (low, high) ? Recurrence.Chebyshev(term.Degree!.Value, low, high) : null!;
        return term.Degree is { } degree ? new ProductPolynomials([.. Enumerable.Range(0, Patches[0].Dimension).Select(Box)], term.Set, degree, 1) : null;
    })]);

    /// <summary>The size |e| of a term's factor at a node.</summary>
    private static double Size(Term term, Patch patch, int m) =>
        term.IsComplex ? double.Hypot(patch.Output(term.Row)[m], patch.Output(term.Row + 1)[m]) : Math.Abs(patch.Output(term.Row)[m]);

    private Polynomials Fit(Term term, int degree, double threshold)
    {
        int dimension = Patches[0].Dimension;
        var tables = Patches.ConvertAll(patch => patch.Table);
        Matrix points = Tables.Join(tables, 0, dimension), remainders = Tables.Join(tables, dimension, dimension);
        var roots = new double[Count];
        for (int k = 0, node = 0; k < Patches.Count; k++)
        {
            for (int m = 0; m < Patches[k].Count; m++)
            {
                roots[node++] = Math.Sqrt(InnerWeights[k][m]) * Size(term, Patches[k], m);
            }
        }

        if (!(TensorPrimitives.Max<double>(roots) > 1e-300))
        {
            return new ProductPolynomials([.. Enumerable.Repeat(Recurrence.Chebyshev(0, 0, 0), dimension)], term.Set, 0, 1);
        }

        // The graded recurrence holds a row for each product of degrees 1 and p − 1.
        double products = dimension * Enumerable.Range(1, Math.Max(0, degree - 1)).Aggregate(1.0, (count, n) => count * (n + dimension - 1) / n);
        if (dimension == 1 || term.Set != IndexSet.Total || products > 2000)
        {
            Recurrence[] marginals = [.. Enumerable.Range(0, dimension).Select(i => Recurrence.Fit(points.Row(i), remainders.Row(i), roots, degree))];
            return new ProductPolynomials(marginals, term.Set, degree, 1 / Recurrence.Normalise(roots));
        }

        if (Count > 2 * FittingNodes)
        {
            // Some of the nodes condition as well as all, but only all can show that a polynomial vanishes.
            int[] some = [.. Enumerable.Range(0, Count).Where(m => m * 0.6180339887498949 % 1 < (double)FittingNodes / Count)];
            double[] weights = Array.ConvertAll(some, m => roots[m] * Math.Sqrt((double)Count / some.Length));
            if (weights.Max() > 1e-300 && new GradedPolynomials(points.Pick(some), remainders.Pick(some), weights, degree, 1e-6) is { IsDeficient: false } fitted)
            {
                return fitted;
            }
        }

        return new GradedPolynomials(points, remainders, roots, degree, threshold);
    }

    /// <summary>The range of a variable that leaves out a share of the weight at each end.</summary>
    private (double Low, double High) Range(int variable, double[] weights, double share)
    {
        double[] x = [.. Patches.SelectMany(patch => patch.Coordinate(variable).ToArray())], sorted = [.. weights];
        Array.Sort(x, sorted);
        double cut = share * sorted.Sum(), below = 0, above = 0;
        int low = 0, high = x.Length - 1;
        while (low < high && (below += sorted[low]) < cut)
        {
            low++;
        }

        while (high > low && (above += sorted[high]) < cut)
        {
            high--;
        }

        return (x[low], x[high]);
    }

    /// <summary>Divides the weights by D = Σ over terms of (|e| × a bound on its polynomials) / its integral. Then b²/D is at most a multiple of |b|.</summary>
    private double[][] Damped()
    {
        int g = specification.Rows.Length, dimension = Patches[0].Dimension;
        (Patch Patch, int M)[] nodes = [.. Patches.SelectMany(patch => Enumerable.Range(0, patch.Count).Select(m => (patch, m)))];
        var weights = Array.ConvertAll(nodes, node => node.Patch.Weights[node.M]
            * (Integrability == Integrability.Weighted ? double.Hypot(node.Patch.Output(g)[node.M], node.Patch.Output(g + 1)[node.M]) : 1));
        var damping = new double[Count];
        foreach (var term in specification.Terms)
        {
            var bound = Array.ConvertAll(nodes, node => Size(term, node.Patch, node.M));
            if (term.Degree is > 0 and var degree)
            {
                double[] mass = [.. bound.Select((size, m) => size * weights[m])], radius = [.. Enumerable.Repeat(1.0, Count)];
                for (int i = 0; i < dimension; i++)
                {
                    var (low, high) = Range(i, mass, 0.02);
                    for (int m = 0; m < Count && high > low; m++)
                    {
                        double z = ((2 * nodes[m].Patch.Coordinate(i)[nodes[m].M]) - low - high) / (high - low);
                        radius[m] = term.Set == IndexSet.Tensor ? radius[m] * double.Hypot(1, z) : double.Hypot(radius[m], z);
                    }
                }

                bound = [.. bound.Select((size, m) => size == 0 ? 0 : Math.Min(1e300, size * Math.Pow(radius[m], degree)))];
            }

            double integral = Vectors.Dot(bound, weights);
            Vectors.AddScaled(damping, integral > 0 ? 1 / integral : 0, bound);
        }

        return [.. weights.Select((weight, m) => damping[m] > 1e-300 ? weight / damping[m] : 0).Chunk(PatchSize)];
    }
}
