using QuadDsl.Kernels;
using QuadDsl.Polynomials;

namespace QuadDsl.Integration;

/// <summary>
/// Some nodes of a rule, with the values of expressions there. The values are kept because a node
/// may lie closer to a singular point than its coordinates can tell.
/// </summary>
internal sealed class Patch(int dimension, int outputs, int count)
{
    /// <summary>The coordinates; then what each loses by being a double; then the expressions.</summary>
    public Matrix Table { get; } = new((2 * dimension) + outputs, count);

    public double[] Weights { get; } = new double[count];

    /// <summary>The largest relative rounding error of a weight or an output.</summary>
    public double Noise { get; set; }

    /// <summary>The nodes err independently, so a sum over them keeps about a quarter of that.</summary>
    public double NoiseOfSum => Noise / 4;

    /// <summary>The nodes that were left out because doubles cannot hold them.</summary>
    public List<UnseenMass> Unseen { get; } = [];

    public int Count => Weights.Length;

    public int Dimension => dimension;

    public Span<double> Coordinate(int variable) => Table.Row(variable);

    public Span<double> Remainder(int variable) => Table.Row(dimension + variable);

    public Span<double> Output(int index) => Table.Row((2 * dimension) + index);

    public double[] Point(int node) => [.. Enumerable.Range(0, dimension).Select(i => Table[i, node])];

    /// <summary>Writes the rows of a basis at the nodes. The first outputs must be the formula's rows.</summary>
    public void Evaluate(DeclaredBasis basis, Matrix values) => basis.Expand(Table, dimension, values);

    /// <summary>Regroups the nodes that have weight into patches of one size.</summary>
    public static List<Patch> Regroup(IReadOnlyList<Patch> patches, int size)
    {
        long left = patches.Sum(patch => (long)patch.Weights.Count(weight => weight > 0));
        List<Patch> groups = [];
        int filled = 0;
        foreach (var patch in patches)
        {
            for (int m = 0; m < patch.Count; m++)
            {
                if (!(patch.Weights[m] > 0))
                {
                    continue;
                }

                if (groups.Count == 0 || filled == groups[^1].Count)
                {
                    groups.Add(new(patch.Dimension, patch.Table.Rows - (2 * patch.Dimension), (int)Math.Min(size, left)));
                    (filled, left) = (0, left - size);
                }

                var group = groups[^1];
                for (int row = 0; row < patch.Table.Rows; row++)
                {
                    group.Table[row, filled] = patch.Table[row, m];
                }

                group.Weights[filled++] = patch.Weights[m];
            }
        }

        return groups;
    }
}
