using System.Runtime.CompilerServices;
using QuadDsl.Kernels;

namespace QuadDsl.Integration;

/// <summary>
/// Picks from a list in proportion to given masses, in constant time on average (Chen and Asau, 1974). The guide cuts
/// the probabilities into equal slots, and holds for each the first entry that can fall in it. A search goes on from there.
/// </summary>
internal sealed class GuideTable
{
    // A few entries hold most of the mass. With so fine a guide the search seldom takes a step, and is seldom mispredicted.
    private const int SlotsPerEntry = 16;

    // A guide of 4 MB. A larger one would cost more in cache misses than it saves in steps.
    private const int MostSlots = 1 << 20;

    /// <summary>The mass before each entry, and then the total.</summary>
    private readonly double[] cumulative;
    private readonly int[] guide;

    public GuideTable(IEnumerable<double> masses)
    {
        cumulative = [0, .. masses];
        for (int k = 1; k < cumulative.Length; k++)
        {
            cumulative[k] += cumulative[k - 1];
        }

        Mass = cumulative[^1];
        guide = new int[Math.Min(SlotsPerEntry * cumulative.Length, MostSlots)];
        for (int slot = 1; slot < guide.Length; slot++)
        {
            guide[slot] = Search(guide[slot - 1], Mass * slot / guide.Length);
        }
    }

    public double Mass { get; }

    /// <summary>The entry at a probability, and how much of that entry's mass lies below it.</summary>
    [MethodImpl(Lanes.Inline)]
    public (int Index, double Mass) At(double probability)
    {
        double mass = probability * Mass;
        int slot = Math.Min(double.ConvertToIntegerNative<int>(probability * guide.Length), guide.Length - 1);
        int entry = Search(guide[slot], mass);
        return (entry, mass - cumulative[entry]);
    }

    /// <summary>From an entry on, the first that reaches a cumulative mass, or else the last.</summary>
    [MethodImpl(Lanes.Inline)]
    private int Search(int entry, double mass)
    {
        while (cumulative[entry + 1] < mass && entry + 2 < cumulative.Length)
        {
            entry++;
        }

        return entry;
    }
}
