using QuadDsl.Expressions;

namespace QuadDsl.Analysis;

/// <summary>
/// Shows by interval bisection that an expression vanishes on the domain only at a few values of its own variables.
/// Every zero lies in a box that is kept. Along a curve of zeros the boxes multiply without end, and the work runs out.
/// </summary>
internal sealed class IsolatedZeros
{
    // Each zero is then examined in every direction, so only a few are affordable.
    private const int MostZeros = 64;

    // The operations that one search may take. A box has two halves, and each is evaluated on intervals and at its centre.
    private const long MostWork = 30_000_000;
    private const long EvaluationsPerBox = 4;

    // What an evaluation costs besides its expression, in operations: copying the box, and testing it against the domain.
    private const int Overhead = 200;

    // The mean value form needs a derivative for each variable, which makes a box too dear in more than these.
    private const int MostVariablesForGradient = 4;

    // The mean value form is not monotone under rounding, so it gets a relative and an absolute margin.
    private const double MeanValueFactor = 1.01;
    private const double MeanValueMargin = 1e-13;

    // Narrow boxes within some hundreds of roundings of each other hold one zero. Near the origin, where boxes
    // stop shrinking at 1e-30, that is measured against a least size.
    private const double ClusterWidth = 1e-13;
    private const double LeastClusterScale = 1e-15;

    // The outputs of the tape.
    private const int ValueOutput = 0;
    private const int ErrorOutput = 1;
    private const int FirstSlopeOutput = 2;

    private readonly DomainEnclosure enclosure;
    private readonly Tape tape;
    private readonly int cost;

    /// <param name="function">The expression.</param>
    /// <param name="errorBound">A bound on its error.</param>
    /// <param name="enclosure">The domain.</param>
    public IsolatedZeros(Node function, Node errorBound, DomainEnclosure enclosure)
    {
        this.enclosure = enclosure;
        Variables = Graph.Variables(function);
        List<Node> outputs = [function, errorBound];
        if (Variables.Count <= MostVariablesForGradient)
        {
            outputs.AddRange(Variables.Select(variable => Derivative.Of(function, variable)));
        }

        tape = new Tape(outputs);
        cost = Graph.Order(outputs).Count + Overhead;
    }

    public List<int> Variables { get; }

    /// <summary>
    /// The zeros, with a value for every variable of which only <see cref="Variables"/> count; null if they are not isolated,
    /// or that was not shown.
    /// </summary>
    public List<double[]>? Find(CancellationToken cancellation) => NarrowBoxes(cancellation) is { } boxes ? Cluster(boxes) : null;

    private static Interval[][] Halves(Interval[] box, int variable)
    {
        var range = box[variable];
        Interval[] low = [.. box];
        Interval[] high = [.. box];
        low[variable] = new Interval(range.Low, range.Split());
        high[variable] = new Interval(range.Split(), range.High);
        return [low, high];
    }

    /// <summary>Boxes a few doubles wide that hold all the zeros; null if the work ran out.</summary>
    private List<Interval[]>? NarrowBoxes(CancellationToken cancellation)
    {
        var whole = Array.ConvertAll(enclosure.PaddedBox, IntegrationAdapter.SearchRange);
        List<Interval[]> boxes = MayVanish(whole) ? [whole] : [];
        long work = 0;
        while (!boxes.TrueForAll(IsNarrow))
        {
            foreach (int variable in Variables)
            {
                cancellation.ThrowIfCancellationRequested();
                work += EvaluationsPerBox * cost * boxes.Count;
                if (work > MostWork)
                {
                    return null;
                }

                boxes = Bisect(boxes, variable);
            }
        }

        return boxes;
    }

    private bool IsNarrow(Interval[] box) => Variables.TrueForAll(variable => box[variable].IsNarrow(ProbePoints.NearestToZero));

    private List<Interval[]> Bisect(List<Interval[]> boxes, int variable)
    {
        List<Interval[]> kept = [];
        foreach (var box in boxes)
        {
            if (box[variable].IsNarrow(ProbePoints.NearestToZero))
            {
                kept.Add(box);
            }
            else
            {
                kept.AddRange(Halves(box, variable).Where(MayVanish));
            }
        }

        return kept;
    }

    /// <summary>A point for each cluster of boxes; null if there are too many.</summary>
    private List<double[]>? Cluster(List<Interval[]> boxes)
    {
        List<double[]> points = [];
        while (boxes.Count > 0)
        {
            if (points.Count == MostZeros)
            {
                return null;
            }

            var first = boxes[0];
            points.Add(SimplestPoint(boxes.FindAll(box => AreClose(first, box))));
            boxes.RemoveAll(box => AreClose(first, box));
        }

        return points;
    }

    private bool AreClose(Interval[] a, Interval[] b) =>
        Variables.TrueForAll(i => Math.Abs(a[i].Low - b[i].Low) <= ClusterWidth * Math.Max(LeastClusterScale, Math.Abs(a[i].Low)));

    private double[] SimplestPoint(List<Interval[]> cluster)
    {
        var point = new double[enclosure.Box.Length];
        for (int i = 0; i < point.Length; i++)
        {
            var hull = new Interval(cluster.Min(box => box[i].Low), cluster.Max(box => box[i].High));
            point[i] = Math.Clamp(hull.Simplest(), enclosure.Box[i].Low, enclosure.Box[i].High);
        }

        return point;
    }

    /// <summary>Tests the plain enclosure, and then the mean value form, which is far tighter on a long sum.</summary>
    private bool MayVanish(Interval[] box)
    {
        var outputs = tape.Run<Interval>(box);
        var value = outputs[ValueOutput];
        var error = new Interval(-outputs[ErrorOutput].High, outputs[ErrorOutput].High);
        var changeFromCentre = error;
        for (int k = FirstSlopeOutput; k < tape.Count; k++)
        {
            var range = box[Variables[k - FirstSlopeOutput]];
            changeFromCentre += outputs[k] * (range - range.Split());
        }

        if (!(value + error).HasZero || enclosure.Excludes(box))
        {
            return false;
        }

        bool hasGradient = tape.Count > FirstSlopeOutput;
        if (!hasGradient || value.IsBroken)
        {
            return true;
        }

        double centre = tape.At(Array.ConvertAll(box, range => range.Split()))[ValueOutput].Value;
        double reach = (MeanValueFactor * Interval.Abs(changeFromCentre).High) + MeanValueMargin;
        bool staysClear = double.IsFinite(centre) && Math.Abs(centre) > reach;
        return !staysClear;
    }
}
