namespace QuadDsl.Integration;

/// <summary>
/// A family of integrals, as far as is needed to say where they matter: the density, times one or two
/// outputs, times any polynomial of a degree.
/// </summary>
/// <param name="Name">What a message calls it.</param>
/// <param name="First">The place of an output.</param>
/// <param name="Second">The place of another, or the same for a square; null if there is none.</param>
/// <param name="Degree">The degree of the polynomials.</param>
internal sealed record IntegralShape(string Name, int First, int? Second, int Degree)
{
    /// <summary>The logarithm of a product, from those of its factors. A factor that is zero outweighs one that is unbounded.</summary>
    public static double LogProduct(double a, double b) => double.IsNaN(a + b) ? double.NegativeInfinity : a + b;

    /// <summary>The logarithm of the density times the outputs, from theirs.</summary>
    public double LogSize(double logDensity, Func<int, double> logOutput) =>
        LogProduct(LogProduct(logDensity, logOutput(First)), Second is int second ? logOutput(second) : 0);
}
