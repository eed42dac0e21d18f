namespace QuadDsl.Solvers;

/// <summary>The error for a weighted sum that doubles cannot hold.</summary>
internal static class MomentOverflow
{
    public static InvalidProblemException Error() => new(
        "A moment of these points overflows: the sum of weight times function passes 1.8e308. Scale the weights or the functions down.");
}
