using QuadDsl.Cli.Hosting;

namespace QuadDsl.Cli.Input;

/// <summary>Reads the nodes that a nested rule must keep: a saved rule, or any file of points.</summary>
internal static class KeptRule
{
    public static QuadratureRule Read(string path, IReadOnlyList<string> variables, Terminal terminal)
    {
        if (path.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
        {
            // This makes a missing file bad input, as for every other.
            InputFile.RequireReadable(path, terminal);
            return QuadratureRule.Load(path);
        }

        // Only the nodes matter, so their old weights may be anything, or absent.
        var settings = new TableSettings { Variables = variables, Mentioned = variables, IsSigned = true };
        var points = PointReader.ReadAll(path, settings, terminal);
        double[] weights = [.. Enumerable.Repeat(1.0, points.Count)];
        var evidence = new RuleEvidence { Route = RuleRoute.Unknown };
        return new QuadratureRule(variables, points.Coordinates.ToArray(), weights, imaginaryWeights: null, evidence, RuleSource.None);
    }
}
