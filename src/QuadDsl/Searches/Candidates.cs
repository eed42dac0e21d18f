using QuadDsl.Bases;
using QuadDsl.Kernels;
using QuadDsl.Sampling;
using QuadDsl.Solvers;

namespace QuadDsl.Searches;

/// <summary>Possible nodes, with φ at each scaled to length 1 so that a weight of 1e-40 in a tail counts like any other.</summary>
/// <param name="Points">A row for each variable.</param>
/// <param name="Values">The scaled φ.</param>
/// <param name="Lengths">The length that each column had: a weight on the scaled column is this times the node's own.</param>
internal sealed record Candidates(Matrix Points, Matrix Values, double[] Lengths)
{
    public int Count => Lengths.Length;

    /// <summary>Takes over the tables of some samples.</summary>
    public static Candidates From(Samples samples) => Scale(samples.Points, samples.Values);

    /// <summary>The points at which φ is finite and not zero.</summary>
    public static Candidates At(SpaceBasis basis, Matrix points)
    {
        var all = Scale(points, basis.Values(points));
        int[] usable = [.. Enumerable.Range(0, all.Count).Where(m => all.Lengths[m] > 0)];
        return usable.Length == all.Count ? all : all.Pick(usable);
    }

    public static Candidates At(SpaceBasis basis, List<double[]> points) => At(basis, Tables.FromColumns(basis.Variables.Count, points));

    /// <summary>Scales the values in place. A column that is zero or not finite becomes zero, with length zero.</summary>
    public static Candidates Scale(Matrix points, Matrix values)
    {
        var lengths = values.ColumnDots(values);
        for (int m = 0; m < lengths.Length; m++)
        {
            lengths[m] = double.IsNormal(lengths[m]) ? Math.Sqrt(lengths[m]) : 0;
            if (lengths[m] == 0)
            {
                values.SetColumn(m, new double[values.Rows]);
            }
        }

        values.ScaleColumns(Array.ConvertAll(lengths, length => length > 0 ? 1 / length : 0));
        return new Candidates(points, values, lengths);
    }

    public static Candidates Join(params Candidates[] parts)
    {
        var points = Tables.Join(Array.ConvertAll(parts, part => part.Points));
        var values = Tables.Join(Array.ConvertAll(parts, part => part.Values));
        return new Candidates(points, values, [.. parts.SelectMany(part => part.Lengths)]);
    }

    public Candidates Pick(int[] columns) => new(Points.Pick(columns), Values.Pick(columns), Array.ConvertAll(columns, m => Lengths[m]));

    /// <summary>Weights on the scaled columns, from the nodes' own.</summary>
    public double[] Scaled(IEnumerable<double> weights) => [.. weights.Zip(Lengths, (weight, length) => weight * length)];

    /// <summary>The nodes' own weights, from those on the scaled columns.</summary>
    public double[] Unscaled(IEnumerable<double> weights) => [.. weights.Zip(Lengths, (weight, length) => weight / length)];

    /// <summary>Carathéodory–Steinitz pruning of positive weights, to at most N nodes.</summary>
    public (Candidates Nodes, double[] Weights) Prune(IEnumerable<double> weights, CancellationToken cancellation)
    {
        var scaled = Scaled(weights);
        var kept = Caratheodory.Positive(Values, scaled, cancellation);
        var nodes = Pick(kept);
        return (nodes, nodes.Unscaled(kept.Select(m => scaled[m])));
    }
}
