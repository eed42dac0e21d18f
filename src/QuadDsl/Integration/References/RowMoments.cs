using System.Numerics;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Measures;
using QuadDsl.Polynomials;

namespace QuadDsl.Integration;

/// <summary>The declared functional on each real row of the basis, summed part by part.</summary>
internal sealed class RowMoments(int rows)
{
    public Complex[] Values { get; } = new Complex[rows];

    /// <summary>The size against which a moment's error is measured: ∫|g b| for an integral.</summary>
    public double[] Magnitudes { get; } = new double[rows];

    /// <summary>The estimated error, relative to the magnitudes.</summary>
    public double Error { get; set; } = 2e-16;

    public RowMoments Copy()
    {
        var copy = new RowMoments(rows) { Error = Error };
        Values.CopyTo(copy.Values, 0);
        Magnitudes.CopyTo(copy.Magnitudes, 0);
        return copy;
    }

    /// <summary>Adds ∫ g b, by the reference rule.</summary>
    public void AddIntegral(ReferenceRule reference, DeclaredBasis basis, Specification specification)
    {
        var (values, estimates) = (new Matrix(0, 0), new IntegralEstimates(2 * rows));
        foreach (var patch in reference.Patches)
        {
            patch.Evaluate(basis, values);
            values.ScaleColumns(patch.Weights);
            for (int k = 0; k < (specification.Imaginary.Is(0) ? rows : 2 * rows); k++)
            {
                estimates.Add(k, values.Row(k % rows), patch.Output(specification.Rows.Length + (k / rows)));
            }
        }

        Add(estimates);
        Error = Math.Max(Error, reference.Error);
    }

    /// <summary>Adds ∫ g · Db, by integrating the differentiated expressions.</summary>
    public void AddIntegral(IntegralPart part, Node[] basis, Func<int, string> name, Chart chart, int degree, CancellationToken cancellation)
    {
        var derivatives = Derivative.Of(basis, part.Derivative);
        Named Times(Node weight, int row) => new($"{name(row)}, in {part.Text},", weight.Is(0) ? weight : (weight.Symbol * derivatives[row].Symbol).Node);
        var estimates = Integrator.Integrate(chart, [.. Enumerable.Range(0, 2 * rows).Select(k => Times(k < rows ? part.Real : part.Imaginary, k % rows))], degree, cancellation);
        Add(estimates);
        Error = Math.Max(Error, Enumerable.Range(0, 2 * rows).Max(estimates.RelativeError));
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
            Values[row] += Complex.IsFinite(term) ? term : throw new InvalidProblemException($"{part.Text} is undefined or not finite where f is {name(row)}.");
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
