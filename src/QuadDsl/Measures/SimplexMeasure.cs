using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Kernels;

namespace QuadDsl.Measures;

/// <summary>Volume on a simplex: an affine image of the unit one.</summary>
internal sealed class SimplexMeasure : FactorMeasure
{
    private readonly double[][] edges;
    private readonly double[][] inverse;
    private readonly double jacobian;

    public SimplexMeasure(SimplexFactor factor)
        : base(factor)
    {
        var vertices = factor.Vertices;
        if (vertices.Any(vertex => vertex.Length != Count || !vertex.All(double.IsFinite)))
        {
            throw Invalid($"each of the {Count + 1} vertices needs {Count} finite coordinates");
        }

        vertices[0].CopyTo(Origin, 0);
        var matrix = MathNet.Numerics.LinearAlgebra.CreateMatrix.Dense(Count, Count, (i, k) => vertices[k + 1][i] - Origin[i]);
        var lu = matrix.LU();
        jacobian = Math.Abs(lu.Determinant);
        if (!(jacobian > 1e-15 * matrix.RowNorms(2).Aggregate(1.0, (product, norm) => product * norm)))
        {
            throw Invalid("the vertices enclose zero volume, so the domain is empty");
        }

        (edges, inverse) = (matrix.ToRowArrays(), lu.Inverse().ToRowArrays());
    }

    public override (Axis[] Axes, Node[] Coordinates) Chart(Node[] cell, Node[] axes, Func<int, Node> earlier)
    {
        var result = new Axis[Count];
        Symbol left = 1;
        for (int k = 0; k < Count; left -= axes[k++].Symbol)
        {
            result[k] = new(Text, Node.Zero, left.Node) { Density = Node.Constant(k == 0 ? jacobian : 1) };
        }

        Node Coordinate(double[] row) => Enumerable.Range(0, Count).Where(k => row[k] != 0).Select(k => row[k] * axes[k].Symbol).Aggregate((a, b) => a + b).Node;
        return (result, Array.ConvertAll(edges, Coordinate));
    }

    /// <summary>Stroud's conical product.</summary>
    public override FactorRule Exact(int degree) =>
        FactorRule.Tensor(Origin, [.. Enumerable.Range(0, Count).Select(k => Gauss.Jacobi((degree / 2) + 1, Count - 1 - k, 0))], jacobian, Collapse);

    public override double Draw(ReadOnlySpan<double> uniform, Span<double> point)
    {
        var own = point.Slice(First, Count);
        double volume = jacobian;
        for (int k = 0; k < Count; k++)
        {
            own[k] = 1 - Math.Pow(uniform[k], 1.0 / (Count - k));
            volume /= k + 1;
        }

        Collapse(own);
        Vectors.AddScaled(own, 1, Origin);
        return volume;
    }

    public override bool Contains(ReadOnlySpan<double> point)
    {
        Span<double> offset = stackalloc double[Count];
        point.Slice(First, Count).CopyTo(offset);
        Vectors.AddScaled(offset, -1, Origin);
        double sum = 0;
        foreach (var row in inverse)
        {
            double share = Vectors.Dot(row, offset);
            sum += share >= 0 ? share : double.NaN;
        }

        return sum <= 1;
    }

    public override void Enclose(Interval[] box) => Enclose(box, i => new(Math.Min(0, edges[i].Min()), Math.Max(0, edges[i].Max())));

    public override IEnumerable<Node> Boundary()
    {
        var shares = Array.ConvertAll(inverse, row => row.Select((entry, i) => entry * (Node.Variable(First + i).Symbol - Origin[i])).Aggregate((a, b) => a + b));
        return shares.Append(shares.Aggregate((Symbol)1, (left, share) => left - share)).Select(share => share.Node);
    }

    /// <summary>Maps the unit cube onto the simplex, less its origin.</summary>
    private void Collapse(Span<double> t)
    {
        Span<double> shares = stackalloc double[Count];
        double left = 1;
        for (int k = 0; k < Count; left *= 1 - t[k++])
        {
            shares[k] = left * t[k];
        }

        for (int i = 0; i < Count; i++)
        {
            t[i] = Vectors.Dot(edges[i], shares);
        }
    }
}
