using MathNet.Numerics.LinearAlgebra;

namespace QuadDsl.Benchmarks;

/// <summary>The basis of <see cref="SingularHermite"/> as one would write it in scalar C#.</summary>
internal static class PlainHermite
{
    /// <summary>Writes the functions at one point.</summary>
    public static void Basis(double x, Span<double> values)
    {
        values[0] = 1;
        values[1] = Math.Pow(Math.Abs(x + 0.5), 0.49) * Math.Pow(Math.Abs(x - 0.5), 0.49);
        values[2] = Math.Pow(Math.Abs(x - 1), -0.24) * Math.Pow(Math.Abs(x), -0.24) * Math.Pow(Math.Abs(x + 1), -0.24);
        double previous = 1, current = x;
        for (int n = 1; n <= values.Length - 3; n++)
        {
            values[n + 2] = current;
            (previous, current) = (current, (x * current) - (n * previous));
        }
    }

    /// <summary>Writes the functions at each point, a point after another, which is the layout that suits this loop best.</summary>
    public static void Basis(ReadOnlySpan<double> points, Span<double> values)
    {
        for (int m = 0, size = values.Length / points.Length; m < points.Length; m++)
        {
            Basis(points[m], values.Slice(m * size, size));
        }
    }

    /// <summary>k = ‖transform · basis‖² at each point.</summary>
    public static void Christoffel(Matrix<double> transform, ReadOnlySpan<double> points, Span<double> results)
    {
        double[] values = new double[transform.ColumnCount];
        Vector<double> basis = Vector<double>.Build.Dense(values), orthonormal = Vector<double>.Build.Dense(values.Length);
        for (int m = 0; m < points.Length; m++)
        {
            Basis(points[m], values);
            transform.Multiply(basis, orthonormal);
            results[m] = orthonormal.DotProduct(orthonormal);
        }
    }
}
