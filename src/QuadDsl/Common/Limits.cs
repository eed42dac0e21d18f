namespace QuadDsl;

/// <summary>The sizes past which a problem is refused, before anything is allocated for it.</summary>
internal static class Limits
{
    public const int Functions = 10_000;
    public const int Variables = 1_000;
    public const int Samples = 10_000_000;

    /// <summary>Entries of the table of basis values at the samples: 8 GB.</summary>
    public const long TableEntries = 1_000_000_000;
}
