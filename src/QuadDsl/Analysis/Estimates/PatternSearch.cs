using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Measures;

namespace QuadDsl.Analysis;

/// <summary>A function's value, and where it has it.</summary>
internal readonly record struct PointValue(double Value, double[] Point);

/// <summary>
/// Estimates a supremum by a direct search without derivatives: poll the neighbours at some step, move to the best, and halve
/// the step when none is better. The value is always one that the function takes, and so a lower bound. The search starts
/// from the best nodes and vertices. Nodes avoid the boundary, where polynomials are largest, so alone they would fall well short.
/// </summary>
/// <param name="domain">Where to search.</param>
/// <param name="enclosure">Its box and vertices.</param>
/// <param name="evaluator">The paper's functions.</param>
/// <param name="declaredRepresenter">The parts of L as expressions, if they are known.</param>
/// <param name="nodes">The points to start from.</param>
internal sealed class PatternSearch(
    Domain domain, DomainEnclosure enclosure, PointEvaluator evaluator, Tape? declaredRepresenter, List<FineNode> nodes)
{
    // The best node may lie on a lower peak than the next few do.
    private const int Starts = 4;

    // Steps are shares of a variable's range. They grow after a success, and end where only rounding is left to gain.
    private const double FirstStep = 0.05;
    private const double StepGrowth = 1.5;
    private const double LeastStep = 1e-13;

    // Some 40 halvings reach the least step, which leaves most rounds for moving. A round polls two points for each
    // variable, so with many variables there are fewer rounds.
    private const int MostRounds = 400;
    private const int MostRoundsTimesVariables = 20_000;

    // The axes alone cannot follow a slanted or curved boundary.
    private const int RandomDirections = 24;

    private readonly Interval[] box = enclosure.Box;

    /// <summary>The largest value found; NaN if the function is NaN at every node.</summary>
    public PointValue Maximise(Func<PointAnalysis, double> function)
    {
        var starts = nodes.Select(node => new PointValue(function(node.Values), node.Point))
            .Where(start => !double.IsNaN(start.Value))
            .OrderByDescending(start => start.Value)
            .Take(Starts)
            .ToList();
        if (starts.Count == 0)
        {
            return new PointValue(double.NaN, nodes[0].Point);
        }

        if (domain.IsDiscrete)
        {
            return starts[0];
        }

        starts.Add(Best(function, MovedToVertices(starts[0].Point), starts[0]));
        return starts.Select(start => SearchFrom(start, function)).MaxBy(end => end.Value);
    }

    /// <summary>Copies of a point, each with the variables of one polygon or simplex at one of its vertices.</summary>
    private List<double[]> MovedToVertices(double[] point) => enclosure.Vertices.ConvertAll(vertex =>
    {
        double[] moved = [.. point];
        vertex.Point.CopyTo(moved, vertex.First);
        return moved;
    });

    private PointValue SearchFrom(PointValue start, Func<PointAnalysis, double> function)
    {
        var random = new RandomStream(0);
        double[] scales = [.. start.Point.Select((x, variable) => Scale(variable, x))];
        int rounds = Math.Min(MostRounds, MostRoundsTimesVariables / box.Length);
        var best = start;
        double step = FirstStep;
        for (int round = 0; round < rounds && step > LeastStep; round++)
        {
            var neighbours = Directions(ref random).ConvertAll(direction => Moved(best.Point, direction, step, scales));
            var next = Best(function, neighbours, best);
            step = next.Value > best.Value ? Math.Min(1, StepGrowth * step) : step / 2;
            best = next;
        }

        return best;
    }

    /// <summary>The length of a whole step in a variable that starts at x.</summary>
    private double Scale(int variable, double x)
    {
        if (domain.FactorOf(variable).IsDiscrete)
        {
            return 0;
        }

        double width = box[variable].High - box[variable].Low;
        return double.IsFinite(width) ? width : 1 + Math.Abs(x);
    }

    /// <summary>Both ways along each axis, and in several variables some random directions.</summary>
    private List<double[]> Directions(ref RandomStream random)
    {
        List<double[]> directions = [];
        for (int variable = 0; variable < box.Length; variable++)
        {
            directions.Add(AlongAxis(variable, sign: -1));
            directions.Add(AlongAxis(variable, sign: 1));
        }

        int randomDirections = box.Length > 1 ? RandomDirections : 0;
        for (int k = 0; k < randomDirections; k++)
        {
            var direction = new double[box.Length];
            for (int i = 0; i < direction.Length; i++)
            {
                direction[i] = (2 * random.NextUniform()) - 1;
            }

            directions.Add(direction);
        }

        return directions;
    }

    private double[] AlongAxis(int variable, int sign)
    {
        var direction = new double[box.Length];
        direction[variable] = sign;
        return direction;
    }

    private double[] Moved(double[] point, double[] direction, double step, double[] scales)
    {
        var moved = new double[point.Length];
        for (int i = 0; i < moved.Length; i++)
        {
            moved[i] = Math.Clamp(point[i] + (step * scales[i] * direction[i]), box[i].Low, box[i].High);
        }

        domain.Project(moved);
        return moved;
    }

    /// <summary>The best of the best so far and those of some points that lie in the domain.</summary>
    private PointValue Best(Func<PointAnalysis, double> function, List<double[]> points, PointValue best)
    {
        var inside = points.FindAll(point => domain.Contains(point));
        if (inside.Count == 0)
        {
            return best;
        }

        var values = evaluator.At(Tables.FromColumns(box.Length, inside), declaredRepresenter);
        for (int m = 0; m < inside.Count; m++)
        {
            double value = function(values[m]);
            if (value > best.Value && double.IsFinite(value))
            {
                best = new PointValue(value, inside[m]);
            }
        }

        return best;
    }
}
