namespace QuadDsl.Cli.Shards;

/// <summary>Finds a process's shard from the variables that Open MPI and Slurm set.</summary>
internal static class Scheduler
{
    /// <summary>The shards are the tasks of mpirun or srun, within the elements of a job array if there is one.</summary>
    /// <param name="variable">The value of an environment variable; null unless it is a whole number.</param>
    public static Shard FindShard(Func<string, int?> variable)
    {
        int? arrayId = variable("SLURM_ARRAY_TASK_ID");
        int? arrayCount = variable("SLURM_ARRAY_TASK_COUNT");
        var (rank, rankCount) = FindRank(variable, isInArray: arrayId is not null);
        bool knowsRank = rank is not null && rankCount is not null;
        bool knowsElement = arrayId is not null && arrayCount is not null;
        if (!knowsRank && !knowsElement)
        {
            throw new InvalidProblemException(
                "--shard auto found no rank in the environment. "
                + "Start the command with mpirun or srun, or in a Slurm job array, or give --shard I/N.");
        }

        int firstId = variable("SLURM_ARRAY_TASK_MIN") ?? 0;
        int idStep = Math.Max(1, variable("SLURM_ARRAY_TASK_STEP") ?? 1);
        int ElementOf(int id) => (id - firstId) / idStep;

        int element = arrayId is null ? 0 : ElementOf(arrayId.Value);
        int task = knowsRank ? rank!.Value : 0;
        int tasksPerElement = rankCount ?? 1;
        int index = (element * tasksPerElement) + task;
        int count = (arrayCount ?? 1) * tasksPerElement;

        bool hasGaps = variable("SLURM_ARRAY_TASK_MAX") is int lastId && ElementOf(lastId) + 1 != arrayCount;
        if (hasGaps || index < 0 || index >= count)
        {
            throw new InvalidProblemException(
                "--shard auto needs ranks, or array indices, that are evenly spaced and agree with their count. Give --shard I/N.");
        }

        // A script may count from 0 or from 1, or use the scheduler's own number.
        return new Shard(index, count) { SchedulerNumbers = [index, index + 1, arrayId ?? task] };
    }

    private static (int? Rank, int? Count) FindRank(Func<string, int?> variable, bool isInArray)
    {
        if (variable("OMPI_COMM_WORLD_SIZE") is int size)
        {
            return (variable("OMPI_COMM_WORLD_RANK"), size);
        }

        // The script of an array element has SLURM_NTASKS too, but is one process: only srun sets the count of a step.
        int? count = variable("SLURM_STEP_NUM_TASKS");
        if (!isInArray)
        {
            count ??= variable("SLURM_NTASKS");
        }

        return (variable("SLURM_PROCID"), count);
    }
}
