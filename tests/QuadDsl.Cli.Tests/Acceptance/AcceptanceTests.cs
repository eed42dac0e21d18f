using System.Numerics;
using System.Text.Json;

namespace QuadDsl.Cli.Tests.Acceptance;

public sealed class AcceptanceTests
{
    /// <summary>The topics of cases.json that are run.</summary>
    private static readonly string[] Topics = ["line", "language", "theory", "minimal"];

    public static TheoryData<string> Names =>
        [.. AcceptanceCase.All.Where(each => Topics.Contains(each.Topic) && each.Seconds is null).Select(each => each.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Holds(string name)
    {
        var expected = AcceptanceCase.All.Single(each => each.Name == name);
        using var session = new Session();
        if (expected.Exit is int code)
        {
            var outcome = session.Run(expected.Args);
            outcome.Failed(code);
            Assert.Matches($"(?i){expected.Says}", outcome.Error);
        }
        else if (expected.Json is { } members)
        {
            CheckJson(members, session.Run(expected.Args).Succeeded().Output);
        }
        else
        {
            for (int seed = 1; seed <= expected.Seeds; seed++)
            {
                CheckRule(expected, session.Run([.. expected.Args, "--seed", $"{seed}"]));
            }
        }
    }

    private static void CheckJson(Dictionary<string, JsonElement> members, string output)
    {
        using var answer = JsonDocument.Parse(output);
        foreach (var (name, expected) in members)
        {
            var actual = answer.RootElement.GetProperty(name);
            if (expected.ValueKind == JsonValueKind.Number)
            {
                Assert.Equal(expected.GetDouble(), actual.GetDouble(), 1e-10 * Math.Abs(expected.GetDouble()));
            }
            else
            {
                Assert.Equal(expected.GetRawText(), actual.GetRawText());
            }
        }
    }

    private static Complex WeightOf(Dictionary<string, double> node) =>
        node.TryGetValue("weight", out double weight) ? weight : new Complex(node["weight_re"], node["weight_im"]);

    private static void CheckRule(AcceptanceCase expected, Outcome outcome)
    {
        string[] header = outcome.Header;
        var nodes = Array.ConvertAll(outcome.Rows, row => header.Zip(row).ToDictionary());
        var weights = Array.ConvertAll(nodes, WeightOf);
        Assert.InRange(nodes.Length, expected.Least, expected.Nodes);
        Assert.All(nodes.SelectMany(node => node.Values), value => Assert.True(double.IsFinite(value)));
        Assert.All(nodes, node => Assert.True(Probe.Evaluate(expected.Inside, node) != 0, "A node is outside the domain."));
        if (expected.Kappa is double kappa)
        {
            Assert.InRange(weights.Sum(Complex.Abs), 0, kappa);
        }
        else
        {
            Assert.All(nodes, node => Assert.True(node["weight"] > 0));
        }

        foreach (var probe in expected.Probes)
        {
            var value = new Complex(probe[1].GetDouble(), probe.Length > 2 ? probe[2].GetDouble() : 0);
            Complex[] terms = [.. nodes.Zip(weights, (node, weight) => weight * Probe.Evaluate(probe[0].GetString()!, node))];
            double error = Complex.Abs(terms.Aggregate(Complex.Add) - value);
            double scale = Math.Max(value.Magnitude, terms.Sum(Complex.Abs));
            Assert.True(error <= expected.Tolerance * scale, $"{probe[0]}: error {error / scale:e1}");
        }
    }
}
