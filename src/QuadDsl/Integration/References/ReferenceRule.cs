using QuadDsl.Declarations;
using QuadDsl.Kernels;
using QuadDsl.Polynomials;

namespace QuadDsl.Integration;

/// <summary>
/// A large positive rule that stands for the measure, with the specification's outputs at its nodes. It has two sets
/// of weights: those of μ, which give the moments, and those of the inner product, which <see cref="Balancing"/> may damp.
/// </summary>
internal sealed class ReferenceRule
{
    /// <summary>The nodes of every patch but the last. The basis is tabulated on one patch at a time.</summary>
    public const int PatchSize = 512;

    // A smaller damping has all but underflowed: the basis vanishes at that node, and a weight divided by it would overflow.
    private const double LeastDamping = 1e-300;

    private readonly Specification specification;
    private bool? isUnbalanced;

    /// <param name="specification">What the patches hold at each node.</param>
    /// <param name="patches">The nodes. Those without weight are left out.</param>
    /// <param name="integrability">Which integrals exist.</param>
    /// <param name="domain">The measure's text, for the error if it is empty.</param>
    public ReferenceRule(Specification specification, IReadOnlyList<Patch> patches, Integrability integrability, string domain)
    {
        this.specification = specification;
        Integrability = integrability;
        Patches = Patch.Regroup(patches, PatchSize);
        Count = Patches.Sum(patch => patch.Count);
        if (Count == 0)
        {
            throw new InvalidProblemException($"The domain is empty: no point has positive measure under {domain}.");
        }

        InnerWeights = [.. Patches.Select(patch => patch.Weights)];
        if (integrability is Integrability.Absolute or Integrability.Weighted)
        {
            Damp(Balancing.Envelope(this, Terms, UndampedWeights));
        }
    }

    public List<Patch> Patches { get; }

    /// <summary>The number of nodes.</summary>
    public int Count { get; }

    public int Dimension => Patches[0].Dimension;

    /// <summary>The terms of the basis, whose factors the nodes hold.</summary>
    public IReadOnlyList<Term> Terms => specification.Terms;

    public Integrability Integrability { get; }

    /// <summary>The weights of the inner product, patch by patch.</summary>
    public double[][] InnerWeights { get; private set; }

    /// <summary>The weights that the inner product starts from: those of μ, or of |g| μ if only that has integrals.</summary>
    public double[] UndampedWeights =>
        Integrability == Integrability.Weighted ? FunctionalWeights : Gather((patch, m) => patch.Weights[m]);

    /// <summary>The weights of |g| μ.</summary>
    public double[] FunctionalWeights =>
        Gather((patch, m) => patch.Weights[m] * double.Hypot(FunctionalWeight(patch, part: 0)[m], FunctionalWeight(patch, part: 1)[m]));

    /// <summary>Whether the polynomials' squares weigh far more than they do, so that they should be balanced.</summary>
    public bool IsUnbalanced => isUnbalanced ??= Balancing.Amplification(this, Terms, UndampedWeights) > Balancing.Tolerable;

    /// <summary>The estimated relative error of the moments.</summary>
    public double Error { get; set; }

    /// <summary>What most of that error is due to, as a clause; null if nothing in particular.</summary>
    public string? ErrorCause { get; set; }

    /// <summary>The searches that gave up where no bound says what they may have missed, a sentence each.</summary>
    public List<string> Caveats { get; } = [];

    /// <summary>Whether the rule is exact by a theorem, so that the error is only that of rounding.</summary>
    public bool IsErrorBound { get; init; }

    /// <summary>The integrator that made the rule, if one did.</summary>
    public Integrator? Integrator { get; init; }

    /// <summary>Whether the nodes are quasi-random, so that integrals have only a few digits.</summary>
    public bool IsQuasiRandom { get; init; }

    /// <summary>The real (0) or imaginary (1) part of g at a patch's nodes.</summary>
    public Span<double> FunctionalWeight(Patch patch, int part) => patch.Output(specification.Rows.Length + part);

    /// <summary>A value for each node, in order, given its patch and its place there.</summary>
    public double[] Gather(Func<Patch, int, double> value)
    {
        var values = new double[Count];
        int node = 0;
        foreach (var patch in Patches)
        {
            for (int m = 0; m < patch.Count; m++)
            {
                values[node++] = value(patch, m);
            }
        }

        return values;
    }

    /// <summary>One variable at each node.</summary>
    public double[] Coordinates(int variable) => Gather((patch, m) => patch.Table[variable, m]);

    /// <summary>The size |e| of a term's factor at each node.</summary>
    public double[] Sizes(Term term) =>
        Gather((patch, m) => double.Hypot(patch.Output(term.Row)[m], term.IsComplex ? patch.Output(term.Row + 1)[m] : 0));

    /// <summary>The range of a variable that leaves out a share of some weights at each end.</summary>
    public (double Low, double High) Range(int variable, double[] weights, double share)
    {
        var x = Coordinates(variable);
        double[] sortedWeights = [.. weights];
        Array.Sort(x, sortedWeights);
        double allowed = share * sortedWeights.Sum();

        int low = 0;
        int high = x.Length - 1;
        double below = sortedWeights[low];
        while (low < high && below < allowed)
        {
            low++;
            below += sortedWeights[low];
        }

        double above = sortedWeights[high];
        while (high > low && above < allowed)
        {
            high--;
            above += sortedWeights[high];
        }

        return (x[low], x[high]);
    }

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

    /// <summary>Makes the inner product's weights the undamped ones divided by D, which is given at each node.</summary>
    public void Damp(double[] damping)
    {
        var weights = UndampedWeights.Zip(damping, (weight, divisor) => divisor > LeastDamping ? weight / divisor : 0);
        InnerWeights = [.. weights.Chunk(PatchSize)];
    }
}
