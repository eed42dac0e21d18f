using System.Collections;

namespace QuadDsl.Generators.Common;

/// <summary>An immutable list that equals another with equal items, so that Roslyn can cache what holds it.</summary>
internal sealed class ValueList<T>(IEnumerable<T> source) : IReadOnlyList<T>
{
    // Any small odd factor makes the hash depend on the order of the items.
    private const int HashFactor = 31;

    private readonly T[] items = [.. source];

    public int Count => items.Length;

    public T this[int index] => items[index];

    public override bool Equals(object? obj) => obj is ValueList<T> other && items.SequenceEqual(other.items);

    public override int GetHashCode()
    {
        int hash = 0;
        foreach (var item in items)
        {
            hash = (hash * HashFactor) + (item?.GetHashCode() ?? 0);
        }

        return hash;
    }

    public IEnumerator<T> GetEnumerator() => items.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
