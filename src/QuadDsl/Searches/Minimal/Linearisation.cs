using System.Numerics.Tensors;
using QuadDsl.Bases;
using QuadDsl.Kernels;
using QuadDsl.Measures;

namespace QuadDsl.Searches;

/// <summary>
/// The Jacobian of the moments with respect to weights and nodes, in units that make a least-norm
/// step a sensible one. A node's unit of length is the distance over which φ changes by its own size,
/// which shrinks near edges and poles and ignores the variables' scales; it shrinks further towards
/// a wall. A node moves with w·|φ| fixed, which in a tail or near a pole is far more linear than
/// with w fixed. Its columns are scaled so that J Jᵀ is near the identity.
/// </summary>
internal sealed class Linearisation
{
    /// <summary>How strongly a wall holds a node back. Stronger, and nodes stay out of places that good rules need; weaker, and they jam at the wall.</summary>
    private const double Repulsion = 0.05;

    private readonly SpaceBasis basis;
    private readonly Walls walls;
    private readonly bool isDamped;
    private readonly int[] moving;
    private readonly Matrix[] slopes;
    private readonly double[][] decay;
    private readonly Matrix direction = new(0, 0);
    private readonly Matrix metric;
    private readonly Action<int[], double[]> repel;

    /// <summary>Row i·d + k holds, for each node, how far its variable i moves for a unit of its step k.</summary>
    private readonly Matrix frames = new(0, 0);

    public Linearisation(Domain domain, SpaceBasis basis, Walls walls)
    {
        (this.basis, this.walls, repel, isDamped) = (basis, walls, Repel, !basis.IsSquareIntegrable);
        moving = Moving(domain);
        slopes = Array.ConvertAll(moving, _ => new Matrix(0, 0));
        decay = new double[moving.Length][];
        metric = new(moving.Length, moving.Length);
    }

    /// <summary>A block of columns for the weights, then one for each direction of motion.</summary>
    public Matrix Jacobian { get; } = new(0, 0);

    /// <summary>The variables that are not atoms.</summary>
    public static int[] Moving(Domain domain) => [.. domain.Factors.Where(factor => !factor.IsDiscrete).SelectMany(factor => Enumerable.Range(factor.First, factor.Count))];

    /// <summary>|φ| at each node.</summary>
    public double[] Lengths { get; private set; } = [];

    /// <summary>For each node, the step that changes its weight by all of it, or moves it by one unit.</summary>
    public double[] Inertia { get; private set; } = [];

    /// <summary>|φ| for each column.</summary>
    public static double[] LengthsOf(Matrix values) => Array.ConvertAll(values.ColumnDots(values), Math.Sqrt);

    /// <summary>The weight that a node with this |φ| has in a rule of N nodes, about.</summary>
    public double Share(double length) => isDamped ? 1 / length : 1 / (length * length);

    public void Update(Matrix points, double[] weights, Matrix values)
    {
        Lengths = LengthsOf(values);
        Inertia = [.. weights.Select((weight, m) => Math.Sqrt(weight * (isDamped ? Lengths[m] : 1)))];
        int count = points.Columns, d = moving.Length;
        direction.Reshape(points.Rows, count);
        for (int i = 0; i < d; i++)
        {
            direction.Data.Clear();
            direction.Row(moving[i]).Fill(1);
            basis.Differentiate(points, direction, slopes[i]);
            foreach (ref double slope in double.IsFinite(Vectors.Dot(slopes[i].Data, slopes[i].Data)) ? [] : slopes[i].Data)
            {
                slope = Math.Abs(slope) < 1e150 ? slope : 0;
            }

            decay[i] = RemoveGrowth(slopes[i], values);
        }

        Frame(points, values);
        double[] roots = [.. weights.Select((weight, m) => weight / Inertia[m])];
        Jacobian.Reshape(values.Rows, (d + 1) * count);
        for (int n = 0; n < values.Rows; n++)
        {
            TensorPrimitives.Multiply(values.Row(n), roots, Jacobian.Row(n)[..count]);
            for (int k = 0; k < d; k++)
            {
                var block = Jacobian.Row(n).Slice((k + 1) * count, count);
                TensorPrimitives.Multiply(slopes[0].Row(n), frames.Row(k), block);
                for (int i = 1; i <= k; i++)
                {
                    TensorPrimitives.MultiplyAdd(slopes[i].Row(n), frames.Row((i * d) + k), block, block);
                }

                TensorPrimitives.Multiply(block, roots, block);
            }
        }
    }

