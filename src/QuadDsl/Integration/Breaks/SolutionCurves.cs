using QuadDsl.Expressions;
using QuadDsl.Kernels;

namespace QuadDsl.Integration;

/// <summary>
/// Recognises where a system of equations has a whole curve of solutions, as where two spellings of one boundary coincide.
/// Intervals never exclude such a box, yet it holds no event. The test is to solve the system at an arbitrary
/// value of its first variable: for isolated solutions that succeeds only by an accident of measure zero.
/// </summary>
internal sealed class SolutionCurves
{
    /// <summary>A curve of solutions over less than this share of the range is two curves that touch, within rounding.</summary>
    public const double ShortestArc = 1e-5;

    private const double ArbitraryShare = 0.4142135623730951;
    private const int MostSteps = 12;

    // In units of the box: the damping that keeps a singular system solvable, and how far from its centre a solution may lie.
    private const double Damping = 1e-14;
    private const double Reach = 3;

    // A residual within so many times its rounding error is zero.
    private const double NoiseMargin = 64;

    private readonly int variable;
    private readonly int[] unknowns;
    private readonly int count;
    private readonly AccurateTape residuals;
    private readonly Tape jacobian;

    public SolutionCurves(Node[] equations, int variable, int[] unknowns)
    {
        this.variable = variable;
        this.unknowns = unknowns;
        count = equations.Length;
        residuals = new AccurateTape(equations);
        jacobian = new Tape([.. unknowns.SelectMany(index => Derivative.Of(equations, index))]);
    }

    public bool PassesThrough(Interval[] box)
    {
        var point = Array.ConvertAll(box, side => side.Low + (ArbitraryShare * side.Width));
        double[] start = [.. point];
        for (int step = 0; step < MostSteps; step++)
        {
            var slopes = jacobian.Values(point);
            var (values, errors) = residuals.Estimate(point);
            if (Enumerable.Range(0, count).All(k => Math.Abs(values[k]) <= NoiseMargin * Noise(k, errors, slopes, point)))
            {
                return !box[variable].IsNarrow(0);
            }

            if (!TryStep(point, box, values, slopes) || unknowns.Any(i => !(Math.Abs(point[i] - start[i]) <= Reach * box[i].Width)))
            {
                return false;
            }
        }

        return false;
    }

    /// <summary>The rounding error of an equation, with what the spacing of doubles leaves of it.</summary>
    private double Noise(int equation, double[] errors, double[] slopes, double[] point) =>
        errors[equation] + unknowns.Select((index, j) => RoundingTape.Unit * Math.Abs(slopes[(j * count) + equation] * point[index])).Sum();

    /// <summary>One Gauss–Newton step, with the box as the unit of each unknown and each equation scaled to slope 1.</summary>
    private bool TryStep(double[] point, Interval[] box, double[] values, double[] slopes)
    {
        var normal = new Matrix(unknowns.Length, unknowns.Length);
        var step = new double[unknowns.Length];
        for (int k = 0; k < count; k++)
        {
            double[] row = [.. unknowns.Select((index, j) => slopes[(j * count) + k] * box[index].Width)];
            double length = Norms.Normalise(row);
            for (int i = 0; i < row.Length && length > 0; i++)
            {
                step[i] -= row[i] * values[k] / length;
                Vectors.AddScaled(normal.Row(i), row[i], row);
                normal[i, i] += Damping;
            }
        }

        if (!Cholesky.TryFactor(normal))
        {
            return false;
        }

        Cholesky.Solve(normal, step);
        for (int j = 0; j < unknowns.Length; j++)
        {
            point[unknowns[j]] += step[j] * box[unknowns[j]].Width;
        }

        return true;
    }
}
