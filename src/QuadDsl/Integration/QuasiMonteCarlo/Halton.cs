using QuadDsl.Kernels;

namespace QuadDsl.Integration;

/// <summary>Halton's sequence with each digit permuted at random (Owen, 2017, "A randomized Halton algorithm in R").</summary>
internal sealed class Halton
{
    private readonly int[][][] permutations;
    private readonly double[] shifts;

    public Halton(int dimension, long seed)
    {
        var random = new RandomStream(seed);
        static bool IsPrime(int n) => Enumerable.Range(2, (int)Math.Sqrt(n) - 1).All(divisor => n % divisor != 0);
        int[] primes = [.. Enumerable.Range(2, int.MaxValue - 2).Where(IsPrime).Take(dimension)];
        (permutations, shifts) = (new int[dimension][][], new double[dimension]);
        for (int i = 0; i < dimension; i++)
        {
            // Enough digits for a million points; the shift stands for all later ones.
            permutations[i] = new int[(int)(Math.Log(1e6) / Math.Log(primes[i])) + 1][];
            for (int place = 0; place < permutations[i].Length; place++)
            {
                permutations[i][place] = random.Permutation(primes[i]);
            }

            shifts[i] = random.NextUniform();
        }
    }

    public double At(int index, int coordinate)
    {
        double sum = 0, scale = 1;
        foreach (var permutation in permutations[coordinate])
        {
            (index, int digit) = Math.DivRem(index, permutation.Length);
            sum += permutation[digit] * (scale /= permutation.Length);
        }

        return sum + (scale * shifts[coordinate]);
    }
}
