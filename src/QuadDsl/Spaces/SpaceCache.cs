using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace QuadDsl.CodeModel;

/// <summary>
/// Holds the space of a record. All caches are equal, so the record's equality ignores this field;
/// and a space belongs to one instance, so a copy made by <c>with</c> gets its own.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[SuppressMessage("Usage", "CA2231", Justification = "Only a record's own Equals compares caches.")]
public struct SpaceCache : IEquatable<SpaceCache>
{
    private object? entry;

    /// <summary>The space of an instance, made anew if its parameters have changed.</summary>
    public Space Get<TFormula>(object owner, TFormula formula)
        where TFormula : struct, IFormula, IEquatable<TFormula>
    {
        while (true)
        {
            object? seen = Volatile.Read(ref entry);
            if (seen is Entry<TFormula> known && ReferenceEquals(known.Owner, owner) && known.Formula.Equals(formula))
            {
                return known.Space;
            }

            Interlocked.CompareExchange(ref entry, new Entry<TFormula>(owner, formula, Space.Create(formula)), seen);
        }
    }

    /// <inheritdoc/>
    public readonly bool Equals(SpaceCache other) => true;

    /// <inheritdoc/>
    public override readonly bool Equals(object? obj) => obj is SpaceCache;

    /// <inheritdoc/>
    public override readonly int GetHashCode() => 0;

    private sealed record Entry<TFormula>(object Owner, TFormula Formula, Space Space);
}
