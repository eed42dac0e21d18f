using QuadDsl.Expressions;
using QuadDsl.Integration;

namespace QuadDsl.Analysis;

/// <summary>Shows by interval bisection that an expression vanishes on the domain only at a few values of its own variables.</summary>
internal sealed class IsolatedZeros
{
    private const int MostPoints = 64;

    /// <summary>The interval operations that one search may take.</summary>
    private const long MostWork = 30_000_000;

    private readonly Region region;
    private readonly Tape tape;
    private readonly int cost;

    /// <param name="function">The expression.</param>
    /// <param name="blur">A bound on its error.</param>
    /// <param name="region">The domain.</param>
    public IsolatedZeros(Node function, Node blur, Region region)
    {
        (this.region, Variables) = (region, Graph.Variables(function));
        Node[] roots = [function, blur, .. Variables.Count <= 4 ? Variables.Select(variable => Derivative.Of(function, variable)) : []];
        (tape, cost) = (new(roots), Graph.Order(roots).Count + 200);
    }

    public List<int> Variables { get; }

    /// <summary>The zeros, with a value for every variable of which only <see cref="Variables"/> count; null if they are not isolated, or that was not shown.</summary>
    public List<double[]>? Find(CancellationToken cancellation)
    {
        var whole = Array.ConvertAll(region.Padded, range => new Interval(Math.Max(range.Low, -Partition.Farthest), Math.Min(range.High, Partition.Farthest)));
        List<Interval[]> boxes = MayVanish(whole) ? [whole] : [];
        for (long work = 0; boxes.Exists(box => Variables.Exists(variable => !box[variable].IsNarrow()));)
        {
            foreach (int variable in Variables)
            {
                cancellation.ThrowIfCancellationRequested();
                if ((work += 4L * cost * boxes.Count) > MostWork)
                {
                    return null;
                }

                boxes = [.. boxes.SelectMany(box => box[variable].IsNarrow() ? [box] : Halves(box, variable).Where(MayVanish))];
            }
        }

        bool Touch(Interval[] a, Interval[] b) => Variables.TrueForAll(i => Math.Abs(a[i].Low - b[i].Low) <= 1e-13 * Math.Max(1e-15, Math.Abs(a[i].Low)));
        List<double[]> points = [];
        for (; boxes is [var first, ..] && points.Count < MostPoints; boxes.RemoveAll(box => Touch(first, box)))
        {
            var cluster = boxes.FindAll(box => Touch(first, box));
            points.Add([.. first.Select((_, i) => Math.Clamp(
                new Interval(cluster.Min(box => box[i].Low), cluster.Max(box => box[i].High)).Simplest(), region.Box[i].Low, region.Box[i].High))]);
        }

        return boxes is [] ? points : null;
    }

    private static Interval[][] Halves(Interval[] box, int variable)
    {
        Interval[] low = [.. box], high = [.. box];
        (low[variable], high[variable]) = (new(box[variable].Low, box[variable].Split()), new(box[variable].Split(), box[variable].High));
        return [low, high];
    }

    /// <summary>Tests the plain enclosure, and then the mean value form, which is far tighter on a long sum.</summary>
    private bool MayVanish(Interval[] box)
    {
        var values = tape.Run<Interval>(box);
        Interval value = values[0], error = new(-values[1].High, values[1].High), change = error;
        for (int k = 2; k < tape.Count; k++)
        {
            var range = box[Variables[k - 2]];
            change += values[k] * (range - range.Split());
        }

        if (!(value + error).HasZero || region.Excludes(box))
        {
            return false;
        }

        if (tape.Count == 2 || value.IsBroken)
        {
            return true;
        }

        // The mean value form is not monotone under rounding, so it gets a margin.
        double centre = tape.At(Array.ConvertAll(box, range => range.Split()))[0].Value;
        return !(Math.Abs(centre) > (1.01 * Interval.Abs(change).High) + 1e-13) || double.IsInfinity(centre);
    }
}
