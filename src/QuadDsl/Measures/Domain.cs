using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using QuadDsl.Language;

namespace QuadDsl.Measures;

/// <summary>The whole measure μ: the product of the declared ones, times the densities, where the conditions hold.</summary>
internal sealed class Domain
{
    public Domain(Declaration declaration)
    {
        Names = declaration.Variables;
        Factors = [.. declaration.Factors.Select(FactorMeasure.Of)];
        Densities = declaration.Densities;
        Condition = Graph.All(declaration.Conditions.Select(condition => condition.Node));

        var restrictionTexts = declaration.Conditions.Concat(Densities).Select(part => part.Text);
        Text = string.Join("; ", Factors.Select(factor => factor.Text).Concat(restrictionTexts).Distinct());
    }

    /// <summary>Another measure on the same variables, which messages call by the same text.</summary>
    public Domain(Domain original, IReadOnlyList<Named>? densities = null, Node? condition = null, FactorMeasure[]? factors = null)
    {
        Names = original.Names;
        Text = original.Text;
        Factors = factors ?? original.Factors;
        Densities = densities ?? original.Densities;
        Condition = condition ?? original.Condition;
        Caveats = original.Caveats;
        Normalisation = original.Normalisation;
    }

    /// <summary>What was changed in the declared measure to make it integrable, a sentence each.</summary>
    public IReadOnlyList<string> Caveats { get; init; } = [];

    /// <summary>What the declared measure was divided by, if it was.</summary>
    public Normalisation? Normalisation { get; init; }

    /// <summary>Whether it was normalised, and has not been given other densities since.</summary>
    public bool HasUnitMass { get; init; }

    /// <summary>The condition and the density in doubles, and the density where doubles fail; null if there is neither.</summary>
    private Restriction? Restricted => Condition.Is(1) && Densities.Count == 0
        ? null
        : field ??= new Restriction(Condition, Graph.Product(Densities.Select(density => density.Node)));

    public IReadOnlyList<string> Names { get; }

    public int Dimension => Names.Count;

    public FactorMeasure[] Factors { get; }

    public IReadOnlyList<Named> Densities { get; }

    public Node Condition { get; }

    /// <summary>The declaration, for messages.</summary>
    public string Text { get; }

    /// <summary>The number of iterated integrals that it takes.</summary>
    public int AxisCount => Factors.Sum(factor => factor.AxisCount);

    /// <summary>The number of those that are no sums.</summary>
    public int ContinuousAxisCount => Factors.Sum(factor => factor.IsDiscrete ? 0 : factor.AxisCount);

    /// <summary>Whether the measure is all atoms.</summary>
    public bool IsDiscrete => Array.TrueForAll(Factors, factor => factor.IsDiscrete);

    /// <summary>The declared measure that a variable belongs to.</summary>
    public FactorMeasure FactorOf(int variable) => Array.FindLast(Factors, factor => factor.First <= variable)!;

    /// <summary>
    /// Whether a point lies in the domain. A zero of the density counts if <paramref name="closed"/>,
    /// for a point that the user named; elsewhere it might be deep in a region of zero density.
    /// </summary>
    public bool Contains(ReadOnlySpan<double> point, bool closed = false)
    {
        foreach (var factor in Factors)
        {
            if (!factor.Contains(point))
            {
                return false;
            }
        }

        return Allows(point, closed);
    }

    /// <summary>The part of <see cref="Contains"/> that the conditions and densities decide.</summary>
    public bool Allows(ReadOnlySpan<double> point, bool closed = false) => Restricted?.Allows(point, closed) ?? true;

    /// <summary>A box outside which the declared measures have no mass that doubles can hold, or a plain inequality fails.</summary>
    public Interval[] Box()
    {
        var box = new Interval[Dimension];
        var inequalities = Graph.Conjuncts(Condition).Where(part => part.Operation is Operation.Less or Operation.LessOrEqual);
        var margins = inequalities
            .Where(part => part.First == part.Last)
            .ToLookup(part => part.First, part => part.B!.Symbol - part.A!.Symbol);
        foreach (var factor in Factors)
        {
            factor.Enclose(box);
            for (int i = factor.First; i < factor.First + factor.Count; i++)
            {
                box[i] = margins[i].Aggregate(box[i], WherePositive);
            }
        }

        return box;
    }

    /// <summary>Moves a point that has strayed from a surface, such as a sphere, back onto it.</summary>
    public void Project(Span<double> point)
    {
        foreach (var factor in Factors)
        {
            factor.Project(point);
        }
    }

