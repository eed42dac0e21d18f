using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace QuadDsl.CodeModel;

/// <summary>One column of a table whose rows are variables or functions and whose columns are points.</summary>
/// <typeparam name="T">The type of an entry.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct Column<T>
{
    private readonly Span<T> entries;
    private readonly int stride;

    internal Column(Span<T> entries, int stride = 1)
    {
        this.entries = entries;
        this.stride = stride;
    }

    /// <summary>The entry in a row.</summary>
    public ref T this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref entries[row * stride];
    }
}
