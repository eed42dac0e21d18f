using MathNet.Numerics.LinearAlgebra;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Kernels;

namespace QuadDsl.Measures;

/// <summary>
/// Volume on a simplex: an affine image of the unit one, with the first vertex as its origin. The variables
/// of the unit simplex are the barycentric coordinates that belong to the other vertices.
/// </summary>
internal sealed class SimplexMeasure : FactorMeasure
{
    // A determinant below this share of Hadamard's bound, the product of the rows' norms, is rounding noise.
    private const double FlatDeterminant = 1e-15;

    /// <summary>The rows of the affine map: column k is the edge from the first vertex to vertex k + 1.</summary>
    private readonly double[][] fromBarycentric;
    private readonly double[][] toBarycentric;
    private readonly double jacobian;

    public SimplexMeasure(SimplexFactor factor)
        : base(factor)
    {
        var vertices = factor.Vertices;
        if (vertices.Any(vertex => vertex.Length != Count || !vertex.All(double.IsFinite)))
        {
            throw Invalid($"each of the {Count + 1} vertices needs {Count} finite coordinates");
        }

        Vertices = vertices;
        vertices[0].CopyTo(Origin, 0);
        var edges = CreateMatrix.Dense(Count, Count, (i, k) => vertices[k + 1][i] - Origin[i]);
        var lu = edges.LU();
        jacobian = Math.Abs(lu.Determinant);
        double hadamardBound = edges.RowNorms(2).Aggregate(1.0, (product, norm) => product * norm);
        if (!(jacobian > FlatDeterminant * hadamardBound))
        {
            throw Invalid("the vertices enclose zero volume, so the domain is empty");
        }

        fromBarycentric = edges.ToRowArrays();
        toBarycentric = lu.Inverse().ToRowArrays();
    }

    public double[][] Vertices { get; }

    /// <summary>The volume.</summary>
    public override Node WeightUnit => (jacobian / Symbol.Apply(Special.Gamma, Count + 1.0)).Node;

    /// <summary>The barycentric coordinates, each up to what the earlier ones leave of 1.</summary>
    public override FactorChart Chart(ChartFrame frame)
    {
        var barycentric = new Axis[Count];
        Symbol remaining = 1;
        for (int k = 0; k < Count; k++)
        {
            barycentric[k] = new Axis(Text, Node.Zero, remaining.Node) { Density = Node.Constant(k == 0 ? jacobian : 1) };
            remaining -= frame.Axes[k].Symbol;
        }

        return new FactorChart(barycentric, Array.ConvertAll(fromBarycentric, row => Combination(row, frame.Axes)));
    }

    /// <summary>Stroud's conical product: Gauss–Jacobi rules on the cube, whose weights are the Jacobian of its collapse.</summary>
    public override FactorRule Exact(int degree)
    {
        Gauss[] rules = [.. Enumerable.Range(0, Count).Select(k => Gauss.Jacobi(Gauss.NodesFor(degree), Count - 1 - k, 0))];
        return FactorRule.Tensor(Origin, rules, scale: 1, Collapse);
    }

    public override double Draw(ReadOnlySpan<double> uniform, Span<double> point)
    {
        var own = point.Slice(First, Count);
        for (int k = 0; k < Count; k++)
        {
            // On the cube, this variable has a density in proportion to (1 − t)^(Count − 1 − k).
            own[k] = 1 - Math.Pow(uniform[k], 1.0 / (Count - k));
        }

        Collapse(own);
        Vectors.AddScaled(own, 1, Origin);
        return 1;
    }

    public override bool Contains(ReadOnlySpan<double> point)
    {
        Span<double> offset = stackalloc double[Count];
        point.Slice(First, Count).CopyTo(offset);
        Vectors.AddScaled(offset, -1, Origin);
        double sum = 0;
        foreach (var row in toBarycentric)
        {
            double coordinate = Vectors.Dot(row, offset);
            if (!(coordinate >= 0))
            {
                return false;
            }

            sum += coordinate;
        }

        return sum <= 1;
    }

    public override void Enclose(Interval[] box) =>
        Enclose(box, i => new Interval(Math.Min(0, fromBarycentric[i].Min()), Math.Max(0, fromBarycentric[i].Max())));

    /// <summary>Each barycentric coordinate vanishes on a face. That of the first vertex comes last.</summary>
    public override IEnumerable<Node> Boundary()
    {
        Symbol[] offsets = [.. Enumerable.Range(0, Count).Select(i => Node.Variable(First + i).Symbol - Origin[i])];
        List<Node> faces = [];
        Symbol remaining = 1;
        foreach (var row in toBarycentric)
        {
            var coordinate = row.Select((entry, i) => entry * offsets[i]).Aggregate((a, b) => a + b);
            faces.Add(coordinate.Node);
            remaining -= coordinate;
        }

        faces.Add(remaining.Node);
        return faces;
    }

    /// <summary>Maps the unit cube onto the simplex, less its origin, in place.</summary>
    private void Collapse(Span<double> point)
    {
        Span<double> barycentric = stackalloc double[Count];
        double remaining = 1;
        for (int k = 0; k < Count; k++)
        {
            barycentric[k] = remaining * point[k];
            remaining *= 1 - point[k];
        }

        for (int i = 0; i < Count; i++)
        {
            point[i] = Vectors.Dot(fromBarycentric[i], barycentric);
        }
    }
}
