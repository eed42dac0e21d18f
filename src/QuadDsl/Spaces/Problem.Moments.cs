using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Integration;
using QuadDsl.Kernels;
using QuadDsl.Measures;
using QuadDsl.Polynomials;

namespace QuadDsl.Spaces;

/// <summary>The declared functional on the basis, part by part.</summary>
internal sealed partial class Problem
{
    private const double WorstQuasiRandomError = 0.2;

    private RowMoments Moments(SeparableMoments? separable, CancellationToken cancellation)
    {
        var moments = new RowMoments(Declared.Rows);
        string RowName(int row) => Declared.Name(Declared.OfRow(row), Domain.Names);
        var traced = new Lazy<Node[]>(() => Declared.Trace(Specification.Rows, Domain.Dimension));
        separable?.AddTo(moments, Declared, cancellation);
        if (separable is null && Declaration.Integrals.Exists(part => part.Derivative.Length == 0))
        {
            moments.AddIntegral(Reference!, Declared, Specification);
        }

        if (HasQuasiRandomMoments && !(moments.Error < WorstQuasiRandomError))
        {
            throw new InvalidProblemException(
                $"In {Domain.Dimension} variables the moments of {Specification.Real.Text} come from quasi-Monte Carlo, and their estimated relative error is {Text.Of(moments.Error, 2)}. "
                + "An integral may diverge, or the domain may fill too little of the declared measure.");
        }

        foreach (var part in Declaration.Integrals.Where(part => separable is null && part.Derivative.Length > 0))
        {
            RequireAllPolynomials(part.Text);
            var chart = Domain.AxisCount > 0 && CanIterate ? Domain.Chart() : throw new InvalidProblemException(
                $"{part.Text}: the integral of a derivative needs a product measure, or from one to {MostAxes} continuous variables.");
            moments.AddIntegral(part, traced.Value, RowName, chart, Specification.Degree, cancellation);
        }

        foreach (var part in Declaration.PointValues)
        {
            if (part.Derivative.Length > 0 || !Domain.Contains(part.Point, closed: true))
            {
                RequireAllPolynomials(part.Text);
            }

            double mass = Reference?.InnerWeights.Sum(weights => weights.Sum()) ?? Math.Pow(((ProductPolynomials)Declared.Polynomials[0]!).Constant * Specification.Rows[0].Value, -2);
            moments.AddPointValue(part, ValuesAt(part, traced), Array.ConvertAll(Basis.Lengths, length => length / Math.Sqrt(mass)), RowName);
        }

        return moments;
    }

    private double[] ValuesAt(PointPart part, Lazy<Node[]> traced)
    {
        if (part.Derivative.Length == 0)
        {
            return DeclaredValues(Tables.FromColumns(Domain.Dimension, [part.Point])).GetColumn(0);
        }

        var tape = new Tape(Derivative.Of(traced.Value, part.Derivative));
        return tape.Values(part.Point);
    }

    /// <summary>A functional that looks off the domain could tell apart polynomials that were merged because they agree on it.</summary>
    private void RequireAllPolynomials(string functional)
    {
        if (Declared.Functions.Length < DeclaredCount)
        {
            throw new InvalidProblemException($"{functional} is not determined by values on the domain, where some of the polynomials coincide. Lower the degree.");
        }
    }
}
