using QuadDsl.Campaign;

namespace QuadDsl.Cli.Tests.Accuracy;

/// <summary>The campaign's first problems that need no known answer. The index decides the number of variables.</summary>
public sealed class InvarianceTests
{
    private const int Seed = 1;

    /// <summary>Problems in one and two variables, which every property gets.</summary>
    private static readonly int[] CheapIndices = [0, 1, 2, 5];

    public static TheoryData<string, int> Problems
    {
        get
        {
            TheoryData<string, int> problems = [];
            foreach (var family in Invariances.Families)
            {
                Array.ForEach(CheapIndices, index => problems.Add(family.Name, index));
            }

            return problems;
        }
    }

    [Theory]
    [MemberData(nameof(Problems))]

    // A problem in three, four or five variables takes seconds, so there are only a few.
    [InlineData("property-respelling", 4)]
    [InlineData("property-scale", 6)]
    [InlineData("property-added-densities", 6)]
    [InlineData("property-permutation", 7)]
    [InlineData("property-split-domain", 7)]
    public void MomentsAgree(string family, int index) =>
        Expect.Honest(Invariances.Families.Single(each => each.Name == family).Problem(Seed, index));
}
