using System.Runtime.CompilerServices;
using QuadDsl.Kernels;

namespace QuadDsl.Searches;

/// <summary>
/// Takes weighted Leja points of each marginal as the roots of a <see cref="NewtonBasis"/>: each next root is where the
/// weighted polynomial so far is largest. That is Gaussian elimination with pivoting on the monomials (Reichel, 1990).
/// A point counts by the weight that lies beyond it, so that the basis is well conditioned where the weight is, and
/// not merely on the bounding box. The roots are chosen on a sample, and checked on the whole block.
/// </summary>
internal sealed class LejaFit(NewtonBasis basis)
{
    // The rows of the workspace, which has a column for each value of the sample.
    private const int ValueRow = 0;
    private const int TailRow = 1;
    private const int PolynomialRow = 2;
    private const int WeightedRow = 3;
    private const int WorkRows = 4;

    private readonly MarginalSample sample = new(basis.Degree);
    private readonly Matrix work = new(0, 0);

    /// <summary>The weighted polynomial of the highest degree, at each point of the block.</summary>
    private readonly Matrix terms = new(0, 0);

    [MethodImpl(Lanes.Hot)]
    public void Fit(Matrix coordinates, ReadOnlySpan<double> weights)
    {
        sample.Draw(weights);
        work.Renew(WorkRows, sample.Capacity);
        terms.Renew(1, weights.Length);
        for (int variable = 0; variable < basis.Variables; variable++)
        {
            FitVariable(variable, coordinates, weights);
        }
    }

    /// <summary>Replaces each weight by the sum up to it from the left or from the right, whichever is less.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void KeepLighterTail(Span<double> weights, Span<double> scratch)
    {
        double fromLeft = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            fromLeft += weights[i];
            scratch[i] = fromLeft;
        }

        double fromRight = 0;
        for (int i = weights.Length - 1; i >= 0; i--)
        {
            fromRight += weights[i];
            weights[i] = Math.Min(scratch[i], fromRight);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void FitVariable(int variable, Matrix coordinates, ReadOnlySpan<double> weights)
    {
        sample.Take(coordinates.Row(variable));
        double largestOnSample = FitSample(variable);
        bool sampleIsWholeBlock = sample.Values.Length == weights.Length;
        if (sampleIsWholeBlock)
        {
            return;
        }

        for (int extension = 0; extension < MarginalSample.MostExtensions; extension++)
        {
            // A value of the sample carries the weight of many points, so the limit for one point is that much lower.
            double limit = largestOnSample * sample.Values.Length / weights.Length;
            basis.EvaluateHighest(variable, coordinates.PaddedRow(variable), terms.PaddedRow(0));
            Vectors.Multiply(terms.Row(0), weights);
            if (Vectors.Largest(terms.Row(0)) <= limit)
            {
                return;
            }

            // The polynomials are huge where the sample missed a tail or a sparse stretch: those points join it.
            sample.Extend(coordinates.Row(variable), weights, terms.Row(0), limit);
            largestOnSample = FitSample(variable);
        }
    }

    /// <summary>Chooses the roots, and returns the largest weighted value of the highest polynomial on the sample.</summary>
    private double FitSample(int variable)
    {
        int count = sample.Values.Length;
        Span<double> x = work.Row(ValueRow)[..count];
        Span<double> tails = work.Row(TailRow)[..count];
        Span<double> polynomial = work.Row(PolynomialRow)[..count];
        Span<double> weighted = work.Row(WeightedRow)[..count];
        sample.Values.CopyTo(x);
        sample.Weights.CopyTo(tails);
        KeepLighterTail(tails, scratch: polynomial);
        ChooseRoots(variable, x, tails, polynomial, weighted);
        basis.EvaluateHighest(variable, work.PaddedRow(ValueRow)[..Lanes.Padded(count)], work.PaddedRow(PolynomialRow));
        Vectors.Multiply(polynomial, tails);
        return Vectors.Largest(polynomial);
    }

    /// <summary>Sets the steps of a variable, keeping the polynomial so far and its product with the tails near size 1.</summary>
    [MethodImpl(Lanes.Hot)]
    private void ChooseRoots(int variable, Span<double> x, Span<double> tails, Span<double> polynomial, Span<double> weighted)
    {
        weighted.Clear();
        for (int k = 0; k < basis.Degree; k++)
        {
            // At the start, and whenever every value in the sample has become a root.
            if (Vectors.Largest(weighted) == 0)
            {
                tails.CopyTo(weighted);
                polynomial.Fill(1);
            }

            int best = Vectors.IndexOfLargest(weighted);
            double root = x[best];
            double weightedScale = Math.ScaleB(1, -NewtonBasis.BinaryExponent(weighted[best]));
            for (int i = 0; i < x.Length; i++)
            {
                double distance = x[i] - root;
                polynomial[i] *= distance;
                weighted[i] = weighted[i] * weightedScale * distance;
            }

            // A polynomial that vanishes on the whole sample takes its scale from the sample's width.
            double largest = Vectors.Largest(polynomial);
            double size = largest > 0 ? largest : x[^1] - x[0];
            double scale = basis.SetStep(variable, k, root, NewtonBasis.BinaryExponent(size));
            Vectors.Scale(polynomial, scale);
        }
    }
}
