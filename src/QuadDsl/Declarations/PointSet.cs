namespace QuadDsl;

/// <summary>Weighted points: the data of a <c>Samples</c> measure.</summary>
public sealed class PointSet
{
    /// <summary>Wraps points without copying them.</summary>
    /// <param name="dimension">The number of coordinates of a point.</param>
    /// <param name="coordinates">The points, one after another.</param>
    /// <param name="weights">A weight for each point; 1/M each if left out.</param>
    public PointSet(int dimension, ReadOnlyMemory<double> coordinates, ReadOnlyMemory<double> weights = default)
    {
        if (dimension < 1 || coordinates.Length % dimension != 0)
        {
            throw new InvalidProblemException($"{coordinates.Length} coordinates do not make whole points of dimension {dimension}.");
        }

        Dimension = dimension;
        Coordinates = coordinates;
        Weights = weights;
        if (!weights.IsEmpty && weights.Length != Count)
        {
            throw new InvalidProblemException($"There are {Count} points but {weights.Length} weights.");
        }
    }

    /// <summary>The number of coordinates of a point.</summary>
    public int Dimension { get; }

    /// <summary>The number of points.</summary>
    public int Count => Coordinates.Length / Dimension;

    /// <summary>The points, one after another.</summary>
    public ReadOnlyMemory<double> Coordinates { get; }

    /// <summary>A weight for each point; empty if each weighs 1/M.</summary>
    public ReadOnlyMemory<double> Weights { get; }

    /// <summary>Equally weighted values of one variable.</summary>
    public static implicit operator PointSet(double[] values) => new(1, values);

    /// <summary>Equally weighted points, one in each row.</summary>
    public static implicit operator PointSet(double[,] points) => new(points.GetLength(1), points.Cast<double>().ToArray());

    /// <summary>Equally weighted points, one in each row.</summary>
    public static implicit operator PointSet(double[][] points)
    {
        int dimension = points.Length > 0 ? points[0].Length : 1;
        int ragged = Array.FindIndex(points, point => point.Length != dimension);
        if (ragged >= 0)
        {
            throw new InvalidProblemException($"Point {ragged} has {points[ragged].Length} coordinates, but point 0 has {dimension}.");
        }

        return new PointSet(dimension, points.SelectMany(point => point).ToArray());
    }
}
