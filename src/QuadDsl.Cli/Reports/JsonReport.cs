using System.Collections;
using System.Numerics;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace QuadDsl.Cli.Reports;

/// <summary>Named results, in order, as a JSON object.</summary>
internal sealed class JsonReport
{
    private readonly List<(string Key, object? Value)> members = [];

    /// <summary>Adds a number, a complex number, a Boolean, a string, another report, or a list of these.</summary>
    public JsonReport Add(string key, object? value)
    {
        members.Add((key, value));
        return this;
    }

    public void Write(Stream stream)
    {
        var options = new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var writer = new Utf8JsonWriter(stream, options))
        {
            WriteObject(writer);
        }

        stream.WriteByte((byte)'\n');
    }

    private static void WriteValue(Utf8JsonWriter writer, object? value)
    {
        switch (value)
        {
            case null:
                writer.WriteNullValue();
                break;
            case int whole:
                writer.WriteNumberValue(whole);
                break;
            case double number:
                WriteNumber(writer, number);
                break;
            case string text:
                writer.WriteStringValue(text);
                break;
            case bool truth:
                writer.WriteBooleanValue(truth);
                break;
            case Complex number:
                var parts = new JsonReport().Add("re", number.Real).Add("im", number.Imaginary);
                parts.WriteObject(writer);
                break;
            case JsonReport report:
                report.WriteObject(writer);
                break;
            default:
                WriteArray(writer, (IEnumerable)value);
                break;
        }
    }

    /// <summary>JSON has no infinity, so that is the string "inf"; what is not known is null.</summary>
    private static void WriteNumber(Utf8JsonWriter writer, double number)
    {
        if (double.IsNaN(number))
        {
            writer.WriteNullValue();
        }
        else if (double.IsInfinity(number))
        {
            writer.WriteStringValue(Text.Of(number));
        }
        else
        {
            // Adding zero turns -0 into 0.
            writer.WriteNumberValue(number + 0.0);
        }
    }

    private static void WriteArray(Utf8JsonWriter writer, IEnumerable items)
    {
        writer.WriteStartArray();
        foreach (object item in items)
        {
            WriteValue(writer, item);
        }

        writer.WriteEndArray();
    }

    private void WriteObject(Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        foreach (var (key, value) in members)
        {
            writer.WritePropertyName(key);
            WriteValue(writer, value);
        }

        writer.WriteEndObject();
    }
}
