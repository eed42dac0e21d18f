using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>Divides a measure by its mass, which may lie far outside the range of doubles.</summary>
internal sealed class UnitMass(CancellationToken cancellation)
{
    private const string Name = "The measure's mass";

    // A mass within e^±200 needs no first scaling, and the problem then stays in doubles.
    private const double LargestPlainLogarithm = 200;

    private double logMass;
    private double error;
    private bool isErrorBound = true;

    public static Domain Of(Domain domain, CancellationToken cancellation) => new UnitMass(cancellation).Normalise(domain);

    private Domain Normalise(Domain declared)
    {
        var domain = new Domain(declared, factors: Array.ConvertAll(declared.Factors, NormalisedFactor));
        var product = new ProductMeasure(domain, balanced: false);
        bool IsUnit(FactorMeasure factor) => factor is LawMeasure { IsIndependent: true } || factor.Normalised() is not null;
        var densities = product.Densities.Count == 0 && product.Condition.Is(1) && Array.TrueForAll(domain.Factors, IsUnit)
            ? ByMarginals(domain, product)
            : AsWhole(domain);
        return new Domain(domain, densities) { Normalisation = new Normalisation(logMass, error, isErrorBound), HasUnitMass = true };
    }

    private FactorMeasure NormalisedFactor(FactorMeasure factor)
    {
        var (measure, mass) = factor.Normalised() ?? (factor, Node.One);
        logMass += Constants.Widely(mass).LogSize;
        return measure;
    }

    /// <summary>Each marginal is normalised alone, so that a product stays a product of equal laws, each in range.</summary>
    private List<Named> ByMarginals(Domain domain, ProductMeasure product)
    {
        List<Named> densities = [];
        Dictionary<Marginal, (Node Scale, double Error)> known = [];
        foreach (var law in domain.Factors.OfType<LawMeasure>().Where(law => law.IsIndependent))
        {
            var marginal = product.Marginals[law.First]!;
            if (marginal.Chart is { Densities: [], Condition.IsConstant: true } && law.Normalised() is not null)
            {
                continue;
            }

            if (!known.TryGetValue(marginal, out var found))
            {
                known[marginal] = found = Scale(
                    marginal.Chart,
                    scale => OfLine(marginal.Chart with { Densities = [scale, .. marginal.Chart.Densities] }));
            }

            Record(found.Scale, found.Error);
            isErrorBound = false;

            // A density that is constant is tied to its variable, so that it goes to this marginal again.
            var own = product.DensitiesOf(law.First).ToList();
            var tied = Symbol.Select(Symbol.Less(Node.Variable(law.First).Symbol, double.PositiveInfinity), 1, 0);
            var first = own.Count > 0 ? own[0] : new Named(law.Text, tied.Node);
            densities.AddRange([first with { Node = (first.Node.Symbol * found.Scale.Symbol).Node }, .. own.Skip(1)]);
        }

        return densities;
    }

    private List<Named> AsWhole(Domain domain)
    {
        var (scale, scaleError) = Scale(domain.Chart(), rough => OfWhole(new Domain(domain, [.. domain.Densities, rough])));
        Record(scale, scaleError);
        return [.. domain.Densities, new Named(Name, scale)];
    }

    private void Record(Node scale, double scaleError)
    {
        logMass -= Constants.Widely(scale).LogSize;
        error += scaleError;
    }

    /// <summary>One over the mass: a survey gives its order of magnitude, and integration under that scale the digits.</summary>
    private (Node Scale, double Error) Scale(Chart chart, Func<Named, (double Mass, double Error)> integrate)
    {
        var expressions = new ChartExpressions(chart, [new Named(Name, Node.One)]);
        var survey = new Survey(expressions, [new IntegralShape(Name, 0, null, 0)], cancellation, isOfAnySize: true);

        // No sample may have fallen inside a small domain. The bounds on the boxes are then near enough.
        double estimate = double.IsFinite(survey.LogEstimate(0))
            ? survey.LogEstimate(0)
            : survey.KeptLeaves.Select(leaf => leaf.Bounds!.LogVolume + leaf.Bounds.Density.LogSize).DefaultIfEmpty().Max();
        var rough = Symbol.Exp(double.IsFinite(estimate) && Math.Abs(estimate) > LargestPlainLogarithm ? -Math.Round(estimate) : 0);
        var (mass, massError) = integrate(new Named(Name, rough.Node));
        if (!(mass > 0))
        {
            throw new InvalidProblemException("The measure cannot be normalised: its mass is zero.");
        }

        return ((rough / mass).Node, massError);
    }

    private (double Mass, double Error) OfLine(Chart chart)
    {
        var estimates = Integrator.Integrate(chart, [new Named(Name, Node.One)], degree: 0, cancellation);
        return (estimates[0], estimates.RelativeError(0));
    }

    private (double Mass, double Error) OfWhole(Domain domain)
    {
        var result = MomentMethods.Integrate(new MomentProblem(domain, Specification.OfMass(Name), InnerProduct.Measure), cancellation);
        isErrorBound &= result.IsErrorBound;
        return (result.Moments.Values[0].Real, result.Moments.Error);
    }
}
