using System.Runtime.CompilerServices;

namespace QuadDsl.Benchmarks;

internal static class Points
{
    /// <summary>Seeded values in [−1, 1).</summary>
    public static double[] Uniform(int count, long seed = 1)
    {
        double[] values = new double[count];
        Fill(values, seed << 40);
        return values;
    }

    /// <summary>
    /// The values from place <paramref name="first"/> on of one SplitMix64 sequence, so that a long stream can be read twice.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill(Span<double> values, long first)
    {
        for (int i = 0; i < values.Length; i++)
        {
            ulong bits = (ulong)(first + i + 1) * 0x9E3779B97F4A7C15;
            bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
            bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
            values[i] = ((long)(bits ^ (bits >> 31)) >> 11) / (double)(1L << 52);
        }
    }
}
