using QuadDsl.Cli.Hosting;

namespace QuadDsl.Cli.Input;

/// <summary>Reads the nodes that a nested rule must keep: a saved rule, or any file of points.</summary>
internal static class KeptRule
{
    public static QuadratureRule Read(string path, IReadOnlyList<string> variables, Terminal terminal)
    {
        if (path.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
        {
            // Opening it first makes a missing file bad input, as for every other.
            InputFile.Open(path, terminal).Dispose();
            return QuadratureRule.Load(path);
        }

        // Only the nodes matter, so their old weights may be anything, or absent.
        var points = PointReader.ReadAll(path, new() { Variables = variables, Mentioned = variables, IsSigned = true }, terminal);
        return new(variables, points.Coordinates.ToArray(), [.. Enumerable.Repeat(1.0, points.Count)], null, new() { Route = RuleRoute.Unknown }, RuleSource.None);
    }
}
