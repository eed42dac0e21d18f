using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using QuadDsl.Kernels;

namespace QuadDsl.Searches;

/// <summary>Weighted points, one after another, each with its place in the input. Its arrays grow as needed and are reused.</summary>
internal sealed class Block(PruningSpace space)
{
    private readonly int width = space.Width;
    private readonly bool isComplex = space.Kind == PruningKind.Complex;
    private double[] points = [], weights = [], imaginary = [];

    /// <summary>Each point's place; but a block of input has the places from <see cref="first"/> on, until a point is removed.</summary>
    private long[] indices = [];
    private long? first;
    private int capacity;

    public int Count { get; private set; }

    public ReadOnlySpan<double> Points => points.AsSpan(0, Count * width);

    public ReadOnlySpan<double> Weights => weights.AsSpan(0, Count);

    /// <summary>Empty unless the weights are complex.</summary>
    public ReadOnlySpan<double> ImaginaryWeights => imaginary.AsSpan(0, isComplex ? Count : 0);

    public ReadOnlySpan<double> Point(int i) => points.AsSpan(i * width, width);

    public Complex Weight(int i) => new(weights[i], isComplex ? imaginary[i] : 0);

    public long Index(int i) => first + i ?? indices[i];

    public void Clear() => (Count, first) = (0, null);

    /// <summary>Appends input, whose first point has the place <paramref name="index"/>. Missing weights are 1, and missing imaginary parts 0.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Append(long index, int count, ReadOnlySpan<double> newPoints, ReadOnlySpan<double> newWeights)
    {
        first ??= index;
        Reserve(Count + count, withIndices: false);
        Span<double> target = points.AsSpan(Count * width, count * width), real = weights.AsSpan(Count, count);
        if (newPoints.Length == target.Length)
        {
            newPoints.CopyTo(target);
        }
        else
        {
            for (int i = 0; i < newPoints.Length; i++)
            {
                (target[2 * i], target[(2 * i) + 1]) = (newPoints[i], 0);
            }
        }

        if (newWeights.Length > count)
        {
            for (int i = 0; i < count; i++)
            {
                (real[i], imaginary[Count + i]) = (newWeights[2 * i], newWeights[(2 * i) + 1]);
            }
        }
        else
        {
            real[newWeights.Length..].Fill(1);
            newWeights.CopyTo(real);
            imaginary.AsSpan(isComplex ? Count : 0, isComplex ? count : 0).Clear();
        }

        Count += count;
    }

    /// <summary>Appends a point of another block with a new weight, unless that is zero.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Append(Block source, int i, Complex weight)
    {
        if (weight != 0)
        {
            Reserve(Count + 1);
            Put(Count++, source, i, weight);
        }
    }

    public void Append(Block source)
    {
        for (int i = 0; i < source.Count; i++)
        {
            Append(source, i, source.Weight(i));
        }
    }

    [MethodImpl(Lanes.Hot)]
    public void RemoveZeroWeights()
    {
        if (Vectors.Least(Weights) > 0 || Vectors.IndexOfSize(Weights, 0) < 0)
        {
            return;
        }

        int kept = 0;
        Reserve(Count);
        for (int i = 0; i < Count; i++)
        {
            if (Weight(i) != 0)
            {
                Put(kept++, this, i, Weight(i));
            }
        }

        (Count, first) = (kept, null);
    }

    /// <summary>Makes room for so many points, so that appending them allocates nothing.</summary>
    public void Reserve(int count, bool withIndices = true)
    {
        if (capacity < count)
        {
            capacity = Math.Max(count, Math.Min(2 * capacity, space.BlockSize));
            Resize(ref points, capacity * width);
            Resize(ref weights, capacity);
            Resize(ref imaginary, isComplex ? capacity : 0);
        }

        if (withIndices && indices.Length < capacity)
        {
            Array.Resize(ref indices, capacity);
        }
    }

    /// <summary>Empties the block and hands its arrays to the next pruner, for which fresh memory would cost as much as pruning half a million points.</summary>
    public void Release()
    {
        Clear();
        capacity = 0;
        Resize(ref points, 0);
        Resize(ref weights, 0);
        Resize(ref imaginary, 0);
    }

    private static void Resize(ref double[] array, int length)
    {
        var resized = ArrayPool<double>.Shared.Rent(length);
        array.AsSpan(0, Math.Min(array.Length, length)).CopyTo(resized);
        ArrayPool<double>.Shared.Return(array);
        array = resized;
    }

    [MethodImpl(Lanes.Inline)]
    private void Put(int place, Block source, int i, Complex weight)
    {
        source.Point(i).CopyTo(points.AsSpan(place * width));
        (weights[place], indices[place]) = (weight.Real, source.Index(i));
        if (isComplex)
        {
            imaginary[place] = weight.Imaginary;
        }
    }
}
