using System.Numerics.Tensors;

namespace QuadDsl.Kernels;

/// <summary>Unit vectors, without overflow or underflow.</summary>
internal static class Norms
{
    /// <summary>Scales a vector to length 1, and returns the length that it had. One near underflow is left alone, and gives 0.</summary>
    public static double Normalise(Span<double> vector)
    {
        double largest = vector.IsEmpty ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude<double>(vector));
        if (!(largest > Vectors.NearUnderflow))
        {
            return 0;
        }

        TensorPrimitives.Divide(vector, largest, vector);
        double length = Math.Sqrt(Vectors.Dot(vector, vector));
        TensorPrimitives.Divide(vector, length, vector);
        return largest * length;
    }
}
