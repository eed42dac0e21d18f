using QuadDsl.Declarations;
using QuadDsl.Expressions;

namespace QuadDsl.Measures;

/// <summary>The empirical measure of weighted points.</summary>
internal sealed class SamplesMeasure : FactorMeasure
{
    private readonly FactorRule atoms;
    private readonly Lazy<double[]> cumulative;
    private readonly Lazy<Cell[]> cells;
    private readonly Lazy<int[]> byFirstCoordinate;

    public SamplesMeasure(SamplesFactor factor)
        : base(factor)
    {
        var data = factor.Data;
        if (data.Count is 0 or > Limits.Samples)
        {
            throw Invalid(data.Count == 0 ? "the sample set is empty" : $"{data.Count} points pass the limit of {Limits.Samples}; prune them, which takes any number");
        }

        atoms = new(Origin, Array.ConvertAll(Origin, _ => new double[data.Count]), new double[data.Count]);
        ReadOnlySpan<double> coordinates = data.Coordinates.Span, weights = data.Weights.Span;
        for (int m = 0; m < data.Count; m++)
        {
            double weight = atoms.Weights[m] = weights.IsEmpty ? 1.0 / data.Count : weights[m];
            if (!(weight >= 0 && double.IsFinite(weight)))
            {
                throw Invalid($"the weight of point {m + 1} is {QuadDsl.Text.Of(weight)}; weights must be finite and not negative");
            }

            for (int i = 0; i < Count; i++)
            {
                double x = coordinates[(m * Count) + i];
                atoms.Offsets[i][m] = double.IsFinite(x) ? x : throw Invalid($"coordinate {i + 1} of point {m + 1} is {QuadDsl.Text.Of(x)}");
            }
        }

        double sum = 0;
        cumulative = new(() => Array.ConvertAll(atoms.Weights, weight => sum += weight));
        cells = new(() => [.. atoms.Weights.Select((weight, m) => new Cell(Array.ConvertAll(atoms.Offsets, row => row[m]), weight))]);
        byFirstCoordinate = new(() =>
        {
            int[] order = [.. Enumerable.Range(0, atoms.Weights.Length)];
            Array.Sort([.. atoms.Offsets[0]], order);
            return order;
        });
    }

    public override bool IsDiscrete => true;

    public override int AxisCount => 0;

    public override IReadOnlyList<Cell> Cells => cells.Value;

    public override (Axis[] Axes, Node[] Coordinates) Chart(Node[] cell, Node[] axes, Func<int, Node> earlier) => ([], cell);

    public override double ExactCount(int degree) => atoms.Weights.Length;

    public override FactorRule Exact(int degree) => atoms;

    public override double Draw(ReadOnlySpan<double> uniform, Span<double> point)
    {
        var sums = cumulative.Value;
        int found = Array.BinarySearch(sums, uniform[0] * sums[^1]), m = Math.Min(found < 0 ? ~found : found, sums.Length - 1);
        for (int i = 0; i < Count; i++)
        {
            point[First + i] = atoms.Offsets[i][m];
        }

        return sums[^1];
    }

    public override void Enclose(Interval[] box) => Enclose(box, i => new(atoms.Offsets[i].Min(), atoms.Offsets[i].Max()));

    public override bool Contains(ReadOnlySpan<double> point)
    {
        var (order, firsts) = (byFirstCoordinate.Value, atoms.Offsets[0]);
        int low = 0;
        for (int high = order.Length; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = firsts[order[middle]] < point[First] ? (middle + 1, high) : (low, middle);
        }

        for (; low < order.Length && firsts[order[low]] == point[First]; low++)
        {
            int i = 1;
            while (i < Count && atoms.Offsets[i][order[low]] == point[First + i])
            {
                i++;
            }

            if (i == Count && atoms.Weights[order[low]] > 0)
            {
                return true;
            }
        }

        return false;
    }
}
