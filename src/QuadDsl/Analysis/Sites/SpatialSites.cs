using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using QuadDsl.Language;
using QuadDsl.Measures;

namespace QuadDsl.Analysis;

/// <summary>
/// The sites of several variables. A pole or zero that fixes its expression's variables is
/// examined in every direction, and one on a smooth surface from both sides. Any other is examined
/// at one point, which can show a failure but never that all is well.
/// </summary>
internal sealed class SpatialSites(
    SymbolicFunctions functions, Domain domain, ProbePoints probes, Singularities found, CancellationToken cancellation)
{
    // Nearly any probe at which L is zero lies inside such a region if there is one, so a few are enough to expand.
    private const int ZeroProbesTried = 8;

    private readonly ApproachPaths paths = new(functions, domain, probes);

    /// <summary>Expressions whose zeros include those of this one. A choice is kept whole, since one of its values may be zero.</summary>
    public static List<Node> ZeroFactors(Node node)
    {
        bool hasChoice = Graph.Order([node]).Exists(part => part.Operation is Operation.Select or Operation.Min or Operation.Max);
        return hasChoice ? [node] : Features.Factors(node);
    }

    public void AddPolesAndZeros()
    {
        var representer = functions.Representer;
        List<Node> representerFactors = representer.IsDeclared ? ZeroFactors(representer.RealForm) : [representer.RealForm];
        AddAtZeros(functions.Poles(), Node.Zero, SiteKinds.Poles, "the poles of the basis");
        AddAtZeros(representerFactors, representer.RealFormErrorBound, SiteKinds.RepresenterZeros, "the zeros of L");
        AddAtZeros(ZeroFactors(functions.Weight), Node.Zero, SiteKinds.WeightZeros, "the zeros of W");
        AddAtZeros(ZeroFactors(functions.Density), Node.Zero, SiteKinds.DensityZeros, "the zeros of τ²");
    }

    public void AddTails() => found.Sites.AddRange(new TailPaths(functions, domain, probes).All());

    private void AddAtZeros(IEnumerable<Node> nodes, Node errorBound, SiteKinds kind, string name)
    {
        if (functions.RuledOut.HasFlag(kind))
        {
            return;
        }

        foreach (var node in nodes)
        {
            if (TryAddAtZeros(node, errorBound))
            {
                continue;
            }

            found.MayHaveMissed(kind, $"{name} could not be located");
            if (kind == SiteKinds.RepresenterZeros && WhereRepresenterIsZeroOnARegion() is { } site)
            {
                found.Sites.Add(site);
            }
        }
    }

    /// <summary>Adds sites at the zeros of one expression, and returns whether they cover all of those.</summary>
    private bool TryAddAtZeros(Node node, Node errorBound)
    {
        var crossing = AcrossSignChange(node, errorBound);
        if (crossing is not null)
        {
            found.Sites.Add(crossing);
        }

        // A change of sign in more than one variable is a whole surface of zeros.
        var search = new IsolatedZeros(node, errorBound, functions.Enclosure);
        bool mayBeIsolated = crossing is null || search.Variables.Count == 1;
        var zeros = mayBeIsolated ? search.Find(cancellation) : null;
        bool areFree = search.Variables.TrueForAll(IsFree);
        if (zeros is not null && (zeros.Count == 0 || areFree))
        {
            found.Sites.AddRange(zeros.SelectMany(zero => paths.ToFlat(search.Variables, zero)));
            return true;
        }

        if (areFree && errorBound.Is(0) && HasSmoothZeroSet(node))
        {
            found.Sites.AddRange(paths.ToSurface(node));
            return true;
        }

        return false;
    }

    /// <summary>Whether a variable ranges over an open set: it is not discrete, nor tied to others by a sphere.</summary>
    private bool IsFree(int variable) => domain.FactorOf(variable) is { IsDiscrete: false } and not SphereMeasure;

    private Site? AcrossSignChange(Node node, Node errorBound) => new SignChangeSearch(node, errorBound, domain, probes).Crossings()
        .Select(crossing => paths.Across(crossing.Point, crossing.Inwards))
        .FirstOrDefault(site => site is not null);

    /// <summary>Whether an expression is smooth, and never zero together with its gradient.</summary>
    private bool HasSmoothZeroSet(Node node)
    {
        if (new Features([node]).Switches.Any(source => !source.IsSoft))
        {
            return false;
        }

        var valueAndSlopes = Symbol.Abs(node.Symbol);
        foreach (int variable in Graph.Variables(node))
        {
            valueAndSlopes += Symbol.Abs(Derivative.Of(node, variable).Symbol);
        }

        return new IsolatedZeros(valueAndSlopes.Node, Node.Zero, functions.Enclosure).Find(cancellation) is { Count: 0 };
    }

    /// <summary>A site in a small box on all of which L is zero, as it is on one side of a step; null if none was seen.</summary>
    private Site? WhereRepresenterIsZeroOnARegion()
    {
        var tape = new Tape(functions.Representer.RealForm);
        var zeros = probes.All.Where(point => tape.Values(point)[0] == 0).Take(ZeroProbesTried);
        return zeros.Select(paths.Around).FirstOrDefault(site => site is { Representer.IsZero: true });
    }
}
