using System.Numerics;

namespace QuadDsl.Cli.Input;

/// <summary>A reusable buffer of points. The weights are filled only if the files have them.</summary>
internal sealed class PointBlock(int dimension, int capacity)
{
    public int Capacity => capacity;

    public int Count { get; set; }

    /// <summary>The coordinates, one point after another.</summary>
    public double[] Points { get; } = new double[capacity * dimension];

    /// <summary>The weights; their real parts if they are complex.</summary>
    public double[] Weights { get; } = new double[capacity];

    public Complex[] ComplexWeights { get; } = new Complex[capacity];
}
