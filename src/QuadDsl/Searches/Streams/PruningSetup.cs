using System.Collections.Immutable;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Solvers;
using static System.FormattableString;

namespace QuadDsl.Searches;

/// <summary>A declared function, or a factor times polynomials.</summary>
/// <param name="Declared">The term as declared.</param>
/// <param name="Row">The first row of the function or factor in <see cref="BlockTable.Functions"/>.</param>
/// <param name="Parts">Its rows there: 2 if it or the weights are complex.</param>
/// <param name="Polynomials">The polynomials that it multiplies, if any.</param>
internal sealed record PrunedTerm(Term Declared, int Row, int Parts, ProductPlan? Polynomials)
{
    /// <summary>The real moments of the term.</summary>
    public int Moments => Parts * (Polynomials?.Count ?? 1);
}

/// <summary>What the threads of one streaming pruning share: the functions, the settings and the sizes that follow from them.</summary>
internal sealed class PruningSetup
{
    /// <summary>The entries of a block's tables: 16 MB, unless N is so large that the smallest groups take more.</summary>
    private const int BlockEntries = 1 << 21;

    /// <summary>Beside its coordinates and functions, a point has a weight in its block and another in the support.</summary>
    private const int WeightsPerPoint = 2;

    /// <summary>Pruning a block leaves up to one point for each group, so this many make it worth a level of the tree.</summary>
    private const int SmallestGroup = 4;

    /// <summary>More points in a group would save few eliminations, and lengthen its rounded sum.</summary>
    private const int LargestGroup = 1024;

    private PruningSetup(PruningKind kind, QuadratureOptions options, IEnumerable<string> variables, IEnumerable<Term> terms)
    {
        if (!Enum.IsDefined(kind) || options.Threads < 1 || !(options.Tolerance > 0))
        {
            throw new InvalidProblemException(
                "Pruning needs a known kind, at least one thread and a positive tolerance, "
                + Invariant($"but has {kind}, {options.Threads} and {options.Tolerance}."));
        }

        Kind = kind;
        Options = options;
        Variables = [.. variables];
        foreach (var term in terms)
        {
            AddTerm(term);
        }

        GroupCount = Recombination.GroupCount(Moments);
        int entriesPerPoint = Width + TableRows + WeightsPerPoint;
        int pointsPerGroup = Math.Clamp(BlockEntries / entriesPerPoint / GroupCount, SmallestGroup, LargestGroup);
        BlockSize = GroupCount * pointsPerGroup;
    }

    public PruningKind Kind { get; }

    public QuadratureOptions Options { get; }

    /// <summary>What declares the functions; null if the input rows are the functions' values.</summary>
    public Declaration? Declaration { get; private init; }

    /// <summary>The generated code; null if the input rows are the functions' values.</summary>
    public Evaluator? Evaluator { get; private init; }

    public ImmutableArray<string> Variables { get; }

    public List<PrunedTerm> Terms { get; } = [];

    /// <summary>The doubles in a stored point.</summary>
    public int Width => Variables.Length;

    public bool HasComplexWeights => Kind == PruningKind.Complex;

    /// <summary>Whether the weights are divided by their sum.</summary>
    public bool IsNormalised => Declaration is { IsNormalised: true };

    /// <summary>Whether a stored point is a plain row of complex values.</summary>
    public bool HasComplexRows => Evaluator is null && HasComplexWeights;

    /// <summary>The rows that the generated code writes.</summary>
    public int DeclaredRows { get; private set; }

    /// <summary>Those rows, with two for every term if the weights are complex.</summary>
    public int TableRows { get; private set; }

    /// <summary>The number of real moments.</summary>
    public int Moments { get; private set; }

    /// <summary>N: the most nodes that the rule may have.</summary>
    public int Nodes => HasComplexWeights ? Moments / 2 : Moments;

    /// <summary>The highest degree of a polynomial term; 0 if there is none.</summary>
    public int Degree { get; private set; }

    public bool HasPolynomials => Degree > 0;

    /// <summary>The groups of a round of <see cref="Recombination"/>, and so the most points that pruning a block leaves.</summary>
    public int GroupCount { get; }

    /// <summary>The points in a block. It depends on the functions alone, and so does the result.</summary>
    public int BlockSize { get; }

    /// <summary>For points at which the declared basis is evaluated.</summary>
    public static PruningSetup ForSpace(Space space, PruningKind kind, QuadratureOptions options) =>
        new PruningSetup(kind, options, space.Declaration.Variables, space.Declaration.Terms)
        {
            Declaration = space.Declaration,
            Evaluator = space.Evaluator,
        };

    /// <summary>For rows that hold the values of so many functions, which are named f1, f2, ….</summary>
    public static PruningSetup ForPlainRows(int functions, PruningKind kind, QuadratureOptions options)
    {
        if (functions is < 1 or > Limits.Functions)
        {
            throw new InvalidProblemException(Invariant($"A row must hold from 1 to {Limits.Functions} functions, but holds {functions}."));
        }

        bool isComplex = kind == PruningKind.Complex;
        List<string> columns = [];
        List<Term> terms = [];
        for (int number = 1; number <= functions; number++)
        {
            string name = Invariant($"f{number}");
            terms.Add(new Term(name, columns.Count, isComplex));
            if (isComplex)
            {
                columns.Add(name + "_re");
                columns.Add(name + "_im");
            }
            else
            {
                columns.Add(name);
            }
        }

        return new PruningSetup(kind, options, columns, terms);
    }

    private void AddTerm(Term declared)
    {
        int degree = declared.Degree ?? 0;
        int parts = declared.IsComplex || HasComplexWeights ? 2 : 1;
        var polynomials = degree > 0 ? new ProductPlan(Width, degree, declared.Set) : null;
        var term = new PrunedTerm(declared, TableRows, parts, polynomials);
        Terms.Add(term);
        DeclaredRows += declared.IsComplex ? 2 : 1;
        TableRows += parts;
        Moments += term.Moments;
        Degree = Math.Max(Degree, degree);
        if (Moments > parts * Limits.Functions)
        {
            throw PruningErrors.TooManyFunctions();
        }
    }
}
