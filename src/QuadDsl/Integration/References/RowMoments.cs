using System.Numerics;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Measures;
using QuadDsl.Polynomials;

namespace QuadDsl.Integration;

/// <summary>The declared functional on each real row of the basis, summed part by part.</summary>
internal sealed class RowMoments(int rows)
{
    // No moment is known better than to a few roundings.
    private const double RoundingError = 4e-16;

    public Complex[] Values { get; } = new Complex[rows];

    /// <summary>The size against which a moment's error is measured: ∫|g b| for an integral.</summary>
    public double[] Magnitudes { get; } = new double[rows];

    /// <summary>The estimated error, relative to the magnitudes.</summary>
    public double Error { get; set; } = RoundingError;

    /// <summary>What most of that error is due to, as a clause; null if nothing in particular.</summary>
    public string? ErrorCause { get; private set; }

    /// <summary>Takes in the error of one more part.</summary>
    public void Raise(double error, string? cause)
    {
        if (!(error <= Error))
        {
            Error = error;
            ErrorCause = cause;
        }
    }

    public RowMoments Copy()
    {
        var copy = new RowMoments(rows) { Error = Error, ErrorCause = ErrorCause };
        Values.CopyTo(copy.Values, 0);
        Magnitudes.CopyTo(copy.Magnitudes, 0);
        return copy;
    }

    /// <summary>Adds ∫ g b, by the reference rule.</summary>
    public void AddIntegral(ReferenceRule reference, DeclaredBasis basis, Specification specification)
    {
        var estimates = new MomentIntegrand(specification, basis).Sum(reference.Patches);
        Add(estimates);
        Raise(reference.Error, reference.ErrorCause);
    }

    /// <summary>Adds ∫ g · Db, by integrating the differentiated expressions.</summary>
    /// <param name="part">The weight g and the derivative.</param>
    /// <param name="basis">The rows b.</param>
    /// <param name="name">The name of a row.</param>
    /// <param name="chart">The measure.</param>
    /// <param name="degree">The polynomial degree to expect.</param>
    /// <param name="cancellation">Stops the work.</param>
    public void AddIntegral(
        IntegralPart part, Node[] basis, Func<int, string> name, Chart chart, int degree, CancellationToken cancellation)
    {
        var derivatives = Derivative.Of(basis, part.Derivative);
        Named[] integrands = [.. Times(part.Real), .. Times(part.Imaginary)];
        var estimates = Integrator.Integrate(chart, integrands, degree, cancellation);
        Add(estimates);
        double error = Enumerable.Range(0, integrands.Length).Max(estimates.RelativeError);
        Raise(error, estimates.Shortfall?.CauseOf(error));

        IEnumerable<Named> Times(Node weight) => derivatives.Select((derivative, row) =>
        {
            // A weight of zero must not bring in the derivative's poles.
            var product = weight.Is(0) ? weight : (weight.Symbol * derivative.Symbol).Node;
            return new Named($"{name(row)}, in {part.Text},", product);
        });
    }

    /// <summary>Adds c · Db(point).</summary>
    /// <param name="part">The coefficient, the point and the derivative.</param>
    /// <param name="values">Db(point) for each row.</param>
    /// <param name="typical">Each row's typical size, which stands in where its value is zero.</param>
    /// <param name="name">The name of a row.</param>
    public void AddPointValue(PointPart part, double[] values, double[] typical, Func<int, string> name)
    {
        for (int row = 0; row < rows; row++)
        {
            var term = part.Coefficient * values[row];
            if (!Complex.IsFinite(term))
            {
                throw new InvalidProblemException($"{part.Text} is undefined or not finite where f is {name(row)}.");
            }

            Values[row] += term;
            Magnitudes[row] += part.Coefficient.Magnitude * Math.Max(Math.Abs(values[row]), typical[row]);
        }
    }

    /// <summary>Adds the real parts from the first half of the estimates, and the imaginary parts from the second.</summary>
    private void Add(IntegralEstimates estimates)
    {
        for (int row = 0; row < rows; row++)
        {
            Values[row] += new Complex(estimates[row], estimates[rows + row]);
            Magnitudes[row] += double.Hypot(estimates.Magnitudes[row], estimates.Magnitudes[rows + row]);
        }
    }
}
