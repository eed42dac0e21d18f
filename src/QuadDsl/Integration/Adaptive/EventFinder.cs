using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>
/// Finds the values of one variable at which some equations have a common solution in the later
/// variables: where a curve turns back, two curves cross, or a function has an isolated zero. The
/// inner integral is not smooth there, and a small hole or peak lies between two such values.
/// </summary>
/// <param name="equations">The expressions that must all vanish.</param>
/// <param name="variable">The variable whose values are wanted.</param>
/// <param name="later">The later variables, with their axes.</param>
/// <param name="isSingular">Whether the inner integral may have a root singularity at a solution.</param>
internal sealed class EventFinder(Node[] equations, int variable, (int Variable, Axis Axis)[] later, bool isSingular)
{
    private readonly Tape tape = new(equations);
    private readonly Tape[] limits = Array.ConvertAll(later, next => new Tape(next.Axis.EffectiveSupport?.Lower ?? next.Axis.Lower, next.Axis.EffectiveSupport?.Upper ?? next.Axis.Upper));
    private readonly int[] free = [.. Graph.Variables(equations).Where(index => index > variable), variable];

    public bool IsSingular => isSingular;

    public void Find(double[] point, Interval range, int mostBoxes, List<double> events)
    {
        var start = Array.ConvertAll(point, value => (Interval)value);
        Array.Fill(start, new(-Partition.Farthest, Partition.Farthest), variable, start.Length - variable);
        start[variable] = range;
        List<Interval[]> boxes = MayHold(start) ? [start] : [];
        for (int round = 0; round < 130 && boxes.Count > 0 && !boxes.TrueForAll(box => box[variable].IsNarrow()); round++)
        {
            foreach (int index in free)
            {
                boxes = Halve(boxes, index);
            }

            if (boxes.Count > 32)
            {
                boxes = Thin(boxes, mostBoxes);
            }

            if (boxes.Count > mostBoxes)
            {
                break;
            }
        }

        // A cluster that stayed wide is a tangency or a shared arc. Its ends are hints, and refinement does the rest.
        foreach (var cluster in Clusters(boxes))
        {
            bool narrow = cluster.High - cluster.Low <= 1e-9 * Math.Max(1e-15, Math.Max(-cluster.Low, cluster.High));
            events.AddRange(narrow ? [cluster.Simplest()] : [cluster.Low, cluster.Simplest(), cluster.High]);
        }
    }

    /// <summary>Many boxes over one value mean that a straight piece of curve lies over it. A few of them stand for all.</summary>
    private List<Interval[]> Thin(List<Interval[]> boxes, int mostBoxes) =>
    [
        .. boxes.GroupBy(box => box[variable].Low).SelectMany(group =>
        {
            int step = 1 + (group.Count() / Math.Max(16, mostBoxes / 32));
            return group.Where((_, i) => i % step == 0);
        }),
    ];

    private List<Interval> Clusters(List<Interval[]> boxes)
    {
        List<Interval> clusters = [];
        foreach (var part in boxes.Select(box => box[variable]).OrderBy(part => part.Low))
        {
            if (clusters.Count > 0 && part.Low <= clusters[^1].High + (4 * (part.High - part.Low)))
            {
                clusters[^1] = new(clusters[^1].Low, Math.Max(clusters[^1].High, part.High));
            }
            else
            {
                clusters.Add(part);
            }
        }

        return clusters;
    }

    private List<Interval[]> Halve(List<Interval[]> boxes, int index)
    {
        List<Interval[]> kept = [];
        foreach (var box in boxes)
        {
            var whole = box[index];
            if (whole.IsNarrow())
            {
                kept.Add(box);
                continue;
            }

            Interval[] other = [.. box];
            (box[index], other[index]) = (new(whole.Low, whole.Split()), new(whole.Split(), whole.High));
            foreach (var half in (ReadOnlySpan<Interval[]>)[box, other])
            {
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
        for (int k = 0; k < later.Length; k++)
        {
            var ends = limits[k].Run<Interval>(box);
            ref var range = ref box[later[k].Variable];
            range = new(Math.Max(range.Low, ends[0].Low), Math.Min(range.High, ends[1].High));
            if (!(range.Low <= range.High))
            {
                return false;
            }
        }

        var values = tape.Run<Interval>(box);
        for (int k = 0; k < tape.Count; k++)
        {
            if (!values[k].HasZero)
            {
                return false;
            }
        }

        return true;
    }
}
