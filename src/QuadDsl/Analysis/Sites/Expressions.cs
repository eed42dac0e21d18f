using QuadDsl.Bases;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Spaces;

namespace QuadDsl.Analysis;

/// <summary>The paper's functions as traced expressions, and their sizes along a path.</summary>
internal sealed class Expressions
{
    private readonly GermTape tape;
    private readonly bool isInducedWeight;
    private readonly Node userDensities;

    public Expressions(Problem problem, Functional functional, Node? density)
    {
        (Problem, Region, Representer, Density) = (problem, new(problem), new(problem, functional), density ?? Node.One);
        isInducedWeight = problem.Declaration.HasInducedWeight;
        Weight = problem.Basis.Evaluator.Formula.ApproximationWeight(problem.Declaration.Point()).Node;
        Sizes = [.. problem.Basis.Specification.Terms.SelectMany(SizesOf)];
        userDensities = Graph.Product(problem.Domain.Densities.Select(part => part.Node));
        tape = new([.. Sizes, .. problem.Basis.Specification.Rows, .. Representer.Rows, .. Representer.Parts, Weight, Density, userDensities, Region.Inside], Region.Padded);
        Everywhere = Make("on the domain", node => Bounds.Of(tape.Range(node)), Representer.IsDeclared ? Size(Representer.Parts) : Bounds.Unknown, Bounds.Unknown);

        bool IsPositive(Bounds bounds) => !bounds.Lower.IsZero;
        Absent = (Array.TrueForAll(problem.Basis.Specification.Rows, IsBounded) ? Feature.Poles : 0)
            | (IsPositive(Everywhere.Representer) ? Feature.RepresenterZeros : 0)
            | (isInducedWeight || IsPositive(Everywhere.Weight) ? Feature.WeightZeros : 0)
            | (IsPositive(Everywhere.Density) ? Feature.DensityZeros : 0);
        Bounds Size(Node[] parts) => parts.Select(part => Bounds.Of(tape.Range(part))).Aggregate((a, b) => a + b);
    }

    public Problem Problem { get; }

    public Region Region { get; }

    public Representer Representer { get; }

    /// <summary>Functions whose largest is as large as √k: all norms on a finite space are equivalent.</summary>
    public Node[] Sizes { get; }

    /// <summary>W; 1 if it is induced.</summary>
    public Node Weight { get; }

    /// <summary>The user's τ²; 1 if there is none, or if it cannot be traced.</summary>
    public Node Density { get; }

    /// <summary>The bounds that hold on all of the domain.</summary>
    public Site Everywhere { get; }

    /// <summary>The kinds of site that those bounds rule out.</summary>
    public Feature Absent { get; }

    /// <summary>The expressions at whose zeros the basis may be unbounded.</summary>
    public IReadOnlyCollection<Node> Poles => new Features(Problem.Basis.Specification.Rows.Where(row => !IsBounded(row))).Poles;

    public bool IsBounded(Node node) => Bounds.Of(tape.Range(node)).IsBounded;

    /// <summary>The site at the end of a path; null if the path runs outside the domain.</summary>
    /// <param name="place">Where it is, as a phrase.</param>
    /// <param name="path">The germ of each variable.</param>
    /// <param name="laws">The density of the laws with respect to t, without the user's densities.</param>
    /// <param name="needsInside">Whether a lower bound on the mass needs all of the path inside the domain, not just a share of it.</param>
    /// <param name="pinned">An expression that serves as a coordinate, with its germ.</param>
    public Site? Examine(string place, Germ[] path, Bounds laws, bool needsInside = false, (Node, Germ)? pinned = null)
    {
        double blur = 1e-14 * path.Max(x => x.Size.IsBounded && x.Limit.Low == x.Limit.High ? Math.Abs(x.Limit.Low) : 0);
        var germs = tape.Run(path, blur, pinned);
        Bounds Size(Node node) => germs[node].Size.Meet(Bounds.Of(tape.Range(node)));
        var mass = laws * Size(userDensities);
        if (germs[Region.Inside].IsZero || mass.IsZero)
        {
            return null;
        }

        var parts = Representer.Germs(germs, Array.TrueForAll(Sizes, size => Size(size).IsBounded), Math.Max(blur, LineSurvey.ScanError * Region.Scale(0)));
        var representer = parts.Select(part => part.Size).Aggregate((a, b) => a + b).Meet(Everywhere.Representer);
        mass = needsInside && germs[Region.Inside].Sign == 0 ? mass with { Lower = Growth.Zero } : mass;
        return Make(place, Size, representer, mass) with { Sign = parts is [var real] ? real.Sign : 0, IsWitness = !Size(userDensities).Lower.IsZero };
    }

    /// <summary>The size of one more expression along a path.</summary>
    public Bounds Along(Node node, Germ[] path) => new GermTape([node], Region.Box).Run(path, 0)[node].Size;

    private Site Make(string place, Func<Node, Bounds> size, Bounds representer, Bounds mass)
    {
        var root = Sizes.Select(size).Aggregate((a, b) => a + b);
        representer = Problem.Basis.Dimension == 1 ? root : representer.Meet(root with { Lower = Growth.Zero });
        var site = new Site(place, root, representer, isInducedWeight ? root.Pow(-1) : size(Weight), mass, size(Density));
        return Problem.Basis.Dimension == 1 || root.IsZero ? site with { Alignment = Bounds.One } : site;
    }

    /// <summary>The largest of the polynomials is as large as (1 + |x|²)^(p/2), or in a tensor space as the product of those for each variable.</summary>
    private IEnumerable<Node> SizesOf(Term term)
    {
        Symbol[] squares = [.. Enumerable.Range(0, Problem.Domain.Dimension).Select(i => Symbol.Pow(Node.Variable(i).Symbol, 2))];
        Symbol total = squares.Aggregate((Symbol)1, (sum, square) => sum + square), tensor = squares.Aggregate((Symbol)1, (product, square) => product * (1 + square));
        return Problem.Basis.Specification.Rows.Skip(term.Row).Take(term.IsComplex ? 2 : 1)
            .SelectMany(row => (Symbol[])(term.Set == IndexSet.Tensor ? [total, tensor] : [total]), (row, size) => (row.Symbol * Symbol.Pow(size, (term.Degree ?? 0) / 2.0)).Node);
    }
}
