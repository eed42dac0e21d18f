using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace QuadDsl.Rules;

/// <summary>Writes a rule with its declaration and evidence, in the format that docs/files.md defines.</summary>
internal static class RuleJsonWriter
{
    public const string Format = "quaddsl-rule";
    public const int Version = 1;

    /// <summary>The writer holds all that it was not told to flush, so a long array is flushed at this size.</summary>
    private const int MostPendingBytes = 1 << 16;

    private static readonly JsonWriterOptions Options = new()
    {
        Indented = true,
        NewLine = "\n",

        // The default encoder would write the + and < of every formula as \u escapes.
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static void Write(QuadratureRule rule, Stream stream)
    {
        using (var json = new Utf8JsonWriter(stream, Options))
        {
            json.WriteStartObject();
            json.WriteString("format", Format);
            json.WriteNumber("version", Version);
            WriteSource(json, rule.Source);
            WriteEvidence(json, rule.Evidence);
            WriteArray(json, "variables", rule.Variables, json.WriteStringValue);
            WriteArray(json, "nodes", Enumerable.Range(0, rule.Count), index => WriteNode(json, rule.Node(index)));
            WriteArray(json, "weights", rule.Weights, weight => WriteExact(json, weight));
            if (rule.IsComplex)
            {
                WriteArray(json, "imaginaryWeights", rule.ImaginaryWeights, weight => WriteExact(json, weight));
            }

            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
    }

    /// <summary>How the format spells a member of an enumeration.</summary>
    public static string Name<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    private static void WriteSource(Utf8JsonWriter json, RuleSource source)
    {
        WriteArray(json, "declaration", source.Attributes, attribute =>
        {
            json.WriteStartObject();
            json.WriteString("attribute", attribute.Key);
            json.WriteString("text", attribute.Value);
            json.WriteEndObject();
        });
        json.WriteStartObject("parameters");
        foreach (var (name, value) in source.Parameters)
        {
            WriteFigure(json, name, value);
        }

        json.WriteEndObject();
    }

    private static void WriteEvidence(Utf8JsonWriter json, RuleEvidence evidence)
    {
        json.WriteStartObject("evidence");
        json.WriteString("kind", Name(evidence.Kind));
        json.WriteString("route", Name(evidence.Route));
        json.WriteNumber("dimension", evidence.Dimension);
        WriteFigure(json, "residual", evidence.Residual);
        WriteFigure(json, "momentError", evidence.MomentError);
        json.WriteString("momentErrorKind", Name(evidence.MomentErrorKind));
        WriteFigure(json, "logMass", evidence.LogMass);
        WriteFigure(json, "conditionNumber", evidence.ConditionNumber);
        json.WriteNumber("seed", evidence.Seed);
        json.WriteNumber("samples", evidence.Samples);
        WriteArray(json, "warnings", evidence.Warnings, json.WriteStringValue);
        json.WriteEndObject();
    }

    private static void WriteNode(Utf8JsonWriter json, ReadOnlySpan<double> node)
    {
        json.WriteStartArray();
        foreach (double coordinate in node)
        {
            WriteExact(json, coordinate);
        }

        json.WriteEndArray();
    }

    private static void WriteArray<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            write(item);
            if (json.BytesPending > MostPendingBytes)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    }

    /// <summary>JSON has no NaN or infinity: null stands for the one, a string for the other.</summary>
    private static void WriteFigure(Utf8JsonWriter json, string name, double value)
    {
        json.WritePropertyName(name);
        if (double.IsFinite(value))
        {
            WriteExact(json, value);
        }
        else if (double.IsNaN(value))
        {
            json.WriteNullValue();
        }
        else
        {
            json.WriteStringValue(value.ToString(CultureInfo.InvariantCulture));
        }
    }

    /// <summary>Many readers take "-0" for an integer and lose its sign; a decimal keeps its point.</summary>
    private static void WriteExact(Utf8JsonWriter json, double value)
    {
        if (value == 0 && double.IsNegative(value))
        {
            using var negativeZero = JsonDocument.Parse("-0.0");
            negativeZero.RootElement.WriteTo(json);
        }
        else
        {
            json.WriteNumberValue(value);
        }
    }
}
