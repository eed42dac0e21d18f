using System.Text.Json;
using QuadDsl.Sampling;

namespace QuadDsl.Rules;

/// <summary>Reads what <see cref="RuleJsonWriter"/> writes. Members that it does not know are ignored.</summary>
internal static class RuleJsonReader
{
    public static QuadratureRule Read(string text)
    {
        try
        {
            using var document = JsonDocument.Parse(text);
            return Read(new Member(document.RootElement, "$"));
        }
        catch (JsonException error)
        {
            throw new InvalidProblemException($"Line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}: this is not valid JSON, or it is cut short.", error);
        }
    }

    private static QuadratureRule Read(Member root)
    {
        if (!root.Has("format") || root["format"].Text != RuleJsonWriter.Format)
        {
            throw new InvalidProblemException($"This JSON is not a saved rule: it has no \"format\": \"{RuleJsonWriter.Format}\".");
        }

        if (root["version"].Whole(1, long.MaxValue) is > RuleJsonWriter.Version and long version)
        {
            throw new InvalidProblemException($"The rule is in version {version} of the format, and this QuadDsl reads up to version {RuleJsonWriter.Version}. Upgrade QuadDsl.");
        }

        string[] variables = [.. root["variables"].Items().Select(name => name.Text)];
        double[] weights = [.. root["weights"].Numbers()];
        double[] nodes = [.. root["nodes"].Items(weights.Length).SelectMany(node => node.Numbers(variables.Length))];
        double[]? imaginary = root.Has("imaginaryWeights") ? [.. root["imaginaryWeights"].Numbers(weights.Length)] : null;
        var source = new RuleSource(
            [.. root["declaration"].Items().Select(item => KeyValuePair.Create(item["attribute"].Text, item["text"].Text))],
            [.. root["parameters"].Figures()]);
        return new(variables, nodes, weights, imaginary, ReadEvidence(root["evidence"]), source);
    }

    private static RuleEvidence ReadEvidence(Member evidence) => new()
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
    };

    /// <summary>A JSON value that knows its path, so that an error can name it.</summary>
    private readonly struct Member(JsonElement value, string path)
    {
        public string Text => As(JsonValueKind.String, "a string").GetString()!;

        public double Figure => value.ValueKind switch
        {
            JsonValueKind.Null => double.NaN,
            JsonValueKind.String when value.ValueEquals("Infinity") => double.PositiveInfinity,
            JsonValueKind.String when value.ValueEquals("-Infinity") => double.NegativeInfinity,
            _ => Number,
        };

        private double Number => As(JsonValueKind.Number, "a number").TryGetDouble(out double number) && double.IsFinite(number)
            ? number
            : throw Fault("must be a finite number");

        public Member this[string name] => As(JsonValueKind.Object, "an object").TryGetProperty(name, out var member)
            ? new(member, $"{path}.{name}")
            : throw Fault($"has no \"{name}\"");

        public bool Has(string name) => value.ValueKind == JsonValueKind.Object && value.TryGetProperty(name, out _);

        public long Whole(long least, long most) =>
            As(JsonValueKind.Number, "a number").TryGetDecimal(out decimal whole) && decimal.IsInteger(whole) && whole >= least && whole <= most
                ? (long)whole
                : throw Fault(FormattableString.Invariant($"must be a whole number from {least} to {most}"));

        public T OneOf<T>()
            where T : struct, Enum
        {
            string[] names = Array.ConvertAll(Enum.GetValues<T>(), RuleJsonWriter.Name);
            return names.Contains(Text) ? Enum.Parse<T>(Text, ignoreCase: true) : throw Fault($"must be one of {string.Join(", ", names)}");
        }

        public IEnumerable<Member> Items(int? count = null)
        {
            string parent = path;
            return As(JsonValueKind.Array, "an array").GetArrayLength() is int length && length != (count ?? length)
                ? throw Fault($"has {length} entries, but must have {count}")
                : value.EnumerateArray().Select((item, index) => new Member(item, $"{parent}[{index}]"));
        }

        public IEnumerable<double> Numbers(int? count = null) => Items(count).Select(item => item.Number);

        public IEnumerable<KeyValuePair<string, double>> Figures()
        {
            var parent = this;
            return As(JsonValueKind.Object, "an object").EnumerateObject().Select(member => KeyValuePair.Create(member.Name, parent[member.Name].Figure));
        }

        private JsonElement As(JsonValueKind kind, string words) => value.ValueKind == kind ? value : throw Fault($"must be {words}");

        private InvalidProblemException Fault(string cause) => new($"{path} {cause}.");
    }
}
