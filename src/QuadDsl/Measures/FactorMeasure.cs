using QuadDsl.Declarations;
using QuadDsl.Expressions;

namespace QuadDsl.Measures;

/// <summary>Weighted points of one factor, a row for each of its variables, measured from its origin.</summary>
internal sealed record FactorRule(double[] Origin, double[][] Offsets, double[] Weights)
{
    /// <summary>The tensor product of one-variable rules, with each point then mapped in place.</summary>
    public static FactorRule Tensor(double[] origin, IReadOnlyList<Gauss> rules, double scale, Action<Span<double>> map)
    {
        int count = rules.Aggregate(1, (product, rule) => checked(product * rule.Nodes.Length));
        var result = new FactorRule(origin, Array.ConvertAll(origin, _ => new double[count]), new double[count]);
        var point = new double[origin.Length];
        for (int m = 0; m < count; m++)
        {
            result.Weights[m] = scale;
            for (int i = 0, rest = m; i < rules.Count; rest /= rules[i++].Nodes.Length)
            {
                int k = rest % rules[i].Nodes.Length;
                point[i] = rules[i].Nodes[k];
                result.Weights[m] *= rules[i].Weights[k];
            }

            map(point);
            for (int i = 0; i < point.Length; i++)
            {
                result.Offsets[i][m] = point[i];
            }
        }

        return result;
    }
}

/// <summary>A declared measure, checked and ready to be integrated over in each of the engine's ways.</summary>
internal abstract class FactorMeasure(Factor factor)
{
    public string Text => factor.Text;

    public int First => factor.First;

    public int Count => factor.Count;

    public double[] Origin { get; } = new double[factor.Count];

    /// <summary>Whether its points are atoms, which cannot move.</summary>
    public virtual bool IsDiscrete => false;

    /// <summary>The number of iterated integrals that it takes.</summary>
    public virtual int AxisCount => Count;

    public virtual IReadOnlyList<Cell> Cells { get; } = [new([], 1)];

    public static FactorMeasure Of(Factor factor) => factor switch
    {
        LawFactor law => new LawMeasure(law),
        MultiNormalFactor normal => new MultiNormalMeasure(normal),
        SimplexFactor { Count: 1, Vertices: [[var a], [var b]] } => Interval(factor, Math.Min(a, b), Math.Max(a, b)),
        SimplexFactor simplex => new SimplexMeasure(simplex),
        BallFactor { Count: 1 } ball => Interval(factor, -ball.Radius, ball.Radius),
        BallFactor ball => new BallMeasure(ball),
        SphereFactor sphere => new SphereMeasure(sphere),
        PolygonFactor polygon => new PolygonMeasure(polygon),
        _ => new SamplesMeasure((SamplesFactor)factor),
    };

    /// <summary>Describes the measure as iterated integrals.</summary>
    /// <param name="cell">The chart's variables that hold one of <see cref="Cells"/>.</param>
    /// <param name="axes">The chart's variables for the axes.</param>
    /// <param name="earlier">The user's earlier variables, in terms of the chart's.</param>
    /// <returns>The axes, and this factor's variables less <see cref="Origin"/>.</returns>
    public abstract (Axis[] Axes, Node[] Coordinates) Chart(Node[] cell, Node[] axes, Func<int, Node> earlier);

    /// <summary>The number of nodes of <see cref="Exact"/>.</summary>
    public virtual double ExactCount(int degree) => Math.Pow((degree / 2) + 1, Count);

    /// <summary>A positive rule for polynomials of this total degree; null if there is none at hand.</summary>
    public abstract FactorRule? Exact(int degree);

    /// <summary>Maps numbers that are uniform on (0, 1) to this factor's part of a point, and returns its weight.</summary>
    /// <param name="uniform">One number for each of this factor's variables, and one more.</param>
    /// <param name="point">The whole point, with the earlier variables set.</param>
    public abstract double Draw(ReadOnlySpan<double> uniform, Span<double> point);

    /// <summary>Whether this factor's part of a whole point lies in its closed support.</summary>
    public abstract bool Contains(ReadOnlySpan<double> point);

    /// <summary>Sets the ranges of this factor's variables, given those of the earlier ones, to hold all of its mass.</summary>
    public abstract void Enclose(Interval[] box);

    /// <summary>Expressions in the user's variables that vanish on this factor's boundary.</summary>
    public virtual IEnumerable<Node> Boundary() => [];

    protected void Enclose(Interval[] box, Func<int, Interval> offset)
    {
        for (int i = 0; i < Count; i++)
        {
            box[First + i] = Origin[i] + offset(i);
        }
    }

    protected InvalidProblemException Invalid(string cause) => new($"{Text}: {cause}.");

    private static LawMeasure Interval(Factor factor, double lower, double upper) =>
        new(new(factor.Text, factor.First, CodeModel.Law.Lebesgue, [Node.Constant(lower), Node.Constant(upper)]));
}
