namespace QuadDsl.Campaign;

/// <summary>Prints a campaign's results as Markdown.</summary>
internal static class Report
{
    private const int SlowestShown = 10;

    public static void Write(TextWriter output, List<Result> results)
    {
        output.WriteLine("| Family | Problems | Right | Warned | Refused | Quietly wrong | Needless warnings | Seconds |");
        output.WriteLine("|---|---|---|---|---|---|---|---|");
        foreach (var family in results.GroupBy(result => result.Family.Name, result => result.Trial))
        {
            output.WriteLine(Row(family.Key, [.. family]));
        }

        output.WriteLine(Row("All", [.. results.Select(result => result.Trial)]));

        var notRight = results.Where(result => result.Trial.Grade != Grade.Right).OrderByDescending(result => result.Trial.Grade);
        WriteList(output, "Not right", notRight, trial => $"{Words(trial)}: {trial.Summary}");

        var slowest = results.OrderByDescending(result => result.Trial.Time).Take(SlowestShown);
        WriteList(output, "Slowest", slowest, trial => $"{trial.Time.TotalSeconds:0.0} s");
    }

    /// <summary>The commands that build a problem's rules.</summary>
    public static string Commands(Problem problem) => string.Join("; ", problem.Parts.Select(part => part.Declaration.CommandLine));

    private static string Row(string name, Trial[] trials)
    {
        var counts = Enum.GetValues<Grade>().Select(grade => trials.Count(trial => trial.Grade == grade));
        int needless = trials.Count(trial => trial.WarnsNeedlessly);
        double seconds = trials.Sum(trial => trial.Time.TotalSeconds);
        return $"| {name} | {trials.Length} | {string.Join(" | ", counts)} | {needless} | {seconds:0.0} |";
    }

    private static string Words(Trial trial) => trial.Grade switch
    {
        Grade.Warned => trial.WarnsNeedlessly ? "warned needlessly" : "warned",
        Grade.Refused => "refused",
        _ => "quietly wrong",
    };

    private static void WriteList(TextWriter output, string heading, IEnumerable<Result> results, Func<Trial, string> describe)
    {
        string[] lines = [.. results.Select(result => $"- {result.Name}, {describe(result.Trial)} `{Commands(result.Problem)}`")];
        if (lines.Length > 0)
        {
            output.WriteLine(string.Join('\n', ["", $"{heading}:", "", .. lines]));
        }
    }
}
