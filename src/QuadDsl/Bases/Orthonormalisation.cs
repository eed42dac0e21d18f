using System.Numerics.Tensors;
using QuadDsl.Integration;
using QuadDsl.Kernels;
using QuadDsl.Polynomials;

namespace QuadDsl.Bases;

/// <summary>
/// Finds an <see cref="OrthonormalBasis"/> from the rows' weighted values at the reference nodes. Reflections reduce that
/// wide table to a triangle with the same inner products, a block of nodes at a time. A pivoted LQ factorisation of the
/// triangle then reveals the rank. A Gram matrix would square the condition number, so none is factored.
/// </summary>
internal static class Orthonormalisation
{
    // A row that is left with less of its length than this is dropped as dependent. A rule is still
    // exact on it to about this much, and a kept row has two digits above rounding noise.
    private const double Dependent = 3e-14;

    // Rounding leaves inner products of about this size between orthogonal rows.
    private const double Orthogonal = 1e-13;

    // An entry of G v − v adds up such inner products from a whole row of G.
    private const double ProbeTolerance = 1e-11;

    // Evaluation may skip those inner products, but a pivot magnifies them by its inverse: here, up to 1e-10.
    private const double LeastPivotForSkipping = 1e-3;

    public static OrthonormalBasis Of(DeclaredBasis declared, ReferenceRule reference, CancellationToken cancellation)
    {
        // A single space of real polynomials was fitted to this very rule, and mostly needs nothing more.
        bool mayBeOrthonormal = declared.Polynomials is [not null] && !declared.IsComplex;
        if (mayBeOrthonormal && IsOrthonormal(reference.Weighted(declared, cancellation), declared.Rows))
        {
            return new OrthonormalBasis(declared.Rows);
        }

        var lengths = reference.Lengths(declared);
        var triangle = Triangle(reference.Weighted(declared, cancellation), lengths);
        return Factor(triangle, lengths);
    }

    /// <summary>Tests G v = v for the Gram matrix G and one arbitrary v, which costs only a pass over the nodes.</summary>
    private static bool IsOrthonormal(IEnumerable<Matrix> blocks, int count)
    {
        double[] probe = [.. Enumerable.Range(1, count).Select(n => Math.Cos((double)n * n))];
        double[] difference = [.. probe];
        var image = new double[count];
        foreach (var block in blocks)
        {
            var atNodes = new double[block.Columns];
            Products.ApplyTransposed(block, probe, atNodes);
            Products.Apply(block, atNodes, image);
            Vectors.AddScaled(difference, -1, image);
        }

        return Array.TrueForAll(difference, entry => Math.Abs(entry) < ProbeTolerance);
    }

    /// <summary>A square table whose rows have the inner products of the declared ones, each scaled to length 1.</summary>
    private static Matrix Triangle(IEnumerable<Matrix> blocks, double[] lengths)
    {
        var triangle = new Triangularizer(lengths.Length);
        foreach (var block in blocks)
        {
            for (int row = 0; row < lengths.Length; row++)
            {
                double scale = lengths[row] > 0 ? 1 / lengths[row] : 0;
                TensorPrimitives.Multiply(block.Row(row), scale, block.Row(row));
            }

            triangle.Absorb(block);
        }

        return triangle.Lower;
    }

    private static OrthonormalBasis Factor(Matrix triangle, double[] lengths)
    {
        var gram = new Matrix(0, 0);
        Gram.Compute(triangle, gram);
        var orthogonal = MutuallyOrthogonalRows(gram, lengths);
        int[] startOrder = [.. orthogonal.Order(), .. Enumerable.Range(0, lengths.Length).Except(orthogonal)];

        // The Gram matrix has served, and may be large: its storage is used again.
        var reordered = gram;
        for (int i = 0; i < startOrder.Length; i++)
        {
            triangle.Row(startOrder[i]).CopyTo(reordered.Row(i));
        }

        var (pivotOrder, rank, lower) = PivotedLq.Factor(reordered, orthogonal.Count, Dependent);
        if (rank == 0)
        {
            throw new InvalidProblemException("Every basis function is zero on the domain.");
        }

        int[] order = Array.ConvertAll(pivotOrder, i => startOrder[i]);
        bool canSkip = Enumerable.Range(0, rank).All(i => lower[i, i] > LeastPivotForSkipping);
        return new OrthonormalBasis(lengths, order, lower, canSkip ? orthogonal.Count : 0);
    }

    /// <summary>Many rows that are orthogonal to each other, chosen greedily from those that overlap with the fewest.</summary>
    private static List<int> MutuallyOrthogonalRows(Matrix gram, double[] lengths)
    {
        var rows = Enumerable.Range(0, lengths.Length);
        int Overlaps(int row) => rows.Count(other => Math.Abs(gram[row, other]) > Orthogonal);

        List<int> chosen = [];
        foreach (int row in rows.Where(row => lengths[row] > 0).OrderBy(Overlaps))
        {
            if (chosen.TrueForAll(other => Math.Abs(gram[row, other]) <= Orthogonal))
            {
                chosen.Add(row);
            }
        }

        return chosen;
    }
}
