using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Polynomials;

/// <summary>A well-conditioned basis of one <c>polynomials(p)</c> item.</summary>
internal abstract class PolynomialBasis
{
    public abstract int Count { get; }

    /// <summary>The rows of scratch that <see cref="Evaluate"/> takes; <see cref="Differentiate"/> takes twice as many.</summary>
    public abstract int ScratchRows { get; }

    /// <summary>Writes a row for each polynomial.</summary>
    /// <param name="points">A row for each variable.</param>
    /// <param name="remainders">What each coordinate loses by being a double; <c>default</c> if nothing.</param>
    /// <param name="values">The rows to fill.</param>
    /// <param name="scratch">Room for temporary rows.</param>
    public abstract void Evaluate<T>(Rows<T> points, Rows<T> remainders, Rows<T> values, Scratch<T> scratch)
        where T : struct, ILanes<T>;

    /// <summary>Writes the derivatives along a direction, given the values that <see cref="Evaluate"/> wrote for these points.</summary>
    public abstract void Differentiate<T>(Rows<T> points, Rows<T> direction, Rows<T> values, Rows<T> slopes, Scratch<T> scratch)
        where T : struct, ILanes<T>;

    /// <summary>A polynomial that stands for one of the basis in messages.</summary>
    public abstract string Name(int index, IReadOnlyList<string> variables);

    /// <summary>Writes the derivative of a · b. The result may be one of the slopes.</summary>
    public static void ProductRule<T>(
        ReadOnlySpan<T> a, ReadOnlySpan<T> slopeOfA, ReadOnlySpan<T> b, ReadOnlySpan<T> slopeOfB, Span<T> result)
        where T : struct, ILanes<T>
    {
        for (int c = 0; c < result.Length; c++)
        {
            result[c] = T.MultiplyAdd(a[c], slopeOfB[c], slopeOfA[c] * b[c]);
        }
    }

    /// <summary>Writes one variable less a centre. Its remainder is added afterwards, when there is room for those digits.</summary>
    protected static void Centre<T>(Rows<T> points, Rows<T> remainders, int variable, double centre, Span<T> result)
        where T : struct, ILanes<T>
    {
        var x = points[variable];
        bool hasRemainders = remainders.Columns > 0;
        for (int c = 0; c < result.Length; c++)
        {
            T offset = x[c] - centre;
            result[c] = hasRemainders ? offset + remainders[variable][c] : offset;
        }
    }

    protected static void Multiply<T>(ReadOnlySpan<T> a, ReadOnlySpan<T> b, Span<T> result)
        where T : struct, ILanes<T>
    {
        for (int c = 0; c < result.Length; c++)
        {
            result[c] = a[c] * b[c];
        }
    }
}
