using QuadDsl.Bases;
using QuadDsl.Integration;
using QuadDsl.Kernels;
using QuadDsl.Measures;

namespace QuadDsl.Sampling;

/// <summary>A discrete measure that stands for μ, on points that can all be a rule's nodes.</summary>
/// <param name="Points">The points.</param>
/// <param name="Weights">Their weights in the inner product.</param>
/// <param name="Christoffel">k at each.</param>
/// <param name="Integral">Their weights in the functional's plain integrals, if that is known.</param>
internal sealed record Atoms(Matrix Points, double[] Weights, double[] Christoffel, double[]? Integral)
{
    // A table of φ at every atom could take gigabytes, so it is made for this many at a time.
    private const int BlockSize = 4096;

    // Drawn atoms are part of set-up, which every request shares whatever its own seed.
    private const int Seed = 0;

    public int Count => Weights.Length;

    /// <summary>The reference nodes, without those that rounding puts on a pole or outside the domain.</summary>
    public static Atoms Of(SpaceBasis basis, Domain domain, ReferenceRule reference)
    {
        List<Matrix> points = [];
        List<double> weights = [];
        List<double> christoffel = [];
        List<double> integral = [];
        var values = new Matrix(0, 0);
        var patchChristoffel = new Matrix(0, 0);
        foreach (var (patch, innerWeights) in reference.Patches.Zip(reference.InnerWeights))
        {
            var nodes = Tables.Join([patch.Table], firstRow: 0, rows: domain.Dimension);
            basis.Evaluate(nodes, values);
            basis.Christoffel(values, patchChristoffel);
            int[] usable = UsableNodes(domain, nodes, patchChristoffel.Row(0));
            points.Add(nodes.Pick(usable));
            var functionalWeight = reference.FunctionalWeight(patch, part: 0);
            foreach (int m in usable)
            {
                weights.Add(innerWeights[m]);
                christoffel.Add(patchChristoffel[0, m]);
                integral.Add(patch.Weights[m] * functionalWeight[m]);
            }
        }

        if (weights.Count == 0)
        {
            throw new InvalidProblemException($"The domain is too thin to hold a point in double precision: {domain.Text}.");
        }

        return new Atoms(Tables.Join(points), [.. weights], [.. christoffel], [.. integral]);
    }

    /// <summary>Many draws from the induced law, each weighted by N / (k · count).</summary>
    public static Atoms Of(SpaceBasis basis, PointLaw induced, int count)
    {
        var points = new Matrix(basis.Variables.Count, count);
        var random = new RandomStream(Seed);
        induced.Draw(ref random, points, 0, count);
        var christoffel = Map(basis, points, (block, values) =>
        {
            basis.Christoffel(values, result: block);
            return block.Row(0).ToArray();
        });
        return new Atoms(points, Array.ConvertAll(christoffel, k => basis.Dimension / k / count), christoffel, Integral: null);
    }

    /// <summary>A function of the points and of φ there, computed a block at a time. It may overwrite both tables.</summary>
    public static double[] Map(SpaceBasis basis, Matrix points, Func<Matrix, Matrix, double[]> function)
    {
        var results = new double[points.Columns];
        var values = new Matrix(0, 0);
        foreach (int[] columns in Enumerable.Range(0, points.Columns).Chunk(BlockSize))
        {
            var block = points.Pick(columns);
            basis.Evaluate(block, values);
            function(block, values).CopyTo(results, columns[0]);
        }

        return results;
    }

    private static int[] UsableNodes(Domain domain, Matrix nodes, ReadOnlySpan<double> christoffel)
    {
        // The nodes of a discrete measure are its own atoms, which no rounding has moved.
        bool areAllInside = Array.TrueForAll(domain.Factors, factor => factor.IsDiscrete);
        var point = new double[nodes.Rows];
        var usable = new List<int>(nodes.Columns);
        for (int m = 0; m < nodes.Columns; m++)
        {
            if (double.IsFinite(christoffel[m]) && (areAllInside || domain.Contains(nodes.GetColumn(m, point))))
            {
                usable.Add(m);
            }
        }

        return [.. usable];
    }
}
