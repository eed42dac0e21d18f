using System.Collections.Immutable;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Kernels;
using QuadDsl.Sampling;
using QuadDsl.Solvers;
using static System.FormattableString;

namespace QuadDsl.Searches;

/// <summary>A declared function or polynomial factor, which fills <paramref name="Parts"/> rows of the block's table from <paramref name="Row"/> on.</summary>
internal sealed record PrunedTerm(Term Declared, int Row, int Parts, ProductPlan? Polynomials);

/// <summary>What the threads of one streaming pruning share: the functions, the settings and the sizes that follow from them.</summary>
internal sealed class PruningSpace
{
    /// <summary>The entries of a block's tables: 16 MB, unless N is so large that four times the groups take more.</summary>
    private const int BlockEntries = 1 << 21;

    /// <summary>More points in a group would save few eliminations, and lengthen its rounded sum.</summary>
    private const int LargestGroup = 1024;

    private readonly Declaration? declaration;

    public PruningSpace(Space space, PruningKind kind, QuadratureOptions options)
        : this(kind, options, space.Declaration.Variables, space.Declaration.Terms)
    {
        (declaration, Evaluator) = (space.Declaration, space.Evaluator);
    }

    public PruningSpace(int functions, PruningKind kind, QuadratureOptions options)
        : this(kind, options, PlainNames(functions, kind), Enumerable.Range(0, functions).Select(i => PlainTerm(i, kind)))
    {
    }

    private PruningSpace(PruningKind kind, QuadratureOptions options, IEnumerable<string> variables, IEnumerable<Term> terms)
    {
        if (!Enum.IsDefined(kind) || options.Threads < 1 || !(options.Tolerance > 0))
        {
            throw new InvalidProblemException(Invariant(
                $"Pruning needs a known kind, at least one thread and a positive tolerance, but has {kind}, {options.Threads} and {options.Tolerance}."));
        }

        (Kind, Options, Variables) = (kind, options, [.. variables]);
        foreach (var term in terms)
        {
            int parts = term.IsComplex || kind == PruningKind.Complex ? 2 : 1;
            var plan = term.Degree > 0 ? new ProductPlan(Width, term.Degree.Value, term.Set) : null;
            Terms.Add(new(term, TableRows, parts, plan));
            (TableRows, Moments, Degree) = (TableRows + parts, Moments + (parts * (plan?.Count ?? 1)), Math.Max(Degree, term.Degree ?? 0));
            DeclaredRows += term.IsComplex ? 2 : 1;
            if (Moments > parts * Limits.Functions)
            {
                throw PruningErrors.TooManyFunctions();
            }
        }

        int groups = Recombination.Groups(Moments);
        BlockSize = groups * Math.Clamp(BlockEntries / (Width + TableRows + 2) / groups, 4, LargestGroup);
    }

    public PruningKind Kind { get; }

    public QuadratureOptions Options { get; }

    /// <summary>The generated code; null if the input rows are the functions' values.</summary>
    public Evaluator? Evaluator { get; }

    public ImmutableArray<string> Variables { get; }

    public List<PrunedTerm> Terms { get; } = [];

    /// <summary>The doubles in a stored point.</summary>
    public int Width => Variables.Length;

    public bool HasComplexRows => Evaluator is null && Kind == PruningKind.Complex;

    /// <summary>The rows that the generated code writes.</summary>
    public int DeclaredRows { get; }

    /// <summary>Those rows, with two for every term if the weights are complex.</summary>
    public int TableRows { get; }

    /// <summary>The number of real moments.</summary>
    public int Moments { get; }

    /// <summary>N: the most nodes that the rule may have.</summary>
    public int Nodes => Kind == PruningKind.Complex ? Moments / 2 : Moments;

    /// <summary>The highest degree of a polynomial term; 0 if there is none.</summary>
    public int Degree { get; }

    /// <summary>The points in a block. It depends on the space alone, and so does the result.</summary>
    public int BlockSize { get; }

    /// <summary>Makes the rule of the kept points, with their weights multiplied by <paramref name="scale"/>.</summary>
    public PrunedRule Describe(Block kept, double scale, long samples, double residual)
    {
        double[] weights = [.. kept.Weights], imaginary = [.. kept.ImaginaryWeights];
        Vectors.Scale(weights, scale);
        Vectors.Scale(imaginary, scale);
        double[] sizes = [.. weights.Select((weight, i) => double.Hypot(weight, imaginary.Length > 0 ? imaginary[i] : 0))];
        if (scale != 1 && !Array.TrueForAll(sizes, double.IsNormal))
        {
            throw new InvalidProblemException(Invariant($"With the default weight {scale}, a pruned weight is out of the range of doubles."));
        }

        var evidence = new RuleEvidence
        {
            Kind = Kind == PruningKind.Positive ? RuleKind.Positive : RuleKind.Signed,
            Route = RuleRoute.Pruning,
            Dimension = Nodes,
            Residual = residual,
            MomentError = MomentLedger.Accuracy,
            ConditionNumber = sizes.Select((size, i) => size / ApproximationWeight(kept.Point(i))).Sum(),
            Samples = samples,
            Warnings = kept.Count > 0 ? [] : ["Every moment is zero, so the rule has no nodes."],
        };
        var source = declaration is null ? RuleSource.None : new([.. declaration.Sources], [.. declaration.Parameters]);
        var rule = new QuadratureRule(Variables, [.. kept.Points], weights, imaginary, evidence, source);
        return new([.. Enumerable.Range(0, kept.Count).Select(kept.Index)], rule);
    }

    private static Term PlainTerm(int index, PruningKind kind) =>
        new(Invariant($"f{index + 1}"), kind == PruningKind.Complex ? 2 * index : index, kind == PruningKind.Complex);

    private static IEnumerable<string> PlainNames(int functions, PruningKind kind) => functions is >= 1 and <= Limits.Functions
        ? Enumerable.Range(0, functions).Select(i => PlainTerm(i, kind)).SelectMany(term => term.IsComplex ? [term.Text + "_re", term.Text + "_im"] : new[] { term.Text })
        : throw new InvalidProblemException(Invariant($"A row must hold from 1 to {Limits.Functions} functions, but holds {functions}."));

    private double ApproximationWeight(ReadOnlySpan<double> point) => Evaluator is null ? 1
        : declaration!.HasInducedWeight ? double.NaN
        : Evaluator.Formula.ApproximationWeight(new Column<Scalar>(Array.ConvertAll(point.ToArray(), x => new Scalar(x)))).Value;
}
