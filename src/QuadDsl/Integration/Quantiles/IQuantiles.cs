namespace QuadDsl.Integration;

/// <summary>A finite measure of one variable, by its inverse distribution function.</summary>
internal interface IQuantiles
{
    double Mass { get; }

    /// <summary>The point below which this share of the mass lies.</summary>
    double At(double probability);
}
