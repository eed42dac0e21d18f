using QuadDsl.CodeModel;
using QuadDsl.Expressions;

namespace QuadDsl.Measures;

/// <summary>The whole measure μ: the product of the declared ones, times the densities, where the conditions hold.</summary>
internal sealed class Domain
{
    private readonly Tape? restriction;

    public Domain(Declaration declaration)
    {
        Names = declaration.Variables;
        Factors = [.. declaration.Factors.Select(FactorMeasure.Of)];
        Densities = declaration.Densities;
        Condition = Graph.All(declaration.Conditions.Select(condition => condition.Node));
        Text = string.Join("; ", Factors.Select(factor => factor.Text).Concat(declaration.Conditions.Concat(Densities).Select(part => part.Text)).Distinct());
        restriction = Condition.Is(1) && Densities.Count == 0 ? null : new(Condition, Graph.Product(Densities.Select(density => density.Node)));
    }

    public IReadOnlyList<string> Names { get; }

    public int Dimension => Names.Count;

    public FactorMeasure[] Factors { get; }

    public IReadOnlyList<Named> Densities { get; }

    public Node Condition { get; }

    /// <summary>The declaration, for messages.</summary>
    public string Text { get; }

    public int AxisCount => Factors.Sum(factor => factor.AxisCount);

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
        return values[0].Value != 0 && (closed || values[1].Value > 0);
    }

    /// <summary>A box outside which the declared measures have no mass that doubles can hold.</summary>
    public Interval[] Box()
    {
        var box = new Interval[Dimension];
        Array.ForEach(Factors, factor => factor.Enclose(box));
        return box;
    }

    /// <summary>Moves a point that has strayed from a sphere back onto it.</summary>
    public void Project(Span<double> point)
    {
        foreach (var factor in Factors)
        {
            (factor as SphereMeasure)?.Stretch(point, ((SphereMeasure)factor).Radius);
        }
    }

    /// <summary>The measure as iterated integrals. Sums go outermost, so that each integrand is continuous.</summary>
    public Chart Chart()
    {
        IReadOnlyList<Cell> cells = [new([], 1)];
        var (coordinates, origin) = (new Node[Dimension], Factors.SelectMany(factor => factor.Origin).ToArray());
        var axes = new Axis[AxisCount];
        int firstAxis = Factors.Sum(factor => factor.Cells[0].Values.Length);
        static bool Outermost(FactorMeasure factor) => factor is LawMeasure { IsDiscrete: true, IsIndependent: true };
        static Node[] Variables(int first, int count) => [.. Enumerable.Range(first, count).Select(Node.Variable)];
        int outer = 0, inner = Factors.Count(Outermost);
        foreach (var factor in Factors)
        {
            ref int next = ref Outermost(factor) ? ref outer : ref inner;
            var part = factor.Chart(
                Variables(cells[0].Values.Length, factor.Cells[0].Values.Length), Variables(firstAxis + next, factor.AxisCount), i => (origin[i] + coordinates[i].Symbol).Node);
            part.Axes.CopyTo(axes, next);
            part.Coordinates.CopyTo(coordinates, factor.First);
            next += factor.AxisCount;
            cells = (long)cells.Count * factor.Cells.Count <= Limits.Samples
                ? [.. cells.SelectMany(a => factor.Cells.Select(b => new Cell([.. a.Values, .. b.Values], a.Weight * b.Weight)))]
                : throw new InvalidProblemException($"{Text}: the product of these measures passes the limit of {Limits.Samples} pieces.");
        }

        return new(Names, cells, axes, coordinates, Densities, Condition) { Origin = origin };
    }

    /// <summary>A chart without axes, for evaluating at given points of the user's variables.</summary>
    public Chart Pointwise(IReadOnlyList<Named> densities, Node condition) =>
        new(Names, [new(new double[Dimension], 1)], [], [.. Enumerable.Range(0, Dimension).Select(Node.Variable)], densities, condition);
}
