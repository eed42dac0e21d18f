using System.CommandLine;
using QuadDsl.Campaign;

const double MostRefused = 0.02;

string names = string.Join(", ", Family.All.Select(each => each.Name));
var family = new Option<string[]>("--family") { Description = $"Only the families whose names start so. May be repeated. {names}." };
var count = new Option<int?>("--count") { Description = "The number of problems from each family. Default: the family's own." };
var seed = new Option<int>("--seed") { Description = "Chooses the problems.", DefaultValueFactory = _ => 1 };
var seconds = new Option<int>("--seconds") { Description = "The time limit for each problem.", DefaultValueFactory = _ => 20 };
var threads = new Option<int>("--threads") { Description = "How many problems run at once.", DefaultValueFactory = _ => 2 };
var command = new RootCommand(
    "Builds rules for random problems, and counts those that are right, warned, refused and quietly wrong. "
    + $"The exit code is 1 if any is quietly wrong, or if {100 * MostRefused} % or more are refused.")
{
    family, count, seed, seconds, threads,
};
command.SetAction(Run);
return command.Parse(args).Invoke();

int Run(ParseResult parsed)
{
    string[] prefixes = parsed.GetValue(family) is { Length: > 0 } given ? given : [""];
    if (Array.Find(prefixes, prefix => !Family.All.Any(each => Matches(each, prefix))) is { } unknown)
    {
        return Refuse($"No family's name starts with '{unknown}'. Choose from {names}.");
    }

    if (parsed.GetValue(count) < 1 || parsed.GetValue(seconds) < 1 || parsed.GetValue(threads) < 1)
    {
        return Refuse("--count, --seconds and --threads must be at least 1.");
    }

    var plan = new CampaignPlan(
        Array.FindAll(Family.All, each => prefixes.Any(prefix => Matches(each, prefix))),
        parsed.GetValue(count),
        parsed.GetValue(seed),
        TimeSpan.FromSeconds(parsed.GetValue(seconds)),
        parsed.GetValue(threads));
    var results = plan.Run(progress: Console.Error);
    Report.Write(Console.Out, results);

    int Counted(Grade grade) => results.Count(result => result.Trial.Grade == grade);
    return Counted(Grade.QuietlyWrong) == 0 && Counted(Grade.Refused) < MostRefused * results.Count ? 0 : 1;
}

static bool Matches(Family family, string prefix) => family.Name.StartsWith(prefix, StringComparison.Ordinal);

static int Refuse(string message)
{
    Console.Error.WriteLine(message);
    return 2;
}
