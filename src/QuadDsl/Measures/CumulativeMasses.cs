namespace QuadDsl.Measures;

/// <summary>Picks one of some pieces in proportion to its mass, by binary search in the running sums.</summary>
internal sealed class CumulativeMasses
{
    private readonly double[] sums;

    public CumulativeMasses(IEnumerable<double> masses)
    {
        sums = [.. masses];
        for (int k = 1; k < sums.Length; k++)
        {
            sums[k] += sums[k - 1];
        }
    }

    public double Total => sums[^1];

    /// <summary>The piece at a probability.</summary>
    public int At(double probability)
    {
        int found = Array.BinarySearch(sums, probability * Total);
        int firstNotBelow = found < 0 ? ~found : found;
        return Math.Min(firstNotBelow, sums.Length - 1);
    }
}
