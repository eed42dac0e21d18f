using System.Collections.Concurrent;

namespace QuadDsl.Campaign;

/// <summary>A problem, where it comes from, and what came of it.</summary>
internal sealed record Result(Family Family, int Index, Problem Problem, Trial Trial)
{
    public string Name => $"{Family.Name} {Index}";
}

/// <summary>Which problems to run, and how.</summary>
/// <param name="Families">The families.</param>
/// <param name="Count">The number of problems from each; null for the family's own.</param>
/// <param name="Seed">Another seed gives other problems.</param>
/// <param name="Limit">The time for each problem, after which it counts as refused.</param>
/// <param name="Threads">How many problems run at once.</param>
internal sealed record CampaignPlan(Family[] Families, int? Count, int Seed, TimeSpan Limit, int Threads)
{
    public List<Result> Run(TextWriter progress)
    {
        List<Result> results = [];
        foreach (var family in Families)
        {
            var problems = Indexed.Each(Count ?? family.Count, index => family.Problem(Seed, index));
            progress.WriteLine($"{family.Name}: {problems.Length} problems");
            results.AddRange(Run(problems).Select((trial, index) => new Result(family, index, problems[index], trial)));
        }

        return results;
    }

    private Trial[] Run(Problem[] problems)
    {
        SpaceCompiler.Prepare(problems.SelectMany(problem => problem.Parts).Select(part => part.Declaration), Threads);

        // One problem at a time goes to each thread, as their costs differ a thousandfold.
        var trials = new Trial[problems.Length];
        Parallel.ForEach(
            Partitioner.Create(Enumerable.Range(0, problems.Length), EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = Threads },
            index => trials[index] = Trial.Run(problems[index], Limit));
        return trials;
    }
}
