using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using QuadDsl.Cli.Hosting;

namespace QuadDsl.Cli.Options;

/// <summary>One of several equal shares of a job. Shards are numbered from 0, as MPI numbers its ranks.</summary>
/// <param name="Index">This share's number.</param>
/// <param name="Count">The number of shares.</param>
internal sealed partial record Shard(int Index, int Count)
{
    private const string Placeholder = "{shard}";

    public static Shard Whole { get; } = new(0, 1);

    /// <summary>The numbers by which a scheduler knows this process; empty if the shard was given as I/N.</summary>
    private int[] SchedulerNumbers { get; init; } = [];

    public static Option<string> AddOption(Command command)
    {
        var option = new Option<string>("--shard")
        {
            Description = $"Do share I of N, counted from 0; auto takes both from Open MPI or Slurm. {Placeholder} in --out stands for I.",
            HelpName = "I/N|auto",
        };
        command.Add(option);
        return option;
    }

    public static Shard Parse(string? text, Terminal terminal) => text switch
    {
        null => Whole,
        "auto" => FromScheduler(name => Number(terminal.Variable(name))),
        _ when text.Split('/') is [var top, var bottom] && Number(top) is int index && Number(bottom) is int count && index < count => new(index, count),
        _ => throw new InvalidProblemException($"--shard must be auto, or I/N with I from 0 to N - 1, but is '{text}'."),
    };

    /// <summary>Whether an item falls to this shard when items are dealt out in turn.</summary>
    public bool Owns(long item) => item % Count == Index;

    /// <summary>This shard's stretch of a known number of items.</summary>
    public (long Start, long End) Range(long items) => ((long)((Int128)items * Index / Count), (long)((Int128)items * (Index + 1) / Count));

    /// <summary>This shard's own file. Refuses a name that every process of a job would write to.</summary>
    public string FileFor(string path)
    {
        bool shared = Count > 1 && SchedulerNumbers.Length > 0 && !path.Contains(Placeholder, StringComparison.Ordinal)
            && !Digits().Matches(path).Any(digits => Number(digits.Value) is int number && SchedulerNumbers.Contains(number));
        return shared
            ? throw new InvalidProblemException($"Every shard would write to {path}. Put {Placeholder} in the name, as in part-{Placeholder}.csv.")
            : path.Replace(Placeholder, Index.ToString(CultureInfo.InvariantCulture), StringComparison.Ordinal);
    }

    /// <summary>The tasks of mpirun or srun, within the elements of a job array if there is one.</summary>
    private static Shard FromScheduler(Func<string, int?> variable)
    {
        // The script of an array element has SLURM_NTASKS too, but is one process: only srun sets the count of a step.
        var (rank, ranks) = variable("OMPI_COMM_WORLD_SIZE") is int size
            ? (variable("OMPI_COMM_WORLD_RANK"), size)
            : (variable("SLURM_PROCID"), variable("SLURM_STEP_NUM_TASKS") ?? (variable("SLURM_ARRAY_TASK_ID") is null ? variable("SLURM_NTASKS") : null));
        int? id = variable("SLURM_ARRAY_TASK_ID"), elements = variable("SLURM_ARRAY_TASK_COUNT");
        if ((rank is null || ranks is null) && (id is null || elements is null))
        {
            throw new InvalidProblemException("--shard auto found no rank in the environment. Start the command with mpirun or srun, or in a Slurm job array, or give --shard I/N.");
        }

        int first = variable("SLURM_ARRAY_TASK_MIN") ?? 0, step = Math.Max(1, variable("SLURM_ARRAY_TASK_STEP") ?? 1);
        int element = id is null ? 0 : (id.Value - first) / step, task = ranks is null ? 0 : rank ?? 0;
        bool gaps = variable("SLURM_ARRAY_TASK_MAX") is int last && (last - first) / step + 1 != elements;
        var shard = new Shard(element * (ranks ?? 1) + task, (elements ?? 1) * (ranks ?? 1));
        return gaps || shard.Index < 0 || shard.Index >= shard.Count
            ? throw new InvalidProblemException("--shard auto needs ranks, or array indices, that are evenly spaced and agree with their count. Give --shard I/N.")
            : shard with { SchedulerNumbers = [shard.Index, shard.Index + 1, id ?? task] };
    }

    private static int? Number(string? text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