    /// <summary>Writes a node's displacement for a step in the Jacobian's units, and returns its length in the node's own.</summary>
    public double Displacement(ReadOnlySpan<double> step, int node, Span<double> displacement)
    {
        int count = frames.Columns, d = moving.Length;
        double square = 0;
        displacement.Clear();
        for (int k = 0; k < d; k++)
        {
            double along = step[((k + 1) * count) + node] / Inertia[node];
            square += along * along;
            for (int i = 0; i <= k; i++)
            {
                displacement[moving[i]] += frames[(i * d) + k, node] * along;
            }
        }

        return Math.Sqrt(square);
    }

    /// <summary>The factor on a node's weight that keeps w·|φ| as it moves. A short move takes the slope: |φ| itself has rounding noise.</summary>
    public double Rescaling(int node, Matrix from, Matrix to, double length)
    {
        double change = 0;
        for (int i = 0; i < moving.Length; i++)
        {
            change += decay[i][node] * (to[moving[i], node] - from[moving[i], node]);
        }

        return Math.Abs(change) < 1e-6 && Math.Abs(Math.Log(Lengths[node] / length)) < 1e-3 ? 1 + change : Lengths[node] / length;
    }

    /// <summary>Takes out of each slope its part along φ, and returns the derivative of −ln|φ|.</summary>
    private double[] RemoveGrowth(Matrix slope, Matrix values)
    {
        double[] along = [.. slope.ColumnDots(values).Select((part, m) => -part / Lengths[m] / Lengths[m])];
        for (int n = 0; n < values.Rows; n++)
        {
            TensorPrimitives.MultiplyAdd(values.Row(n), along, slope.Row(n), slope.Row(n));
        }

        return along;
    }

    /// <summary>Sets each node's frame to L⁻ᵀ, where L Lᵀ = ∇φᵀ∇φ / |φ|² plus the walls' share.</summary>
    private void Frame(Matrix points, Matrix values)
    {
        int d = moving.Length;
        frames.Reshape(d * d, points.Columns);
        frames.Data.Clear();
        for (int n = 0; n < values.Rows; n++)
        {
            for (int i = 0; i < d; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    TensorPrimitives.MultiplyAdd(slopes[i].Row(n), slopes[j].Row(n), frames.Row((i * d) + j), frames.Row((i * d) + j));
                }
            }
        }

        for (int m = 0; m < points.Columns; m++)
        {
            for (int i = 0; i < d; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    metric[i, j] = metric[j, i] = frames[(i * d) + j, m] / Lengths[m] / Lengths[m];
                }

                // φ may not vary in some direction.
                metric[i, i] = metric[i, i] > 0 ? metric[i, i] * (1 + 1e-8) : 1;
            }

            walls.Near(points.GetColumn(m), repel);
            bool movable = Cholesky.TryFactor(metric);
            for (int k = 0; k < d; k++)
            {
                for (int i = k; i >= 0; i--)
                {
                    double entry = i == k ? 1 : 0;
                    for (int j = i + 1; j <= k; j++)
                    {
                        entry -= metric[j, i] * frames[(j * d) + k, m];
                    }

                    frames[(i * d) + k, m] = movable ? entry / metric[i, i] : 0;
                }
            }
        }
    }

    /// <summary>Stiffens the metric across a wall by 1 / distance², as an interior-point method does, short of swamping it.</summary>
    private void Repel(int[] variables, double[] normal)
    {
        double square = 0, stiffness = 0;
        ForEachPair((i, j, product) => (square, stiffness) = (square + (i == j ? product : 0), stiffness + (product * metric[i, j])));
        double scale = Math.Min(Repulsion, 1e8 * stiffness / square / square);
        ForEachPair((i, j, product) => metric[i, j] += double.IsFinite(scale) ? scale * product : 0);

        void ForEachPair(Action<int, int, double> action)
        {
            for (int a = 0; a < variables.Length; a++)
            {
                for (int b = 0; b < variables.Length; b++)
                {
                    if (Array.BinarySearch(moving, variables[a]) is >= 0 and var i && Array.BinarySearch(moving, variables[b]) is >= 0 and var j)
                    {
                        action(i, j, normal[a] * normal[b]);
                    }
                }
            }
        }
    }
}
