using System.Globalization;
using System.Text.RegularExpressions;

namespace QuadDsl.Cli.Shards;

/// <summary>One of several equal shares of a job. Shards are numbered from 0, as MPI numbers its ranks.</summary>
/// <param name="Index">This share's number.</param>
/// <param name="Count">The number of shares.</param>
internal sealed partial record Shard(int Index, int Count)
{
    /// <summary>Stands for the shard's number in the name of a file.</summary>
    public const string Placeholder = "{shard}";

    public static Shard Whole { get; } = new(0, 1);

    /// <summary>The numbers by which a job's script may know this process; empty if the shard was given as I/N.</summary>
    public int[] SchedulerNumbers { get; init; } = [];

    /// <summary>Reads I/N, or auto. Without a text, the shard is the whole job.</summary>
    public static Shard Parse(string? text, Func<string, string?> environment)
    {
        if (text is null)
        {
            return Whole;
        }

        if (text == "auto")
        {
            return Scheduler.FindShard(name => Number(environment(name)));
        }

        if (text.Split('/') is [var left, var right] && Number(left) is int index && Number(right) is int count && index < count)
        {
            return new Shard(index, count);
        }

        throw new InvalidProblemException($"--shard must be auto, or I/N with I from 0 to N - 1, but is '{text}'.");
    }

    /// <summary>Whether an item falls to this shard when items are dealt out in turn.</summary>
    public bool Owns(long item) => item % Count == Index;

    /// <summary>This shard's stretch of a known number of items.</summary>
    public (long Start, long End) Range(long items) => (StartOf(Index, items), StartOf(Index + 1, items));

    /// <summary>This shard's own file. Refuses a name that every process of a job would write to.</summary>
    public string FileFor(string path)
    {
        bool hasSiblings = Count > 1 && SchedulerNumbers.Length > 0;
        if (hasSiblings && !IsOwnName(path))
        {
            throw new InvalidProblemException(
                $"Every shard would write to {path}. Put {Placeholder} in the name, as in part-{Placeholder}.csv.");
        }

        return path.Replace(Placeholder, Index.ToString(CultureInfo.InvariantCulture), StringComparison.Ordinal);
    }

    private static int? Number(string? text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    private long StartOf(int index, long items) => (long)((Int128)items * index / Count);

    /// <summary>Whether a name has the placeholder, or a number that the job's script may have put there for this process.</summary>
    private bool IsOwnName(string path) =>
        path.Contains(Placeholder, StringComparison.Ordinal)
        || Digits().Matches(path).Any(digits => Number(digits.Value) is int number && SchedulerNumbers.Contains(number));
}
