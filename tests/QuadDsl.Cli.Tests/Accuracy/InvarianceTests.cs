using QuadDsl.Campaign;

namespace QuadDsl.Cli.Tests.Accuracy;

/// <summary>The campaign's first problems that need no known answer. The index decides the number of variables.</summary>
public sealed class InvarianceTests
{
    private const int Seed = 1;

    /// <summary>Problems in one and two variables, which every property gets.</summary>
    private static readonly int[] CheapIndices = [0, 1, 2, 5];

    /// <summary>Problems in three, four and five variables, of which each property gets one.</summary>
    private static readonly int[] CostlyIndices = [4, 6, 7];

    public static TheoryData<string, int> Problems
    {
        get
        {
            TheoryData<string, int> problems = [];
            foreach (var (place, family) in Invariances.Families.Index())
            {
                foreach (int index in CheapIndices.Append(CostlyIndices[place % CostlyIndices.Length]))
                {
                    problems.Add(family.Name, index);
                }
            }

            return problems;
        }
    }

    [Theory]
    [MemberData(nameof(Problems))]
    public void MomentsAgree(string family, int index) =>
        Expect.Honest(Invariances.Families.Single(each => each.Name == family).Problem(Seed, index));
}
