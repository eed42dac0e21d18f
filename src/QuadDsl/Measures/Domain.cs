using QuadDsl.CodeModel;
using QuadDsl.Expressions;

namespace QuadDsl.Measures;

/// <summary>The whole measure μ: the product of the declared ones, times the densities, where the conditions hold.</summary>
internal sealed class Domain
{
    /// <summary>The condition, and the product of the densities; null if there are neither.</summary>
    private readonly Tape? restriction;

    public Domain(Declaration declaration)
    {
        Names = declaration.Variables;
        Factors = [.. declaration.Factors.Select(FactorMeasure.Of)];
        Densities = declaration.Densities;
        Condition = Graph.All(declaration.Conditions.Select(condition => condition.Node));

        var restrictionTexts = declaration.Conditions.Concat(Densities).Select(part => part.Text);
        Text = string.Join("; ", Factors.Select(factor => factor.Text).Concat(restrictionTexts).Distinct());
        if (!Condition.Is(1) || Densities.Count > 0)
        {
            restriction = new Tape(Condition, Graph.Product(Densities.Select(density => density.Node)));
        }
    }

    public IReadOnlyList<string> Names { get; }

    public int Dimension => Names.Count;

    public FactorMeasure[] Factors { get; }

    public IReadOnlyList<Named> Densities { get; }

    public Node Condition { get; }

    /// <summary>The declaration, for messages.</summary>
    public string Text { get; }

    /// <summary>The number of iterated integrals that it takes.</summary>
    public int AxisCount => Factors.Sum(factor => factor.AxisCount);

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
    public bool Allows(ReadOnlySpan<double> point, bool closed = false)
    {
        if (restriction is null)
        {
            return true;
        }

        var values = restriction.At(point);
        bool conditionHolds = values[0].Value != 0;
        double density = values[1].Value;
        return conditionHolds && (closed || density > 0);
    }

    /// <summary>A box outside which the declared measures have no mass that doubles can hold.</summary>
    public Interval[] Box()
    {
        var box = new Interval[Dimension];
        foreach (var factor in Factors)
        {
            factor.Enclose(box);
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
        double[] origin = [.. Factors.SelectMany(factor => factor.Origin)];
        var coordinates = new Node[Dimension];
        var axes = new Axis[AxisCount];
        var firstAxes = PlaceAxes();
        int cellVariableCount = Factors.Sum(factor => factor.Cells[0].Values.Length);
        Cell[] cells = [Cell.Whole];
        foreach (var (k, factor) in Factors.Index())
        {
            var cellVariables = Variables(cells[0].Values.Length, factor.Cells[0].Values.Length);
            var axisVariables = Variables(cellVariableCount + firstAxes[k], factor.AxisCount);
            var part = factor.Chart(cellVariables, axisVariables, earlier: i => (origin[i] + coordinates[i].Symbol).Node);
            part.Axes.CopyTo(axes, firstAxes[k]);
            part.Coordinates.CopyTo(coordinates, factor.First);
            cells = Product(cells, factor.Cells);
        }

        return new Chart(Names, cells, axes, coordinates, Densities, Condition) { Origin = origin };
    }

    /// <summary>A chart without axes, for evaluating at given points of the user's variables.</summary>
    public Chart Pointwise(IReadOnlyList<Named> densities, Node condition)
    {
        var anyPoint = new Cell(new double[Dimension], Weight: 1);
        return new Chart(Names, [anyPoint], Axes: [], Variables(0, Dimension), densities, condition);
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
}
