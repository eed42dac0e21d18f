using System.Globalization;
using System.Numerics;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace QuadDsl.Cli.Reports;

/// <summary>Named results, in order, to be written as JSON or for reading.</summary>
internal sealed class Report
{
    private readonly List<(string Key, object? Value)> members = [];
    private readonly List<string> lines = [];

    /// <summary>A number as a person reads it.</summary>
    public static string Show(double value) => double.IsNaN(value) ? "unknown" : double.IsInteger(value) && value < 1e9 ? Text.Of(value, 10) : Text.Of(value, 4);

    /// <summary>Adds a JSON member: a number, a complex number, a Boolean, a string, another report, or a list of these.</summary>
    public Report Add(string key, object? value)
    {
        members.Add((key, value));
        return this;
    }

    public void Heading(string text) => lines.AddRange(lines is [] ? [text] : ["", text]);

    public void Line(string label, params string[] cells) =>
        lines.Add(("  " + label.PadRight(35) + string.Concat(cells.Select(cell => cell.PadRight(11) + " "))).TrimEnd());

    /// <summary>Adds a sentence under the last line, wrapped to a terminal's width.</summary>
    public void Sentence(string text)
    {
        const string Indent = "     ";
        lines.Add(Indent);
        foreach (string word in text.Split(' '))
        {
            lines.AddRange(lines[^1].Length + word.Length > 98 ? [Indent] : []);
            lines[^1] += " " + word;
        }
    }

    public void WriteText(TextWriter writer) => lines.ForEach(writer.WriteLine);

    public void WriteJson(Stream stream)
    {
        using (var writer = new Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            Write(writer, this);
        }

        stream.WriteByte((byte)'\n');
    }

    /// <summary>JSON has no infinity, so that is the string "inf"; what is not known is null.</summary>
    private static void Write(Utf8JsonWriter writer, object? value)
    {
        switch (value)
        {
            case null or double.NaN:
                writer.WriteNullValue();
                break;
            case int or double when Convert.ToDouble(value, CultureInfo.InvariantCulture) is var number && double.IsFinite(number):
                writer.WriteNumberValue(number + 0.0);
                break;
            case double or string:
                writer.WriteStringValue(value as string ?? Text.Of((double)value));
                break;
            case bool truth:
                writer.WriteBooleanValue(truth);
                break;
            case Complex number:
                Write(writer, new Report().Add("re", number.Real).Add("im", number.Imaginary));
                break;
            case Report report:
                writer.WriteStartObject();
                foreach (var member in report.members)
                {
                    writer.WritePropertyName(member.Key);
                    Write(writer, member.Value);
                }

                writer.WriteEndObject();
                break;
            default:
                writer.WriteStartArray();
                foreach (object item in (System.Collections.IEnumerable)value)
                {
                    Write(writer, item);
                }

                writer.WriteEndArray();
                break;
        }
    }
}
