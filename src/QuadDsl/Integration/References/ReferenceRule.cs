using System.Numerics.Tensors;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Kernels;
using QuadDsl.Measures;
using QuadDsl.Polynomials;

namespace QuadDsl.Integration;

/// <summary>Which integrals of the basis exist, and so which inner product conditions it.</summary>
internal enum Integrability
{
    /// <summary>Of the squares: the paper's setting, with the inner product of μ.</summary>
    Square,

    /// <summary>Only of the functions. The inner product damps μ by their size, so that squares weigh as the functions do.</summary>
    Absolute,

    /// <summary>Only of the functions times g. The inner product damps |g| μ likewise.</summary>
    Weighted,

    /// <summary>Of the squares, but they are so much larger than the functions that μ is damped all the same.</summary>
    Balanced,
}

/// <summary>A large positive rule that stands for the measure, with the specification's outputs at its nodes.</summary>
internal sealed class ReferenceRule
{
    public const int PatchSize = 512;

    private const int FittingNodes = 30_000;

    private readonly Specification specification;
    private bool? isUnbalanced;

    public ReferenceRule(Specification specification, IReadOnlyList<Patch> patches, Integrability integrability, string domain)
    {
        (this.specification, Integrability) = (specification, integrability);
        Patches = Patch.Regroup(patches, PatchSize);
        Count = Patches.Sum(patch => patch.Count);
        if (Count == 0)
        {
            throw new InvalidProblemException($"The domain is empty: no point has positive measure under {domain}.");
        }

        InnerWeights = [.. Patches.Select(patch => patch.Weights)];
        if (integrability is Integrability.Absolute or Integrability.Weighted)
        {
            Damp(Balancing.Envelope(this, specification.Terms, Undamped));
        }
    }

    public List<Patch> Patches { get; }

    public int Count { get; }

    public Integrability Integrability { get; }

    /// <summary>The weights of the inner product, patch by patch.</summary>
    public double[][] InnerWeights { get; private set; }

    public int Dimension => Patches[0].Dimension;

    /// <summary>Whether the polynomials' squares weigh far more than they do, so that they should be balanced.</summary>
    public bool IsUnbalanced => isUnbalanced ??= Balancing.Amplification(this, specification.Terms, Undamped) > Balancing.Tolerable;

    /// <summary>The estimated relative error of the moments.</summary>
    public double Error { get; set; }

    /// <summary>The integrator that made the rule, if one did.</summary>
    public Integrator? Integrator { get; init; }

    /// <summary>Whether the nodes are quasi-random, so that integrals have only a few digits.</summary>
    public bool IsQuasiRandom { get; init; }

    /// <summary>The declared basis, with each term's polynomials orthonormal under this rule and the term's factor.</summary>
    /// <param name="onSphere">Whether polynomials that vanish on the domain are to be expected.</param>
    /// <param name="cancellation">Stops the work.</param>
    public DeclaredBasis Fit(bool onSphere, CancellationToken cancellation)
    {
        DeclaredBasis Once() => new(specification.Terms, [.. specification.Terms.Select(term => term.Degree is { } degree ? Fit(term, degree, onSphere ? 1e-8 : 2e-13) : null)]);
        var basis = Once();
        double[]? before = null;
        for (int step = 0; step < 40 && Integrability != Integrability.Square && IsUnbalanced; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var damping = Balancing.Lewis(this, basis);
            Damp(damping);
            basis = Once();

            // At the fixed point each node's weight times D is its leverage, and these add up to the number of rows.
            if (before is not null && Undamped.Select((weight, m) => Math.Abs(Math.Log(damping[m] / before[m])) > 0.5 ? weight * Math.Min(damping[m], 1e300) : 0).Sum() < 0.01)
            {
                break;
            }

            before = damping;
        }

        return basis;
    }

    /// <summary>The declared basis with Chebyshev polynomials on a box that holds nearly all of each term: a first guess that needs few nodes.</summary>
    public DeclaredBasis Guess() => new(specification.Terms, [.. specification.Terms.Select(term =>
    {
        var weights = Array.ConvertAll(Roots(term), root => root * root);
        Recurrence Box(int variable)
        {
            var (low, high) = Range(variable, weights, 1e-13);
            return Recurrence.Chebyshev(term.Degree!.Value, low, high);
        }

        return term.Degree is { } degree ? new ProductPolynomials([.. Enumerable.Range(0, Dimension).Select(Box)], term.Set, degree, 1) : null;
    })]);

