using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Measures;
using QuadDsl.Polynomials;

namespace QuadDsl.Integration;

/// <summary>The law of one independent variable, with the densities and conditions that concern it alone.</summary>
/// <param name="chart">The measure, in variable 0.</param>
/// <param name="balanced">Whether its inner product is balanced where the polynomials need that.</param>
internal sealed class Marginal(Chart chart, bool balanced)
{
    private readonly Dictionary<int, FittedRule> fitsByDegree = [];
    private AccurateTape? restriction;

    /// <summary>The measure, in variable 0.</summary>
    public Chart Chart => chart;

    /// <summary>The nodes of a rule for the law, by their quantiles; null if its mass is not finite.</summary>
    public IQuantiles? RoughQuantiles => field ??= MakeRoughQuantiles();

    /// <summary>Whether it is length on an endless line, with no density to make that finite.</summary>
    public bool IsEndlessLength =>
        chart is { Densities: [], Condition.IsConstant: true, Axes: [{ IsUnbounded: true, Density.IsConstant: true }] };

    /// <summary>Whether another chart of one variable is this same measure, whatever its names.</summary>
    public bool IsSameAs(Chart other)
    {
        var axis = chart.Axes[0];
        var otherAxis = other.Axes[0];
        return axis.IsDiscrete == otherAxis.IsDiscrete
            && axis.Lower.Equals(otherAxis.Lower)
            && axis.Upper.Equals(otherAxis.Upper)
            && axis.Density.Equals(otherAxis.Density)
            && chart.Condition.Equals(other.Condition)
            && chart.Densities.Select(density => density.Node).SequenceEqual(other.Densities.Select(density => density.Node));
    }

    /// <summary>A rule for squares of polynomials of a degree, and the orthonormal ones.</summary>
    public FittedRule Fit(int degree, CancellationToken cancellation = default)
    {
        lock (fitsByDegree)
        {
            if (fitsByDegree.TryGetValue(degree, out var known))
            {
                return known;
            }

            var fit = Build(degree, balance: false, cancellation);
            if (balanced && fit.Reference is { Integrability: Integrability.Square, IsUnbalanced: true })
            {
                fit = Build(degree, balance: true, cancellation);
            }

            fitsByDegree[degree] = fit;
            return fit;
        }
    }

    /// <summary>The orthonormal polynomials up to a degree; null if they have no integrals.</summary>
    /// <param name="degree">The degree.</param>
    /// <param name="undamped">Whether only those of μ itself will do, so that there are none if it must be damped.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Recurrence? Polynomials(int degree, bool undamped, CancellationToken cancellation)
    {
        if (IsEndlessLength)
        {
            return null;
        }

        try
        {
            var (reference, basis) = Fit(degree, cancellation);
            if (undamped && reference.Integrability != Integrability.Square)
            {
                return null;
            }

            return ((ProductPolynomials)basis.Polynomials[0]!).Recurrences[0];
        }
        catch (InvalidProblemException error) when (IntegrationException.IsUnbounded(error))
        {
            return null;
        }
    }

    /// <summary>The rule that some polynomials were fitted to, if they are this marginal's own.</summary>
    public ReferenceRule? RuleBehind(Recurrence? polynomials)
    {
        lock (fitsByDegree)
        {
            return fitsByDegree.Values
                .FirstOrDefault(fit => ((ProductPolynomials)fit.Basis.Polynomials[0]!).Recurrences[0] == polynomials)?.Reference;
        }
    }

    /// <summary>Whether a value has positive density.</summary>
    public bool Allows(double x)
    {
        var density = Graph.Product(chart.Densities.Select(part => part.Node)).Symbol;
        restriction ??= new AccurateTape(Symbol.Select(chart.Condition.Symbol, density, 0).Node);
        return !restriction.IsZero([x]);
    }

    private IQuantiles? MakeRoughQuantiles()
    {
        if (Polynomials(0, undamped: true, CancellationToken.None) is null)
        {
            return null;
        }

        var reference = Fit(0).Reference;
        double[] nodes = reference.Coordinates(0), weights = reference.UndampedWeights;
        Array.Sort(nodes, weights);
        return Quantiles.Discrete(nodes, weights);
    }

    private FittedRule Build(int degree, bool balance, CancellationToken cancellation)
    {
        var specification = Specification.Line($"polynomials({degree})", degree);
        return AdaptiveMethod.Build(new AdaptiveMethod.Request(chart, specification, chart.Axes[0].Text), balance, cancellation);
    }
}
