using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>Some equations whose common solutions are places where an inner integral is not smooth.</summary>
/// <param name="Equations">The expressions that must all vanish.</param>
/// <param name="Later">The later variables that are free, with their axes.</param>
/// <param name="IsSingular">Whether the inner integral may have a root singularity at a solution.</param>
/// <param name="Pole">The expression whose turning points the solutions are, if they are those of a pole.</param>
internal sealed record EventSystem(Node[] Equations, (int Variable, Axis Axis)[] Later, bool IsSingular, Node? Pole = null);

/// <summary>Boxes that may hold solutions, over one stretch of the variable.</summary>
/// <param name="Range">The stretch.</param>
/// <param name="Centre">A point in one of the boxes.</param>
/// <param name="UndecidedShare">If the search gave up, the share of the stretch's slab that the boxes fill; else 0.</param>
internal sealed record EventCluster(Interval Range, double[] Centre, double UndecidedShare);

/// <summary>
/// Finds the values of one variable at which some equations have a common solution in the later variables, by interval
/// bisection: where a curve turns back, two curves cross, or a function has an isolated zero. A small hole lies between
/// two such values.
/// </summary>
internal sealed class EventFinder
{
    // Halving towards zero stops at the first size, or that share of a shorter range; in an unbounded one, at the second.
    private const double FinestShare = 1e-30;
    private const double FinestUnbounded = 1e-70;

    // An isolated solution needs a few boxes. More than these mean a piece of curve, along which halving gains nothing.
    private const int FewBoxes = 32;

    // A halving that leaves more than this share of the halves has excluded next to nothing.
    private const double UselessSurvival = 0.95;

    // Boxes that are fewer than so many widths apart belong to one solution.
    private const double ClusterGap = 4;

    private readonly int variable;
    private readonly Tape tape;
    private readonly Tape[] limits;
    private readonly int[] unknowns;

    public EventFinder(EventSystem system, int variable)
    {
        System = system;
        this.variable = variable;

        // The second form of each equation excludes boxes far out that the first cannot.
        tape = new Tape([.. system.Equations.Concat(ExponentialForm.Of(system.Equations)).Distinct()]);
        limits = Array.ConvertAll(system.Later, next => new Tape(next.Axis.Lower, next.Axis.Upper));
        unknowns = [.. Graph.Variables(system.Equations).Where(index => index > variable)];
    }

    public EventSystem System { get; }

    private SolutionCurves Curves => field ??= new SolutionCurves(System.Equations, variable, unknowns);

    /// <param name="region">The earlier variables as points, then the range of this one and of each later one.</param>
    /// <param name="mostBoxes">The budget for one cluster.</param>
    public List<EventCluster> Find(Interval[] region, int mostBoxes)
    {
        Interval[] start = [.. region];
        if (!MayHold(start))
        {
            return [];
        }

        var floors = Array.ConvertAll(
            start, side => side.Width < Interval.Farthest / 2 ? FinestShare * Math.Min(1, side.Width) : FinestUnbounded);
        List<EventCluster> found = [];
        var pending = new Stack<(List<Interval[]> Boxes, int NextTest)>([([[.. start]], 2 * FewBoxes)]);
        while (pending.TryPop(out var next))
        {
            var (boxes, nextTest) = next;
            if (boxes.TrueForAll(box => box[variable].IsNarrow(floors[variable])) || boxes.Count > mostBoxes)
            {
                found.Add(Summarise(boxes, boxes.Count > mostBoxes ? boxes.Sum(box => Share(box, boxes, start)) : 0));
                continue;
            }

            if (boxes.Count > nextTest)
            {
                nextTest = 4 * boxes.Count;
                var whole = Summarise(boxes, 0);
                RemoveCurves(boxes);
                if (boxes.Count == 0 && whole.Range.Width < SolutionCurves.ShortestArc * start[variable].Width)
                {
                    found.Add(whole);
                }
            }

            foreach (var cluster in Clusters(Refine(boxes, floors)))
            {
                pending.Push((cluster, nextTest));
            }
        }

        return found;
    }

