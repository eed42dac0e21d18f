namespace QuadDsl;

/// <summary>The sizes past which a problem is refused, before anything is allocated for it.</summary>
internal static class Limits
{
    /// <summary>Functions in a basis. Each square table of that order takes 800 MB.</summary>
    public const int Functions = 10_000;

    /// <summary>Variables of all the measures together.</summary>
    public const int Variables = 1_000;

    /// <summary>Points that are held in memory at once: samples, or the nodes or cells of a measure.</summary>
    public const int Samples = 10_000_000;

    /// <summary>Entries of the table of basis values at the samples: 8 GB.</summary>
    public const long TableEntries = 1_000_000_000;

    /// <summary>The size of a range end, an index or a degree. The sum or difference of two still fits an int.</summary>
    public const double WholeNumber = 1e9;
}
