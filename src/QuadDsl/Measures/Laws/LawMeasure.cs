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

    /// <summary>
    /// A law that moves with earlier variables along an endless axis is followed in its standard variable, so that it
    /// makes no ridge.
    /// </summary>
    public override FactorChart Chart(ChartFrame frame)
    {
        double origin = frame.Origin[First];
        if (IsIndependent || LocationScale?.StandardArguments is not { } arguments)
        {
            return new FactorChart([Axis.Pulled(frame.Pull, origin)], frame.Axes);
        }

        var own = Axis.Pulled(frame.Pull, origin);
        var standard = Laws.Axis(Text, Law, Array.ConvertAll(arguments, argument => argument.Node), frame.Axes[0]);
        var coordinate = frame.Pull((LocationScale.Location - origin).Node).Symbol
            + (frame.Pull(LocationScale.Scale.Node).Symbol * frame.Axes[0].Symbol);
        return new FactorChart([standard with { Arguments = own.Arguments, Requirement = own.Requirement }], [coordinate.Node]);
    }

    public override double[] ChartOrigin(Interval[] box)
    {
        var range = box[First];
        return [!IsDiscrete && range.SmallestSize > FarFromZero * range.Width ? range.Low + (range.Width / 2) : 0];
    }

    /// <summary>Every law but length has mass 1 already.</summary>
    public override (FactorMeasure Measure, Node Mass)? Normalised()
    {
        if (Law != Law.Lebesgue)
        {
            return (this, Node.One);
        }

        return IsIndependent && !Axis.IsUnbounded
            ? (new LawMeasure(new LawFactor(Text, First, Law.Uniform, Axis.Arguments)), (Axis.Upper.Symbol - Axis.Lower.Symbol).Node)
            : null;
    }

    /// <summary>About how many values of a discrete law matter. Its range in a box goes on four times as far, to underflow.</summary>
    public double TypicalAtoms(Interval[] box)
    {
        const double ShortRange = 40;
        double count = box[First].Width + 1;
        return IsIndependent ? Math.Max(Math.Min(count, ShortRange), count / 4) : Math.Min(count, 2 * ShortRange);
    }

    /// <summary>Each value of a discrete law with its probability, given the earlier variables. It overwrites the law's own.</summary>
    /// <param name="point">The whole point.</param>
    /// <param name="least">The probability below which the tails are cut off.</param>
    public List<(double Value, double Probability)> Atoms(Span<double> point, double least)
    {
        var at = Values(point);
        double middle = definition.Quantile(0.5, at);
        List<(double, double)> atoms = [];
        foreach (int direction in (ReadOnlySpan<int>)[1, -1])
        {
            for (double x = direction > 0 ? middle : middle - 1; x >= at.Lower && x <= at.Upper && at.Density(x) > least; x += direction)
            {
                atoms.Add((x, at.Density(x)));
            }
        }

        return atoms;
    }

    /// <summary>The rule for the standard variable that <see cref="Place"/> takes. It is exact for the moments that exist.</summary>
    public override FactorRule? Exact(int degree)
    {
        var rule = LocationScale?.StandardRule(Gauss.NodesFor(degree));
        return rule is null ? null : new FactorRule(Origin, [rule.Nodes], rule.Weights);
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
        var at = Values(point);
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

    private LawValues Values(Span<double> point)
    {
        var at = new LawValues(Axis, values.Value, point, First);
        if (!at.IsValid)
        {
            throw Laws.Invalid(Text, Axis.Requirement, at.Arguments());
        }

        return at;
    }
}
