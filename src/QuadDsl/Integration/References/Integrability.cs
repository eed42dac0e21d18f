namespace QuadDsl.Integration;

/// <summary>Which integrals of the basis exist, and so which inner product conditions it.</summary>
internal enum Integrability
{
    /// <summary>Of the squares: the paper's setting, with the inner product of μ.</summary>
    Square,

    /// <summary>Only of the functions. The inner product damps μ by their size, so that squares weigh as the functions do.</summary>
    Absolute,

    /// <summary>Only of the functions times g. The inner product damps |g| μ likewise.</summary>
    Weighted,

    /// <summary>Of the squares, but they are so much larger than the functions that μ is damped all the same.</summary>
    Balanced,
}
