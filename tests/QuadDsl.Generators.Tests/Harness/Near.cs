using System.Numerics;

namespace QuadDsl.Generators.Tests.Harness;

internal static class Near
{
    /// <summary>Within a tolerance, relative to the larger of the value and 1. NaN and infinities must match.</summary>
    public static void Equal(Complex expected, Complex actual, double tolerance = 1e-14)
    {
        bool isNear = Complex.IsFinite(expected) && Complex.Abs(expected - actual) <= tolerance * Math.Max(1, Complex.Abs(expected));
        if (!expected.Equals(actual) && !isNear)
        {
            Assert.Fail($"Expected {expected}, but got {actual}.");
        }
    }

    public static void Equal(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance = 1e-14)
    {
        Assert.Equal(expected.Count(), actual.Count());
        Assert.All(expected.Zip(actual), pair => Equal(pair.First, pair.Second, tolerance));
    }
}
