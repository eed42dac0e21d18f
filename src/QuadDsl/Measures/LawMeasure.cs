using MathNet.Numerics.Distributions;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;

namespace QuadDsl.Measures;

/// <summary>A law of one variable, whose arguments may use earlier variables.</summary>
internal sealed class LawMeasure : FactorMeasure
{
    private readonly LawFactor factor;
    private readonly Lazy<Tape> tape;

    public LawMeasure(LawFactor factor)
        : base(factor)
    {
        this.factor = factor;
        Axis = Laws.Axis(Text, factor.Law, factor.Arguments, Node.Variable(First));
        tape = new(() => new([Axis.Lower, Axis.Upper, Axis.Density, Axis.Requirement.Node, .. factor.Arguments]));
    }

    /// <summary>The law in the user's variables.</summary>
    public Axis Axis { get; }

    public Law Law => factor.Law;

    public bool IsIndependent => factor.Arguments.All(argument => argument.IsConstant);

    /// <summary>Whether it is a shifted and stretched standard normal or uniform law.</summary>
    public bool IsLocationScale => Law is Law.Normal or Law.Uniform || (Law == Law.Lebesgue && !Axis.IsUnbounded);

    public override bool IsDiscrete => Axis.IsDiscrete;

    public override (Axis[] Axes, Node[] Coordinates) Chart(Node[] cell, Node[] axes, Func<int, Node> earlier) =>
        ([Laws.Axis(Text, Law, Graph.Substitute(factor.Arguments, earlier), axes[0])], axes);

    /// <summary>The rule for the standard variable that <see cref="Place"/> takes.</summary>
    public override FactorRule? Exact(int degree) => (Law == Law.Normal ? Gauss.Hermite((degree / 2) + 1) : Gauss.Legendre((degree / 2) + 1)) is var rule && IsLocationScale
        ? new(Origin, [rule.Nodes], rule.Weights)
        : null;

    /// <summary>Turns this variable from a standard one into its own, given the earlier ones, and returns the factor on its weight.</summary>
    public double Place(Span<double> point)
    {
        var values = tape.Value.At(point);
        double a = values[4].Value, b = values[5].Value;
        point[First] = a + (point[First] * (Law == Law.Normal ? b : b - a));
        return Law == Law.Lebesgue ? b - a : 1;
    }

    public override void Enclose(Interval[] box)
    {
        var (lower, upper) = Axis.Reach ?? (Axis.Lower, Axis.Upper);
        var ends = new Tape(lower, upper).Run<Interval>(box);
        box[First] = new(ends[0].Low, ends[1].High);
    }

    public override double Draw(ReadOnlySpan<double> uniform, Span<double> point)
    {
        var values = tape.Value.At(point);
        int count = factor.Arguments.Length;
        double u = uniform[0], lower = values[0].Value, upper = values[1].Value;
        double a = values[4].Value, b = count > 1 ? values[5].Value : 0, c = count > 2 ? values[6].Value : 0;
        if (values[3].Value == 0)
        {
            throw Laws.Invalid(Text, Axis.Requirement, new[] { a, b, c }.Take(count));
        }

        (point[First], double weight) = Law switch
        {
            Law.Lebesgue when double.IsFinite(b - a) => (a + (u * (b - a)), b - a),
            Law.Lebesgue when double.IsFinite(a) => (a + (u / (1 - u)), 1 / ((1 - u) * (1 - u))),
            Law.Lebesgue when double.IsFinite(b) => (b - (u / (1 - u)), 1 / ((1 - u) * (1 - u))),
            Law.Lebesgue => (double.TanPi(u - 0.5), Math.PI / Math.Pow(double.SinPi(u), 2)),
            Law.Uniform => (a + (u * (b - a)), 1),
            Law.Normal => (Normal.InvCDF(a, b, u), 1),
            Law.LogNormal => (LogNormal.InvCDF(a, b, u), 1),
            Law.Exponential => (Exponential.InvCDF(a, u), 1),
            Law.Gamma => (Gamma.InvCDF(a, b, u), 1),
            Law.Beta => (Beta.InvCDF(a, b, u), 1),
            Law.Weibull => (b * Math.Pow(-Math.Log(1 - u), 1 / a), 1),
            Law.StudentT => (StudentT.InvCDF(a, b, c, u), 1),
            Law.Triangular => (Triangular.InvCDF(a, b, c, u), 1),
            Law.DiscreteUniform => (Math.Floor(a + (u * (b - a + 1))), 1),
            _ => (Walk(point, lower, upper, u), 1.0),
        };
        return weight;
    }

    public override bool Contains(ReadOnlySpan<double> point)
    {
        var values = tape.Value.At(point);
        double x = point[First];
        return x >= values[0].Value && x <= values[1].Value && double.IsFinite(x) && (!IsDiscrete || double.IsInteger(x));
    }

    public override IEnumerable<Node> Boundary() => IsDiscrete ? [] : new[] { Axis.Lower, Axis.Upper }
        .Where(end => !end.IsConstant || double.IsFinite(end.Value)).Select(end => (Node.Variable(First).Symbol - end.Symbol).Node);

    private double Walk(Span<double> point, double lower, double upper, double u)
    {
        for (point[First] = lower; point[First] < upper && (u -= tape.Value.At(point)[2].Value) > 0;)
        {
            point[First]++;
        }

        return point[First];
    }
}
