using System.Diagnostics;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;

namespace QuadDsl.Measures;

/// <summary>
/// A declared measure, checked and ready to be integrated over in each of the engine's ways: adaptively
/// (<see cref="Chart"/>), by Gauss rules (<see cref="Exact"/>) and by quasi-Monte Carlo (<see cref="Draw"/>).
/// </summary>
internal abstract class FactorMeasure(Factor factor)
{
    /// <summary>This many widths from zero, coordinates spend a digit on the position alone, so the origin is moved.</summary>
    protected const double FarFromZero = 8;

    /// <summary>What the user wrote.</summary>
    public string Text => factor.Text;

    /// <summary>Its first variable.</summary>
    public int First => factor.First;

    /// <summary>Its number of variables.</summary>
    public int Count => factor.Count;

    /// <summary>What its charts and rules are measured from. A subclass may fill it in when it is made.</summary>
    public double[] Origin { get; } = new double[factor.Count];

    /// <summary>Whether its points are atoms, which cannot move.</summary>
    public virtual bool IsDiscrete => false;

    /// <summary>The number of iterated integrals that it takes.</summary>
    public virtual int AxisCount => Count;

    /// <summary>The number of uniform numbers that <see cref="Draw"/> takes: at most one more than it has variables.</summary>
    public virtual int UniformCount => Count;

    /// <summary>
    /// The constant that the weights of <see cref="Exact"/> and <see cref="Draw"/> are multiples of.
    /// Doubles may not hold it.
    /// </summary>
    public virtual Node WeightUnit => Node.One;

    /// <summary>The pieces that its iterated integrals are summed over.</summary>
    public virtual IReadOnlyList<Cell> Cells { get; } = [Cell.Whole];

    public static FactorMeasure Of(Factor factor) => factor switch
    {
        LawFactor law => new LawMeasure(law),
        MultiNormalFactor normal => new MultiNormalMeasure(normal),
        SimplexFactor { Count: 1, Vertices: [[var a], [var b]] } => Segment(factor, Math.Min(a, b), Math.Max(a, b)),
        SimplexFactor simplex => new SimplexMeasure(simplex),
        BallFactor { Count: 1 } ball => Segment(factor, -ball.Radius, ball.Radius),
        BallFactor ball => new BallMeasure(ball),
        SphereFactor sphere => new SphereMeasure(sphere),
        PolygonFactor polygon => new PolygonMeasure(polygon),
        SamplesFactor samples => new SamplesMeasure(samples),
        _ => throw new UnreachableException($"There is no measure for a {factor.GetType().Name}."),
    };

    /// <summary>Describes the measure as iterated integrals.</summary>
    public abstract FactorChart Chart(ChartFrame frame);

    /// <summary>What a chart of several axes measures its variables from, given a box around the domain.</summary>
    public virtual double[] ChartOrigin(Interval[] box) => Origin;

    /// <summary>The measure with mass 1, and the mass that it had; null if that mass is not known in closed form.</summary>
    public virtual (FactorMeasure Measure, Node Mass)? Normalised() => null;

    /// <summary>The number of nodes of <see cref="Exact"/>.</summary>
    public virtual double ExactCount(int degree) => Math.Pow(Gauss.NodesFor(degree), Count);

    /// <summary>A positive rule for polynomials of this total degree; null if there is none at hand.</summary>
    public abstract FactorRule? Exact(int degree);

    /// <summary>Maps numbers that are uniform on (0, 1) to this factor's part of a point, and returns its weight.</summary>
    /// <param name="uniform"><see cref="UniformCount"/> such numbers.</param>
    /// <param name="point">The whole point, with the earlier variables set.</param>
    public abstract double Draw(ReadOnlySpan<double> uniform, Span<double> point);

    /// <summary>Whether this factor's part of a whole point lies in its closed support.</summary>
    public abstract bool Contains(ReadOnlySpan<double> point);

    /// <summary>Sets the ranges of this factor's variables, given those of the earlier ones, to hold all of its mass.</summary>
    public abstract void Enclose(Interval[] box);

    /// <summary>Expressions in the user's variables that vanish on this factor's boundary.</summary>
    public virtual IEnumerable<Node> Boundary() => [];

    /// <summary>If the support is a surface, moves this factor's part of a whole point onto it.</summary>
    public virtual void Project(Span<double> point)
    {
    }

    /// <summary>Σ coefficients[k] · variables[k], without the terms that are zero.</summary>
    protected static Node Combination(double[] coefficients, Node[] variables)
    {
        var used = Enumerable.Range(0, coefficients.Length).Where(k => coefficients[k] != 0);
        return used.Select(k => coefficients[k] * variables[k].Symbol).Aggregate((a, b) => a + b).Node;
    }

    /// <summary>Sets the ranges of this factor's variables from those of their offsets from <see cref="Origin"/>.</summary>
    protected void Enclose(Interval[] box, Func<int, Interval> offset)
    {
        for (int i = 0; i < Count; i++)
        {
            box[First + i] = Origin[i] + offset(i);
        }
    }

    protected InvalidProblemException Invalid(string cause) => new($"{Text}: {cause}.");

    /// <summary>A simplex or a ball in one variable.</summary>
    private static LawMeasure Segment(Factor factor, double lower, double upper) =>
        new(new LawFactor(factor.Text, factor.First, Law.Lebesgue, [Node.Constant(lower), Node.Constant(upper)]));
}
