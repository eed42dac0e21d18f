using QuadDsl;
using Xunit;

namespace SnapshotTest;

public class LogEnrichedTests
{
    private const string Generated = "obj/Generated/QuadDsl.Generators/QuadDsl.Generators.SpaceGenerator/";

    /// <summary>Fails, with a difference to review, when the declaration or an upgrade of QuadDsl changes the code.</summary>
    [Fact]
    public Task CodeIsAsReviewed() => Verify(File.ReadAllTextAsync(CurrentFile.Relative(Generated + "SnapshotTest.LogEnriched.g.cs")));

    /// <summary>A snapshot shows how the code looks. This shows what it does.</summary>
    [Fact]
    public void RuleIsExact() => Assert.Equal(-1.0 / 9, Quadrature.Positive(new LogEnriched(3)).Integrate(x => x * x * Math.Log(x)), 1e-12);
}
