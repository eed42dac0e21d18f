using System.Text.Json;

namespace QuadDsl.Rules;

/// <summary>Reads what <see cref="RuleJsonWriter"/> writes. Members that it does not know are ignored.</summary>
internal static class RuleJsonReader
{
    public static QuadratureRule Read(string text)
    {
        try
        {
            using var document = JsonDocument.Parse(text);
            return Read(new JsonMember(document.RootElement, "$"));
        }
        catch (JsonException error)
        {
            string place = $"Line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}";
            throw new InvalidProblemException($"{place}: this is not valid JSON, or it is cut short.", error);
        }
    }

    private static QuadratureRule Read(JsonMember root)
    {
        RequireKnownFormat(root);
        string[] variables = [.. root["variables"].Items().Select(name => name.Text)];
        double[] weights = [.. root["weights"].Numbers()];
        double[] nodes = [.. root["nodes"].Items(weights.Length).SelectMany(node => node.Numbers(variables.Length))];
        double[]? imaginary = root.Has("imaginaryWeights") ? [.. root["imaginaryWeights"].Numbers(weights.Length)] : null;
        var source = ReadSource(root);
        var evidence = ReadEvidence(root["evidence"]);
        return new QuadratureRule(variables, nodes, weights, imaginary, evidence, source);
    }

    private static void RequireKnownFormat(JsonMember root)
    {
        if (!root.Has("format") || root["format"].Text != RuleJsonWriter.Format)
        {
            throw new InvalidProblemException($"This JSON is not a saved rule: it has no \"format\": \"{RuleJsonWriter.Format}\".");
        }

        long version = root["version"].Whole(1, long.MaxValue);
        if (version > RuleJsonWriter.Version)
        {
            throw new InvalidProblemException(
                $"The rule is in version {version} of the format, and this QuadDsl reads up to version {RuleJsonWriter.Version}. "
                + "Upgrade QuadDsl.");
        }
    }

    private static RuleSource ReadSource(JsonMember root) => new(
        Attributes: [.. root["declaration"].Items().Select(item => KeyValuePair.Create(item["attribute"].Text, item["text"].Text))],
        Parameters: [.. root["parameters"].Figures()]);

    private static RuleEvidence ReadEvidence(JsonMember evidence) => new()
    {
        Kind = evidence["kind"].OneOf<RuleKind>(),
        Route = evidence["route"].OneOf<RuleRoute>(),
        Dimension = (int)evidence["dimension"].Whole(0, int.MaxValue),
        Residual = evidence["residual"].Figure,
        MomentError = evidence["momentError"].Figure,
        ConditionNumber = evidence["conditionNumber"].Figure,
        Seed = evidence["seed"].Whole(long.MinValue, long.MaxValue),
        Samples = evidence["samples"].Whole(0, long.MaxValue),
        Warnings = [.. evidence["warnings"].Items().Select(warning => warning.Text)],

        // Version 1 does not require these.
        MomentErrorKind = evidence.Has("momentErrorKind") ? evidence["momentErrorKind"].OneOf<MomentErrorKind>() : MomentErrorKind.Unknown,
        LogMass = evidence.Has("logMass") ? evidence["logMass"].Figure : double.NaN,
    };
}
