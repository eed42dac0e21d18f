using System.Numerics.Tensors;
using QuadDsl.Kernels;

namespace QuadDsl.Searches;

/// <summary>
/// A frame of directions for each node. Its unit of length is the distance over which φ changes by its own size, which
/// shrinks near edges and poles and ignores the variables' scales. It shrinks further towards a constraint, as in an
/// interior-point method. The frame is the upper triangle L⁻ᵀ, for the metric L Lᵀ = ∇φᵀ∇φ / |φ|² + the barrier's terms.
/// </summary>
internal sealed class NodeFrames
{
    // How strongly a constraint holds a node back. Stronger, and nodes stay out of places that good rules need;
    // weaker, and they jam at the boundary.
    private const double BarrierWeight = 0.05;

    // A barrier term is at most this many times the metric across the constraint, so the rest keeps half of its digits.
    private const double MostStiffening = 1e8;

    // φ may not vary in some direction. Raising the diagonal by this share, about √ε, keeps the metric definite.
    private const double DiagonalShift = 1e-8;

    private readonly int[] moving;
    private readonly BoundaryConstraints constraints;
    private readonly ConstraintVisitor addBarrier;

    /// <summary>The metric of the node at hand, and then its Cholesky factor.</summary>
    private readonly Matrix metric;

    /// <summary>A row for each entry of a frame, and a column for each node.</summary>
    private readonly Matrix table = new(0, 0);

    /// <param name="moving">The variables that move, ascending.</param>
    /// <param name="constraints">The boundary of the domain.</param>
    public NodeFrames(int[] moving, BoundaryConstraints constraints)
    {
        this.moving = moving;
        this.constraints = constraints;
        addBarrier = AddBarrier;
        metric = new Matrix(moving.Length, moving.Length);
    }

    /// <summary>How far a node's i-th moving variable goes for a unit step in its direction k, where i ≤ k.</summary>
    public double Entry(int i, int k, int node) => table[Row(i, k), node];

    /// <summary>The same for every node.</summary>
    public Span<double> Entries(int i, int k) => table.Row(Row(i, k));

    /// <param name="points">The nodes.</param>
    /// <param name="slopes">The derivatives of φ by each moving variable.</param>
    /// <param name="lengths">|φ| at each node.</param>
    public void Update(Matrix points, Matrix[] slopes, double[] lengths)
    {
        SumSlopeProducts(slopes, points.Columns);
        for (int node = 0; node < points.Columns; node++)
        {
            LoadMetric(node, lengths[node]);
            constraints.Visit(points.GetColumn(node), addBarrier);
            StoreFrame(node);
        }
    }

    private int Row(int i, int k) => (i * moving.Length) + k;

    /// <summary>Fills the table with the lower triangle of ∇φᵀ∇φ, for all nodes at once. Each frame later overwrites its own.</summary>
    private void SumSlopeProducts(Matrix[] slopes, int nodes)
    {
        table.Reshape(moving.Length * moving.Length, nodes);
        table.Data.Clear();
        for (int n = 0; n < slopes[0].Rows; n++)
        {
            for (int i = 0; i < moving.Length; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    var sums = Entries(i, j);
                    TensorPrimitives.MultiplyAdd(slopes[i].Row(n), slopes[j].Row(n), sums, sums);
                }
            }
        }
    }

    private void LoadMetric(int node, double length)
    {
        for (int i = 0; i < moving.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double entry = table[Row(i, j), node] / length / length;
                metric[i, j] = entry;
                metric[j, i] = entry;
            }

            metric[i, i] = metric[i, i] > 0 ? metric[i, i] * (1 + DiagonalShift) : 1;
        }
    }

    /// <summary>Stiffens the metric across a constraint by 1 / distance², short of swamping it.</summary>
    private void AddBarrier(int[] variables, double[] normal)
    {
        // The normal's entries in the variables that move, and the places of those in the metric.
        Span<double> entries = stackalloc double[variables.Length];
        Span<int> places = stackalloc int[variables.Length];
        int count = 0;
        for (int a = 0; a < variables.Length; a++)
        {
            int place = Array.BinarySearch(moving, variables[a]);
            if (place >= 0)
            {
                entries[count] = normal[a];
                places[count] = place;
                count++;
            }
        }

        double weight = CappedBarrierWeight(entries[..count], places);
        if (!double.IsFinite(weight))
        {
            return;
        }

        for (int a = 0; a < count; a++)
        {
            for (int b = 0; b < count; b++)
            {
                metric[places[a], places[b]] += weight * (entries[a] * entries[b]);
            }
        }
    }

    /// <summary>Across a normal n, the metric M has the size nᵀM n / |n|², and the term c n nᵀ has the size c |n|².</summary>
    private double CappedBarrierWeight(ReadOnlySpan<double> normal, ReadOnlySpan<int> places)
    {
        double square = 0;
        double stiffness = 0;
        for (int a = 0; a < normal.Length; a++)
        {
            square += normal[a] * normal[a];
            for (int b = 0; b < normal.Length; b++)
            {
                stiffness += normal[a] * normal[b] * metric[places[a], places[b]];
            }
        }

        return Math.Min(BarrierWeight, MostStiffening * stiffness / square / square);
    }

    /// <summary>Solves Lᵀ F = I by back substitution. A node whose metric cannot be factored gets a zero frame, and stays put.</summary>
    private void StoreFrame(int node)
    {
        bool canMove = Cholesky.TryFactor(metric);
        for (int k = 0; k < moving.Length; k++)
        {
            for (int i = k; i >= 0; i--)
            {
                double entry = i == k ? 1 : 0;
                for (int j = i + 1; j <= k; j++)
                {
                    entry -= metric[j, i] * Entry(j, k, node);
                }

                table[Row(i, k), node] = canMove ? entry / metric[i, i] : 0;
            }
        }
    }
}
