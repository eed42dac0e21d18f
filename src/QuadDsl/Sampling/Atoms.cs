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
    private const int BlockSize = 4096;

    public int Count => Weights.Length;

    /// <summary>The reference nodes, without those that rounding puts on a pole or outside the domain.</summary>
    public static Atoms Of(SpaceBasis basis, Domain domain, ReferenceRule reference)
    {
        List<Matrix> points = [];
        List<double> weights = [], christoffel = [], integral = [];
        Matrix values = new(0, 0), squares = new(0, 0);
        var point = new double[basis.Variables.Count];
        bool exact = Array.TrueForAll(domain.Factors, factor => factor.IsDiscrete);
        foreach (var (patch, inner) in reference.Patches.Zip(reference.InnerWeights))
        {
            var coordinates = Tables.Join([patch.Table], 0, point.Length);
            basis.Evaluate(coordinates, values);
            basis.Christoffel(values, squares);
            int[] usable = [.. Enumerable.Range(0, patch.Count).Where(m => double.IsFinite(squares[0, m]) && (exact || domain.Contains(coordinates.GetColumn(m, point))))];
            points.Add(coordinates.Pick(usable));
            foreach (int m in usable)
            {
                weights.Add(inner[m]);
                christoffel.Add(squares[0, m]);
                integral.Add(patch.Weights[m] * patch.Output(basis.Specification.Rows.Length)[m]);
            }
        }

        return weights.Count > 0
            ? new(Tables.Join(points), [.. weights], [.. christoffel], [.. integral])
            : throw new InvalidProblemException($"The domain is too thin to hold a point in double precision: {domain.Text}.");
    }

    /// <summary>Many draws from the induced law, each weighted by N / (k · count).</summary>
    public static Atoms Of(SpaceBasis basis, PointLaw induced, int count)
    {
        var (points, random) = (new Matrix(basis.Variables.Count, count), new RandomStream(0));
        induced.Draw(ref random, points, 0, count);
        var christoffel = Map(basis, points, (block, values) =>
        {
            basis.Christoffel(values, block);
            return block.Row(0).ToArray();
        });
        return new(points, Array.ConvertAll(christoffel, k => basis.Dimension / k / count), christoffel, null);
    }

    /// <summary>A function of the points and of φ there, computed a block at a time. It may overwrite both tables.</summary>
    public static double[] Map(SpaceBasis basis, Matrix points, Func<Matrix, Matrix, double[]> function)
    {
        var values = new Matrix(0, 0);
        return
        [
            .. Enumerable.Range(0, points.Columns).Chunk(BlockSize).Select(columns => points.Pick(columns)).SelectMany(block =>
            {
                basis.Evaluate(block, values);
                return function(block, values);
            }),
        ];
    }
}
