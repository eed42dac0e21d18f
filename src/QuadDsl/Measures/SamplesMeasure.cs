using QuadDsl.Declarations;
using QuadDsl.Expressions;

namespace QuadDsl.Measures;

/// <summary>The empirical measure of weighted points.</summary>
internal sealed class SamplesMeasure : FactorMeasure
{
    private readonly FactorRule atoms;

    // There may be millions of atoms, and most problems need at most one of these.
    private readonly Lazy<CumulativeMasses> cumulative;
    private readonly Lazy<Cell[]> cells;
    private readonly Lazy<int[]> byFirstCoordinate;

    public SamplesMeasure(SamplesFactor factor)
        : base(factor)
    {
        atoms = CheckedCopy(factor.Data);
        cumulative = new Lazy<CumulativeMasses>(() => new CumulativeMasses(atoms.Weights));
        cells = new Lazy<Cell[]>(AtomsAsCells);
        byFirstCoordinate = new Lazy<int[]>(SortByFirstCoordinate);
    }

    public override bool IsDiscrete => true;

    public override int AxisCount => 0;

    public override IReadOnlyList<Cell> Cells => cells.Value;

    public override FactorChart Chart(ChartFrame frame) => new(Axes: [], Coordinates: frame.Cell);

    public override double ExactCount(int degree) => atoms.Weights.Length;

    public override FactorRule Exact(int degree) => atoms;

    public override double Draw(ReadOnlySpan<double> uniform, Span<double> point)
    {
        int atom = cumulative.Value.At(uniform[0]);
        for (int i = 0; i < Count; i++)
        {
            point[First + i] = atoms.Offsets[i][atom];
        }

        return cumulative.Value.Total;
    }

    public override bool Contains(ReadOnlySpan<double> point)
    {
        var own = point.Slice(First, Count);
        var order = byFirstCoordinate.Value;
        var firsts = atoms.Offsets[0];
        for (int place = CountBelow(own[0]); place < order.Length && firsts[order[place]] == own[0]; place++)
        {
            if (IsAt(order[place], own) && atoms.Weights[order[place]] > 0)
            {
                return true;
            }
        }

        return false;
    }

    public override void Enclose(Interval[] box) => Enclose(box, i => new Interval(atoms.Offsets[i].Min(), atoms.Offsets[i].Max()));

    private FactorRule CheckedCopy(PointSet data)
    {
        if (data.Count == 0)
        {
            throw Invalid("the sample set is empty");
        }

        if (data.Count > Limits.Samples)
        {
            throw Invalid($"{data.Count} points pass the limit of {Limits.Samples}; prune them, which takes any number");
        }

        var copy = FactorRule.Allocate(Origin, data.Count);
        var coordinates = data.Coordinates.Span;
        var weights = data.Weights.Span;
        for (int m = 0; m < data.Count; m++)
        {
            double weight = weights.IsEmpty ? 1.0 / data.Count : weights[m];
            if (weight < 0 || !double.IsFinite(weight))
            {
                throw Invalid($"the weight of point {m + 1} is {QuadDsl.Text.Of(weight)}; weights must be finite and not negative");
            }

            copy.Weights[m] = weight;
            for (int i = 0; i < Count; i++)
            {
                double x = coordinates[(m * Count) + i];
                if (!double.IsFinite(x))
                {
                    throw Invalid($"coordinate {i + 1} of point {m + 1} is {QuadDsl.Text.Of(x)}");
                }

                copy.Offsets[i][m] = x;
            }
        }

        return copy;
    }

    private Cell[] AtomsAsCells() =>
        [.. atoms.Weights.Select((weight, m) => new Cell(Array.ConvertAll(atoms.Offsets, row => row[m]), weight))];

    private int[] SortByFirstCoordinate()
    {
        double[] keys = [.. atoms.Offsets[0]];
        int[] order = [.. Enumerable.Range(0, keys.Length)];
        Array.Sort(keys, order);
        return order;
    }

    /// <summary>The number of atoms whose first coordinate is below x, by binary search.</summary>
    private int CountBelow(double x)
    {
        var order = byFirstCoordinate.Value;
        var firsts = atoms.Offsets[0];
        int low = 0;
        int high = order.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (firsts[order[middle]] < x)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    private bool IsAt(int atom, ReadOnlySpan<double> coordinates)
    {
        for (int i = 0; i < Count; i++)
        {
            if (atoms.Offsets[i][atom] != coordinates[i])
            {
                return false;
            }
        }

        return true;
    }
}
