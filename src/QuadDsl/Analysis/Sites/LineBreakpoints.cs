using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Analysis;

/// <summary>
/// Finds the points of one continuous variable where an expression breaks or vanishes. Between them, every function is
/// analytic and keeps its sign.
/// </summary>
internal sealed class LineBreakpoints(
    SymbolicFunctions functions, Axis axis, IntegrationAdapter integration, Singularities found, CancellationToken cancellation)
{
    // Each root costs two expansions of every expression. An expression with more most likely has endlessly many.
    private const int MostRoots = 2000;

    // Rounding spreads a root of order n over about ε^(1/n), which is within this up to the fifth order.
    private const double MultipleRootSpread = 1e-3;

    // With so many breakpoints, a mesh that is graded towards each would make a scan too long.
    private const int TooManyToGrade = 50;

    // A point may move by one part in so many of its error to reach a round number, which is likely the one that was meant.
    private const double RoundingParts = 16;

    private readonly SortedDictionary<double, bool> breakpoints = found.Breakpoints;

    public void AddAll()
    {
        breakpoints[axis.Lower.Value] = false;
        breakpoints[axis.Upper.Value] = false;
        AddBreaks();
        if (functions.Representer.IsDeclared)
        {
            AddZerosOfDeclaredRepresenter();
        }
        else
        {
            AddZerosOfComputedRepresenter();
        }
    }

    /// <summary>Where any function jumps, bends or blows up, and where a weight or a density vanishes.</summary>
    private void AddBreaks()
    {
        Node[] weights = [functions.Weight, functions.Density, .. functions.MeasureDensities];
        Node[] representer = functions.Representer.IsDeclared ? functions.Representer.Parts : [];
        var features = new Features([.. functions.Rows, .. representer, .. weights, functions.Condition]);
        var switches = features.Switches.Where(source => !source.IsSoft).Select(source => source.Node);
        var poles = functions.Poles();
        foreach (var node in switches.Concat(weights.SelectMany(Features.Factors)).Distinct())
        {
            if (!TryAddZeros(node))
            {
                var kinds = poles.Contains(node) ? SiteKinds.All : SiteKinds.Zeros;
                found.MayHaveMissed(kinds, "an expression has too many breaks to examine");
            }
        }
    }

    private void AddZerosOfDeclaredRepresenter()
    {
        foreach (var factor in Features.Factors(functions.Representer.RealForm))
        {
            if (!TryAddZeros(factor))
            {
                found.MayHaveMissed(SiteKinds.RepresenterZeros, "L has too many zeros to examine");
            }
        }
    }

    private void AddZerosOfComputedRepresenter()
    {
        var representer = functions.Representer;
        var scan = new ZeroScan(representer.RealForm, representer.RealFormErrorBound);
        bool isComplete = AddByScan(scan);
        if (!isComplete || (scan.TouchesZero && !representer.IsClean))
        {
            found.MayHaveMissed(SiteKinds.RepresenterZeros, "L comes within its rounding error of zero");
        }
    }

    /// <summary>Adds the zeros by interval bisection, or else by a scan. False if there are too many to list.</summary>
    private bool TryAddZeros(Node node)
    {
        cancellation.ThrowIfCancellationRequested();
        var search = new IntegrationAdapter.RootSearch(node);
        if (search.Find(new Interval(axis.Lower.Value, axis.Upper.Value)) is { Count: <= MostRoots } roots)
        {
            AddRoots(roots, search);
            return true;
        }

        return AddByScan(new ZeroScan(node, Node.Zero));
    }

    /// <summary>Rounding turns a multiple root into a run of roots with only zeros between. Its simplest number stands for it.</summary>
    private void AddRoots(List<double> roots, IntegrationAdapter.RootSearch search)
    {
        bool AreOneRoot(double a, double b) => b - a <= MultipleRootSpread * Math.Max(1, Math.Abs(a))
            && search.Vanishes(double.Lerp(a, b, ProbePoints.GenericShare));

        int first = 0;
        while (first < roots.Count)
        {
            int last = first;
            while (last + 1 < roots.Count && AreOneRoot(roots[last], roots[last + 1]))
            {
                last++;
            }

            Add(new Interval(roots[first], roots[last]).Simplest(), error: 0);
            first = last + 1;
        }
    }

    /// <summary>Adds the zeros that a scan finds, and returns whether those are all.</summary>
    private bool AddByScan(ZeroScan scan)
    {
        // Which breakpoints are singular is not known yet, so the mesh is graded towards all of them or none.
        bool isGraded = breakpoints.Count < TooManyToGrade;
        var ends = new SortedDictionary<double, bool>(breakpoints.Keys.ToDictionary(point => point, _ => isGraded));
        bool isComplete = scan.Run(integration.MeshPoints(ends));
        foreach (double zero in scan.Zeros)
        {
            Add(zero, ZeroScan.RelativeError / 2 * functions.Enclosure.Scale(0));
        }

        return isComplete;
    }

    /// <summary>Adds a point, unless rounding, or an error of some size, could make it one that is there already.</summary>
    private void Add(double x, double error)
    {
        double tolerance = Math.Max(SymbolicFunctions.PointError * Math.Abs(x), error);
        if (breakpoints.Keys.Any(known => Math.Abs(known - x) <= tolerance))
        {
            return;
        }

        double slack = tolerance / RoundingParts;
        breakpoints[new Interval(x - slack, x + slack).Simplest()] = false;
    }
}
