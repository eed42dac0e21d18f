using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using QuadDsl.Kernels;

namespace QuadDsl.Searches;

/// <summary>Weighted points, one after another, each with its index in the input. Its arrays grow as needed and are reused.</summary>
internal sealed class Block(PruningSetup setup)
{
    private readonly int width = setup.Width;
    private readonly bool isComplex = setup.HasComplexWeights;
    private double[] points = [];
    private double[] weights = [];
    private double[] imaginaryWeights = [];
    private int capacity;

    /// <summary>The index of the first point, while the block is a run of the input and needs no other.</summary>
    private long? firstIndex;

    /// <summary>Otherwise, the index of each point.</summary>
    private long[] indices = [];

    public int Count { get; private set; }

    public ReadOnlySpan<double> Points => points.AsSpan(0, Count * width);

    public ReadOnlySpan<double> Weights => weights.AsSpan(0, Count);

    /// <summary>Empty unless the weights are complex.</summary>
    public ReadOnlySpan<double> ImaginaryWeights => imaginaryWeights.AsSpan(0, isComplex ? Count : 0);

    public ReadOnlySpan<double> Point(int i) => points.AsSpan(i * width, width);

    public Complex Weight(int i) => new(weights[i], isComplex ? imaginaryWeights[i] : 0);

    /// <summary>A point's place in the input, counting from 0.</summary>
    public long Index(int i) => firstIndex is long first ? first + i : indices[i];

    public void Clear()
    {
        Count = 0;
        firstIndex = null;
    }

    /// <summary>Appends the next run of the input.</summary>
    /// <param name="index">The index of its first point.</param>
    /// <param name="count">The number of points.</param>
    /// <param name="newPoints">Their coordinates. Half as many as are stored stand for complex values with no imaginary part.</param>
    /// <param name="newWeights">None, for weights of 1; or a real number for each point; or a real and an imaginary part for each.</param>
    [MethodImpl(Lanes.Hot)]
    public void AppendInput(long index, int count, ReadOnlySpan<double> newPoints, ReadOnlySpan<double> newWeights)
    {
        firstIndex ??= index;
        ReservePoints(Count + count);
        CopyPoints(newPoints, points.AsSpan(Count * width, count * width));
        CopyWeights(newWeights, count);
        Count += count;
    }

    /// <summary>Appends a point of another block with a new weight, unless that is zero.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Append(Block source, int i, Complex weight)
    {
        if (weight != 0)
        {
            Reserve(Count + 1);
            Put(Count, source, i, weight);
            Count++;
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
        // Positive weights, the usual case, take one pass.
        bool hasNoZero = Vectors.Least(Weights) > 0 || Vectors.IndexOfSize(Weights, 0) < 0;
        if (hasNoZero)
        {
            return;
        }

        int kept = 0;
        Reserve(Count);
        for (int i = 0; i < Count; i++)
        {
            if (Weight(i) != 0)
            {
                Put(kept, this, i, Weight(i));
                kept++;
            }
        }

        Count = kept;
        firstIndex = null;
    }

    /// <summary>Multiplies the weights by 2 to a power, and removes the points whose weight underflows.</summary>
    public void ScaleWeights(int exponent)
    {
        if (exponent == 0 || Count == 0)
        {
            return;
        }

        Scale(weights.AsSpan(0, Count));
        Scale(imaginaryWeights.AsSpan(0, ImaginaryWeights.Length));
        RemoveZeroWeights();

        void Scale(Span<double> parts)
        {
            foreach (ref double part in parts)
            {
                // A subnormal weight has too few digits to be pruned.
                double scaled = Math.ScaleB(part, exponent);
                part = double.IsSubnormal(scaled) ? 0 : scaled;
            }
        }
    }

    /// <summary>Makes room for so many points with their indices, so that appending them allocates nothing.</summary>
    public void Reserve(int count)
    {
        ReservePoints(count);
        if (indices.Length < capacity)
        {
            Array.Resize(ref indices, capacity);
        }
    }

    /// <summary>
    /// Empties the block and hands its arrays to the next pruner, for which fresh memory would cost as much as
    /// pruning half a million points.
    /// </summary>
    public void Release()
    {
        Clear();
        SetCapacity(0);
    }

    [MethodImpl(Lanes.Inline)]
    private static void CopyPoints(ReadOnlySpan<double> source, Span<double> target)
    {
        if (source.Length == target.Length)
        {
            source.CopyTo(target);
            return;
        }

        for (int i = 0; i < source.Length; i++)
        {
            target[2 * i] = source[i];
            target[(2 * i) + 1] = 0;
        }
    }

    private static void ResizePooled(ref double[] array, int length)
    {
        double[] resized = ArrayPool<double>.Shared.Rent(length);
        array.AsSpan(0, Math.Min(array.Length, length)).CopyTo(resized);
        ArrayPool<double>.Shared.Return(array);
        array = resized;
    }

    [MethodImpl(Lanes.Inline)]
    private void CopyWeights(ReadOnlySpan<double> source, int count)
    {
        Span<double> real = weights.AsSpan(Count, count);
        Span<double> imaginary = isComplex ? imaginaryWeights.AsSpan(Count, count) : [];
        if (source.IsEmpty)
        {
            real.Fill(1);
            imaginary.Clear();
        }
        else if (source.Length == count)
        {
            source.CopyTo(real);
            imaginary.Clear();
        }
        else
        {
            for (int i = 0; i < count; i++)
            {
                real[i] = source[2 * i];
                imaginary[i] = source[(2 * i) + 1];
            }
        }
    }

    private void ReservePoints(int count)
    {
        if (capacity < count)
        {
            int doubled = Math.Min(2 * capacity, setup.BlockSize);
            SetCapacity(Math.Max(count, doubled));
        }
    }

    private void SetCapacity(int count)
    {
        capacity = count;
        ResizePooled(ref points, count * width);
        ResizePooled(ref weights, count);
        ResizePooled(ref imaginaryWeights, isComplex ? count : 0);
    }

    [MethodImpl(Lanes.Inline)]
    private void Put(int place, Block source, int i, Complex weight)
    {
        source.Point(i).CopyTo(points.AsSpan(place * width));
        indices[place] = source.Index(i);
        weights[place] = weight.Real;
        if (isComplex)
        {
            imaginaryWeights[place] = weight.Imaginary;
        }
    }
}
