using System.Numerics.Tensors;

namespace QuadDsl.Kernels;

/// <summary>Euclidean lengths that neither overflow nor underflow.</summary>
internal static class Norms
{
    public static double Length(ReadOnlySpan<double> vector) => Vectors.Dot(vector, vector) is > 1e-280 and < 1e300 and var square ? Math.Sqrt(square) : Normalise(vector.ToArray());

    /// <summary>Scales a vector to length 1, and returns the length that it had.</summary>
    public static double Normalise(Span<double> vector)
    {
        double largest = vector.IsEmpty ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude<double>(vector));
        if (!(largest > 1e-300))
        {
            return 0;
        }

        TensorPrimitives.Divide(vector, largest, vector);
        double length = Math.Sqrt(Vectors.Dot(vector, vector));
        TensorPrimitives.Divide(vector, length, vector);
        return largest * length;
    }
}
