using System.Numerics.Tensors;
using QuadDsl.Bases;
using QuadDsl.Kernels;
using QuadDsl.Measures;

namespace QuadDsl.Searches;

/// <summary>
/// The Jacobian of the moments with respect to weights and nodes, in units that make a least-norm step a sensible one.
/// A node moves in its own frame (see <see cref="NodeFrames"/>), and with w·|φ| fixed, which in a tail or near a pole
/// is far more linear than with w fixed. Its columns are scaled so that J Jᵀ is near the identity.
/// </summary>
internal sealed class MomentJacobian
{
    // A larger slope has a square that overflows. It is at a pole of the derivative, and is left out.
    private const double LargestSlope = 1e150;

    // The linear model of ln|φ| is used for a change so small that its square is within the solver's tolerance,
    // unless |φ| has really changed by far more, as it does across a jump.
    private const double ShortMove = 1e-6;
    private const double SmoothChange = 1e-3;

    private readonly SpaceBasis basis;
    private readonly NodeFrames frames;
    private readonly int[] moving;
    private readonly Matrix direction = new(0, 0);

    /// <summary>For each moving variable, the derivative of φ without its part along φ.</summary>
    private readonly Matrix[] slopes;

    /// <summary>For each moving variable and node, the derivative of −ln|φ|.</summary>
    private readonly double[][] decayRates;

    /// <summary>|φ| at each node.</summary>
    private double[] lengths = [];

    /// <summary>For each node, the step that changes its weight by all of it, or moves it by one unit.</summary>
    private double[] unitSteps = [];

    public MomentJacobian(Domain domain, SpaceBasis basis, BoundaryConstraints constraints)
    {
        this.basis = basis;
        moving = MovingVariables(domain);
        frames = new NodeFrames(moving, constraints);
        slopes = Array.ConvertAll(moving, _ => new Matrix(0, 0));
        decayRates = new double[moving.Length][];
    }

    /// <summary>A block of columns for the weights, then one for each direction of motion.</summary>
    public Matrix Matrix { get; } = new(0, 0);

    /// <summary>The variables that are not atoms, ascending.</summary>
    public static int[] MovingVariables(Domain domain) =>
        [.. domain.Factors.Where(factor => !factor.IsDiscrete).SelectMany(factor => Enumerable.Range(factor.First, factor.Count))];

    /// <summary>|φ| for each column.</summary>
    public static double[] LengthsOf(Matrix values) => Array.ConvertAll(values.ColumnDots(values), Math.Sqrt);

    /// <summary>The Christoffel number 1/|φ|². Outside L², φ is orthonormal under a damped measure, and it is w·|φ| that is even.</summary>
    public double TypicalWeight(double length) => basis.IsSquareIntegrable ? 1 / (length * length) : 1 / length;

    /// <summary>Linearises about a rule, given φ at its nodes.</summary>
    public void Update(Matrix points, double[] weights, Matrix values)
    {
        lengths = LengthsOf(values);
        unitSteps = new double[weights.Length];
        var columnScales = new double[weights.Length];
        for (int m = 0; m < weights.Length; m++)
        {
            unitSteps[m] = Math.Sqrt(basis.IsSquareIntegrable ? weights[m] : weights[m] * lengths[m]);
            columnScales[m] = weights[m] / unitSteps[m];
        }

        for (int i = 0; i < moving.Length; i++)
        {
            Differentiate(points, moving[i], slopes[i]);
            decayRates[i] = RemovePartAlong(values, slopes[i]);
        }

        frames.Update(points, slopes, lengths);
        Assemble(values, columnScales);
    }

    /// <summary>The share of itself by which a step changes a node's weight.</summary>
    public double RelativeWeightChange(ReadOnlySpan<double> step, int node) => step[node] / unitSteps[node];

    /// <summary>Writes a node's displacement for a step in the Jacobian's units, and returns its length in the node's own.</summary>
    public double Displacement(ReadOnlySpan<double> step, int node, Span<double> displacement)
    {
        int count = unitSteps.Length;
        double square = 0;
        displacement.Clear();
        for (int k = 0; k < moving.Length; k++)
        {
            double along = step[((k + 1) * count) + node] / unitSteps[node];
            square += along * along;
            for (int i = 0; i <= k; i++)
            {
                displacement[moving[i]] += frames.Entry(i, k, node) * along;
            }
        }

        return Math.Sqrt(square);
    }

    /// <summary>
    /// The factor on a node's weight that keeps w·|φ| as it moves. A short move takes the slope, as |φ| has rounding noise.
    /// </summary>
    public double Rescaling(int node, Matrix from, Matrix to, double newLength)
    {
        double predicted = 0;
        for (int i = 0; i < moving.Length; i++)
        {
            predicted += decayRates[i][node] * (to[moving[i], node] - from[moving[i], node]);
        }

        double ratio = lengths[node] / newLength;
        bool isShortAndSmooth = Math.Abs(predicted) < ShortMove && Math.Abs(Math.Log(ratio)) < SmoothChange;
        return isShortAndSmooth ? 1 + predicted : ratio;
    }

    private void Differentiate(Matrix points, int variable, Matrix slope)
    {
        direction.Reshape(points.Rows, points.Columns);
        direction.Data.Clear();
        direction.Row(variable).Fill(1);
        basis.Differentiate(points, direction, slope);
        if (double.IsFinite(Vectors.Dot(slope.Data, slope.Data)))
        {
            return;
        }

        foreach (ref double entry in slope.Data)
        {
            entry = Math.Abs(entry) < LargestSlope ? entry : 0;
        }
    }

    /// <summary>Takes out of each slope its part along φ, and returns the derivative of −ln|φ|.</summary>
    private double[] RemovePartAlong(Matrix values, Matrix slope)
    {
        double[] rates = slope.ColumnDots(values);
        for (int m = 0; m < rates.Length; m++)
        {
            rates[m] = -rates[m] / lengths[m] / lengths[m];
        }

        for (int n = 0; n < values.Rows; n++)
        {
            TensorPrimitives.MultiplyAdd(values.Row(n), rates, slope.Row(n), slope.Row(n));
        }

        return rates;
    }

    private void Assemble(Matrix values, double[] columnScales)
    {
        int count = columnScales.Length;
        Matrix.Reshape(values.Rows, (moving.Length + 1) * count);
        for (int n = 0; n < values.Rows; n++)
        {
            var row = Matrix.Row(n);
            TensorPrimitives.Multiply(values.Row(n), columnScales, row[..count]);
            for (int k = 0; k < moving.Length; k++)
            {
                // The derivative along direction k of each node's frame.
                var block = row.Slice((k + 1) * count, count);
                TensorPrimitives.Multiply(slopes[0].Row(n), frames.Entries(0, k), block);
                for (int i = 1; i <= k; i++)
                {
                    TensorPrimitives.MultiplyAdd(slopes[i].Row(n), frames.Entries(i, k), block, block);
                }

                TensorPrimitives.Multiply(block, columnScales, block);
            }
        }
    }
}