    /// <summary>A value for each node, in order.</summary>
    public double[] Gather(Func<Patch, int, double> value)
    {
        var (values, node) = (new double[Count], 0);
        foreach (var patch in Patches)
        {
            for (int m = 0; m < patch.Count; m++)
            {
                values[node++] = value(patch, m);
            }
        }

        return values;
    }

    /// <summary>The size |e| of a term's factor at each node.</summary>
    public double[] Sizes(Term term) => Gather((patch, m) => double.Hypot(patch.Output(term.Row)[m], term.IsComplex ? patch.Output(term.Row + 1)[m] : 0));

    /// <summary>The rows times the square roots of the inner product's weights, a patch at a time in one table.</summary>
    public IEnumerable<Matrix> Weighted(DeclaredBasis basis, CancellationToken cancellation = default)
    {
        var values = new Matrix(0, 0);
        foreach (var (patch, weights) in Patches.Zip(InnerWeights))
        {
            cancellation.ThrowIfCancellationRequested();
            patch.Evaluate(basis, values);
            values.ScaleColumns(Array.ConvertAll(weights, Math.Sqrt));
            yield return values;
        }
    }

    /// <summary>The norm of each row.</summary>
    public double[] Lengths(DeclaredBasis basis)
    {
        var lengths = new double[basis.Rows];
        foreach (var block in Weighted(basis))
        {
            for (int row = 0; row < lengths.Length; row++)
            {
                lengths[row] = double.Hypot(lengths[row], Vectors.Norm(block.Row(row)));
            }
        }

        return lengths;
    }

    /// <summary>The weights of |g| μ.</summary>
    public double[] FunctionalWeights =>
        Gather((patch, m) => patch.Weights[m] * double.Hypot(patch.Output(specification.Rows.Length)[m], patch.Output(specification.Rows.Length + 1)[m]));

    private double[] Undamped => Integrability == Integrability.Weighted ? FunctionalWeights : Gather((patch, m) => patch.Weights[m]);

    private void Damp(double[] damping) => InnerWeights = [.. Undamped.Zip(damping, (weight, by) => by > 1e-300 ? weight / by : 0).Chunk(PatchSize)];

    private double[] Roots(Term term)
    {
        var (roots, node) = (Sizes(term), 0);
        foreach (var weights in InnerWeights)
        {
            foreach (double weight in weights)
            {
                roots[node++] *= Math.Sqrt(weight);
            }
        }

        return roots;
    }

    private PolynomialBasis Fit(Term term, int degree, double threshold)
    {
        int dimension = Dimension;
        var tables = Patches.ConvertAll(patch => patch.Table);
        Matrix points = Tables.Join(tables, 0, dimension), remainders = Tables.Join(tables, dimension, dimension);
        var roots = Roots(term);
        if (!(TensorPrimitives.Max<double>(roots) > 1e-300))
        {
            return new ProductPolynomials([.. Enumerable.Repeat(Recurrence.Chebyshev(0, 0, 0), dimension)], term.Set, 0, 1);
        }

        // The graded recurrence holds a row for each product of degrees 1 and p − 1.
        double products = dimension * Enumerable.Range(1, Math.Max(0, degree - 1)).Aggregate(1.0, (count, n) => count * (n + dimension - 1) / n);
        if (dimension == 1 || term.Set != IndexSet.Total || products > 2000)
        {
            Recurrence[] marginals = [.. Enumerable.Range(0, dimension).Select(i => Recurrence.Fit(points.Row(i), remainders.Row(i), roots, degree))];
            return new ProductPolynomials(marginals, term.Set, degree, 1 / Norms.Normalise(roots));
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
    public (double Low, double High) Range(int variable, double[] weights, double share)
    {
        double[] x = Gather((patch, m) => patch.Table[variable, m]), sorted = [.. weights];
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
}
