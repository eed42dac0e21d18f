using QuadDsl.Cli.Shards;

namespace QuadDsl.Cli.Tests.Shards;

public sealed class ShardTests
{
    private const string Array =
        "SLURM_ARRAY_TASK_ID=30 SLURM_ARRAY_TASK_MIN=10 SLURM_ARRAY_TASK_MAX=40 SLURM_ARRAY_TASK_STEP=10 SLURM_ARRAY_TASK_COUNT=4";

    [Theory]
    [InlineData("2/5", "", 2, 5)]
    [InlineData("auto", "OMPI_COMM_WORLD_RANK=1 OMPI_COMM_WORLD_SIZE=2 SLURM_PROCID=0 SLURM_NTASKS=8", 1, 2)]
    [InlineData("auto", "SLURM_PROCID=3 SLURM_NTASKS=8", 3, 8)]
    [InlineData("auto", $"{Array} SLURM_PROCID=0 SLURM_NTASKS=8", 2, 4)]
    [InlineData("auto", $"{Array} SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=3", 7, 12)]
    public void AShardComesFromTheFlagOrTheScheduler(string text, string environment, int index, int count)
    {
        var shard = Parse(text, environment);
        Assert.Equal((index, count), (shard.Index, shard.Count));
    }

    [Theory]
    [InlineData("2/2", "", "I from 0 to N - 1")]
    [InlineData("-1/2", "", "I from 0 to N - 1")]
    [InlineData("2", "", "I/N")]
    [InlineData("auto", "", "found no rank")]
    [InlineData("auto", "SLURM_ARRAY_TASK_ID=2 SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_MAX=7 SLURM_ARRAY_TASK_COUNT=3", "evenly spaced")]
    public void AnImpossibleShardIsRefused(string text, string environment, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidProblemException>(() => Parse(text, environment)).Message);

    [Fact]
    public void RanksCannotOverwriteEachOther()
    {
        var shard = Parse("auto", "OMPI_COMM_WORLD_RANK=1 OMPI_COMM_WORLD_SIZE=2");
        Assert.Equal("part-1.csv", shard.FileFor("part-{shard}.csv"));
        Assert.Equal("part-001.csv", shard.FileFor("part-001.csv"));
        Assert.Contains("{shard}", Assert.Throws<InvalidProblemException>(() => shard.FileFor("degree10.csv")).Message);
    }

    private static Shard Parse(string text, string environment)
    {
        var variables = environment.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(each => each.Split('='))
            .ToDictionary(pair => pair[0], pair => pair[1]);
        return Shard.Parse(text, variables.GetValueOrDefault);
    }
}
