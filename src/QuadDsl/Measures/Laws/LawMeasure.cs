using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;

namespace QuadDsl.Measures;

/// <summary>A declared law of one variable, whose arguments may use earlier variables. It serves every <see cref="Law"/> alike.</summary>
internal sealed class LawMeasure : FactorMeasure
{
    private readonly LawDefinition definition;
    private readonly Lazy<Tape> values;
    private readonly Lazy<Tape> support;
    private readonly Lazy<Tape> placement;

    public LawMeasure(LawFactor factor)
        : base(factor)
    {
        Law = factor.Law;
        Axis = Laws.Axis(Text, Law, factor.Arguments, Node.Variable(First));
        definition = Laws.Define(Law, factor.Arguments);
        LocationScale = definition.AsLocationScale;
        values = new Lazy<Tape>(() => LawValues.Compile(Axis));
        support = new Lazy<Tape>(() => new Tape(Axis.Lower, Axis.Upper));
        placement = new Lazy<Tape>(() => new Tape(LocationScale!.Location.Node, LocationScale.Scale.Node, LocationScale.Mass.Node));
    }

    public Law Law { get; }

    /// <summary>The law in the user's variables.</summary>
    public Axis Axis { get; }

    /// <summary>The law as a standard one, shifted and stretched; null if it is none.</summary>
    public LocationScale? LocationScale { get; }

    /// <summary>Whether its arguments use no other variable.</summary>
    public bool IsIndependent => Array.TrueForAll(Axis.Arguments, argument => argument.IsConstant);

    /// <summary>Whether it takes 0, 1, 2, … without end, though its axis is cut off.</summary>
    public bool IsEndlessCount => definition is DiscreteLaw { IsEndless: true };

    public override bool IsDiscrete => Axis.IsDiscrete;

    public override FactorChart Chart(Node[] cell, Node[] axes, Func<int, Node> earlier)
    {
        var arguments = Graph.Substitute(Axis.Arguments, earlier);
        return new FactorChart([Laws.Axis(Text, Law, arguments, axes[0])], Coordinates: axes);
    }

    /// <summary>The rule for the standard variable that <see cref="Place"/> takes.</summary>
    public override FactorRule? Exact(int degree)
    {
        if (LocationScale is null)
        {
            return null;
        }

        var rule = LocationScale.StandardRule(Gauss.NodesFor(degree));
        return new FactorRule(Origin, [rule.Nodes], rule.Weights);
    }

    /// <summary>
    /// Turns this variable from a standard one into its own, given the earlier ones, and returns the factor on its weight.
    /// </summary>
    public double Place(Span<double> point)
    {
        var results = placement.Value.At(point);
        double location = results[0].Value;
        double scale = results[1].Value;
        double mass = results[2].Value;
        point[First] = location + (point[First] * scale);
        return mass;
    }

    public override double Draw(ReadOnlySpan<double> uniform, Span<double> point)
    {
        var at = new LawValues(Axis, values.Value, point, First);
        if (!at.IsValid)
        {
            throw Laws.Invalid(Text, Axis.Requirement, at.Arguments());
        }

        point[First] = definition.Quantile(uniform[0], at);
        return definition.Weight(uniform[0], at);
    }

    public override bool Contains(ReadOnlySpan<double> point)
    {
        double x = point[First];
        if (!double.IsFinite(x) || (IsDiscrete && !double.IsInteger(x)))
        {
            return false;
        }

        var ends = support.Value.At(point);
        return x >= ends[0].Value && x <= ends[1].Value;
    }

    public override void Enclose(Interval[] box)
    {
        var (lower, upper) = Axis.EffectiveSupport ?? (Axis.Lower, Axis.Upper);
        var ends = new Tape(lower, upper).Run<Interval>(box);
        box[First] = new Interval(ends[0].Low, ends[1].High);
    }

    public override IEnumerable<Node> Boundary()
    {
        if (IsDiscrete)
        {
            return [];
        }

        Node[] ends = [Axis.Lower, Axis.Upper];
        var finiteEnds = ends.Where(end => !end.IsConstant || double.IsFinite(end.Value));
        return finiteEnds.Select(end => (Node.Variable(First).Symbol - end.Symbol).Node);
    }
}
