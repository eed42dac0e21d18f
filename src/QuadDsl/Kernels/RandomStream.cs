using System.Numerics;
using System.Runtime.CompilerServices;

namespace QuadDsl.Kernels;

/// <summary>
/// Blackman and Vigna's xoshiro256++. It is a struct so that each trial can have a stream of its
/// own, which makes results independent of the thread count, at no allocation.
/// </summary>
internal struct RandomStream
{
    /// <summary>2⁶⁴ over the golden ratio: the step of SplitMix64, which spreads a seed over the state.</summary>
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    /// <summary>One bit fewer than a double holds, so that adding ½ is exact.</summary>
    private const int UniformBits = 52;

    private ulong s0, s1, s2, s3;

    public RandomStream(long seed, long stream = 0)
    {
        ulong state = (ulong)seed;
        state = SplitMix(ref state) ^ (ulong)stream;
        s0 = SplitMix(ref state);
        s1 = SplitMix(ref state);
        s2 = SplitMix(ref state);
        s3 = SplitMix(ref state);
    }

    /// <summary>A number strictly between 0 and 1.</summary>
    [MethodImpl(Lanes.Inline)]
    public double NextUniform()
    {
        long cell = (long)(Next() >> (64 - UniformBits));
        return (cell + 0.5) * (1.0 / (1L << UniformBits));
    }

    /// <summary>Draws many such numbers, with the state in registers.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Fill(Span<double> values)
    {
        var local = this;
        foreach (ref double value in values)
        {
            value = local.NextUniform();
        }

        this = local;
    }

    /// <summary>A whole number from 0 to count − 1: the high word of count times 64 random bits.</summary>
    public int NextBelow(int count) => (int)Math.BigMul(Next(), (ulong)count, out _);

    /// <summary>The numbers from 0 to count − 1 in random order, by the inside-out Fisher–Yates shuffle.</summary>
    public int[] Permutation(int count)
    {
        var order = new int[count];
        for (int i = 0; i < count; i++)
        {
            int j = NextBelow(i + 1);
            order[i] = order[j];
            order[j] = i;
        }

        return order;
    }

    private static ulong SplitMix(ref ulong state)
    {
        state += GoldenGamma;
        return Bits.Scramble(state);
    }

    [MethodImpl(Lanes.Inline)]
    private ulong Next()
    {
        ulong result = BitOperations.RotateLeft(s0 + s3, 23) + s0;
        ulong shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }
}