    /// <summary>Drops the boxes that a curve of solutions passes through, and their neighbours, which it may only graze.</summary>
    private void RemoveCurves(List<Interval[]> boxes)
    {
        var crossed = boxes.FindAll(Curves.PassesThrough);
        bool AreNear(Interval[] a, Interval[] b) => unknowns.Append(variable)
            .All(i => Math.Abs(a[i].Low - b[i].Low) <= ClusterGap * Math.Min(a[i].Width, b[i].Width));
        boxes.RemoveAll(box => crossed.Exists(other => AreNear(box, other)));
    }

    private EventCluster Summarise(List<Interval[]> boxes, double undecidedShare) =>
        new(Hull(boxes), Array.ConvertAll(boxes[boxes.Count / 2], side => side.Low + (side.Width / 2)), undecidedShare);

    private Interval Hull(List<Interval[]> boxes) => new(boxes.Min(box => box[variable].Low), boxes.Max(box => box[variable].High));

    private double Share(Interval[] box, List<Interval[]> cluster, Interval[] region)
    {
        // The boxes are sorted, so the first and the last span the cluster.
        double share = box[variable].Width / (cluster[^1][variable].High - cluster[0][variable].Low);
        return unknowns.Aggregate(share, (product, index) => product * Math.Min(1, box[index].Width / region[index].Width));
    }

    /// <summary>Halves along each variable. Many boxes are halved only along those where that excludes some, if there are any.</summary>
    private List<Interval[]> Refine(List<Interval[]> boxes, double[] floors)
    {
        bool hasGained = false;
        if (boxes.Count > FewBoxes)
        {
            foreach (int index in unknowns.Append(variable))
            {
                int wide = boxes.Count(box => !box[index].IsNarrow(floors[index]));
                var halves = Halve(boxes, index, floors[index]);
                if (wide > 0 && halves.Count - (boxes.Count - wide) < UselessSurvival * 2 * wide)
                {
                    boxes = halves;
                    hasGained = true;
                }
            }
        }

        return hasGained ? boxes : unknowns.Append(variable).Aggregate(boxes, (left, index) => Halve(left, index, floors[index]));
    }

    private List<List<Interval[]>> Clusters(List<Interval[]> boxes)
    {
        List<List<Interval[]>> clusters = [];
        double end = double.NegativeInfinity;
        boxes.Sort((a, b) => a[variable].Low.CompareTo(b[variable].Low));
        foreach (var box in boxes)
        {
            var side = box[variable];
            if (side.Low > end + (ClusterGap * side.Width))
            {
                clusters.Add([]);
            }

            clusters[^1].Add(box);
            end = Math.Max(end, side.High);
        }

        return clusters;
    }

    private List<Interval[]> Halve(List<Interval[]> boxes, int index, double floor)
    {
        List<Interval[]> kept = [];
        foreach (var box in boxes)
        {
            var whole = box[index];
            if (whole.IsNarrow(floor))
            {
                kept.Add(box);
                continue;
            }

            double middle = whole.Split();
            foreach (var side in (ReadOnlySpan<Interval>)[new(whole.Low, middle), new(middle, whole.High)])
            {
                Interval[] half = [.. box];
                half[index] = side;
                if (MayHold(half))
                {
                    kept.Add(half);
                }
            }
        }

        return kept;
    }

    /// <summary>Clips a box to the later variables' limits, and tests whether each equation can hold in it.</summary>
    private bool MayHold(Interval[] box)
    {
        for (int k = 0; k < limits.Length; k++)
        {
            var ends = limits[k].Run<Interval>(box);
            ref var range = ref box[System.Later[k].Variable];
            range = range.Meet(new Interval(ends[0].Low, ends[1].High));
            if (range.IsEmpty)
            {
                return false;
            }
        }

        var values = tape.Run<Interval>(box);
        for (int k = 0; k < tape.Count; k++)
        {
            // A second form rounds differently, so it may only exclude what it misses by far.
            var value = values[k];
            bool isExcluded = k < System.Equations.Length ? !value.HasZero : value.SmallestSize > 0 && IsFarOut(box);
            if (isExcluded)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether a box is so wide that rounding cannot decide what it holds.</summary>
    private bool IsFarOut(Interval[] box)
    {
        const double WideShare = 1e-4;
        return box[variable].Width > WideShare * box[variable].LargestSize && box[variable].SmallestSize > 0;
    }
}