    /// <summary>The measure as iterated integrals.</summary>
    public Chart Chart()
    {
        var box = Box();
        double[] origin = [.. Factors.SelectMany(factor => AxisCount > 1 ? factor.ChartOrigin(box) : factor.Origin)];
        double[] radii = [.. box.Zip(origin, (range, x) => (range - x).LargestSize)];
        var coordinates = new Node[Dimension];
        var axes = new Axis[AxisCount];
        var firstAxes = PlaceAxes();
        int cellVariableCount = Factors.Sum(factor => factor.Cells[0].Values.Length);
        Cell[] cells = [Cell.Whole];
        foreach (var (k, factor) in Factors.Index())
        {
            var cellVariables = Variables(cells[0].Values.Length, factor.Cells[0].Values.Length);
            var axisVariables = Variables(cellVariableCount + firstAxes[k], factor.AxisCount);

            // Until the factor says otherwise, its variables are its axes.
            axisVariables.CopyTo(coordinates, factor.First);
            var frame = new ChartFrame(
                cellVariables,
                axisVariables,
                origin,
                node => Measures.Chart.Pull([node], origin, coordinates, radii)[0]);
            var part = factor.Chart(frame);
            part.Axes.CopyTo(axes, firstAxes[k]);
            part.Coordinates.CopyTo(coordinates, factor.First);
            cells = Product(cells, factor.Cells);
        }

        PolygonMeasure[] polygons = [.. Factors.OfType<PolygonMeasure>()];
        return new Chart(Names, cells, axes, coordinates, Densities, Condition)
        {
            Origin = origin,
            Radii = radii,
            IsInShapes = point => Array.TrueForAll(polygons, polygon => polygon.Contains(point)),
        };
    }

    /// <summary>
    /// A chart without axes, for evaluating at the points of <see cref="FactorMeasure.Exact"/> and
    /// <see cref="FactorMeasure.Draw"/>.
    /// </summary>
    public Chart Pointwise(IReadOnlyList<Named> densities, Node condition)
    {
        var anyPoint = new Cell(new double[Dimension], Weight: 1);
        var unit = new Named(Text, Graph.Product(Factors.Select(factor => factor.WeightUnit)));
        return new Chart(
            Names,
            [anyPoint],
            Axes: [],
            Variables(0, Dimension),
            unit.Node.Is(1) ? densities : [unit, .. densities],
            condition);
    }

    /// <summary>The part of a variable's range in which an expression is positive, if that is linear and the part is not empty.</summary>
    private static Interval WherePositive(Interval range, Symbol expression)
    {
        var form = LinearForm.Of(expression.Node);
        if (form.Terms.ToList() is not [(var slope, { Operation: Operation.Variable })])
        {
            return range;
        }

        double zero = -form.Constant.Value / slope.Value;
        var part = range.Meet(slope.Value > 0 ? new Interval(zero, range.High) : new Interval(range.Low, zero));
        return part.IsEmpty ? range : part;
    }

    private static Node[] Variables(int first, int count) => [.. Enumerable.Range(first, count).Select(Node.Variable)];

    /// <summary>
    /// The place of each factor's first axis. Sums that depend on nothing go outermost, so that each integrand is continuous.
    /// </summary>
    private int[] PlaceAxes()
    {
        static bool IsOutermost(FactorMeasure factor) => factor is LawMeasure { IsDiscrete: true, IsIndependent: true };

        var firstAxes = new int[Factors.Length];
        int nextOuter = 0;
        int nextInner = Factors.Count(IsOutermost);
        for (int k = 0; k < Factors.Length; k++)
        {
            if (IsOutermost(Factors[k]))
            {
                firstAxes[k] = nextOuter;
                nextOuter++;
            }
            else
            {
                firstAxes[k] = nextInner;
                nextInner += Factors[k].AxisCount;
            }
        }

        return firstAxes;
    }

    /// <summary>A cell for each pair of cells.</summary>
    private Cell[] Product(Cell[] left, IReadOnlyList<Cell> right)
    {
        if ((long)left.Length * right.Count > Limits.Samples)
        {
            throw new InvalidProblemException($"{Text}: the product of these measures passes the limit of {Limits.Samples} pieces.");
        }

        return [.. left.SelectMany(a => right.Select(b => new Cell([.. a.Values, .. b.Values], a.Weight * b.Weight)))];
    }

    private sealed class Restriction(Node condition, Node density)
    {
        private readonly Tape plain = new(condition, density);
        private readonly AccurateTape accurate = new(density);

        public bool Allows(ReadOnlySpan<double> point, bool closed)
        {
            const double SignOnly = 0.1;
            var values = plain.At(point);
            if (values[0].Value == 0 || closed || values[1].Value > 0)
            {
                return values[0].Value != 0;
            }

            var exact = accurate.Values(point, SignOnly)[0];
            return !exact.IsZero && !exact.IsNegative && !exact.IsNaN;
        }
    }
}
