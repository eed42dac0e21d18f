namespace QuadDsl.Pruning;

/// <summary>The errors of pruning.</summary>
internal static class PruningErrors
{
    public static InvalidProblemException Overflow() =>
        new("A moment of these points overflows: the sum of weight times function passes 1.8e308. Scale the weights or the functions down.");
}
