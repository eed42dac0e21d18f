namespace QuadDsl.Cli.Output;

/// <summary>Writes a rule as a header for C99 and C++, with its file's name before every identifier.</summary>
internal static class CHeaderWriter
{
    public static void Write(QuadratureRule rule, string fileName, TextWriter writer)
    {
        string prefix = string.Join('_', CodeText.Words(fileName)).ToLowerInvariant();
        string macro = prefix.ToUpperInvariant();

        CodeText.WriteComment(rule, writer);
        writer.WriteLine();
        writer.WriteLine($"#ifndef QUADDSL_{macro}_H");
        writer.WriteLine($"#define QUADDSL_{macro}_H");
        writer.WriteLine();
        writer.WriteLine($"#define {macro}_COUNT {rule.Count}");
        writer.WriteLine($"#define {macro}_DIMENSION {rule.Variables.Length}");

        var nodes = Enumerable.Range(0, rule.Count).Select(m => "{" + CodeText.Literals(rule.Node(m)) + "}");
        WriteArray(writer, $"{prefix}_nodes[{macro}_COUNT][{macro}_DIMENSION]", nodes);
        WriteArray(writer, $"{prefix}_weights[{macro}_COUNT]", rule.Weights.Select(CodeText.Literal));
        if (rule.IsComplex)
        {
            WriteArray(writer, $"{prefix}_imaginary_weights[{macro}_COUNT]", rule.ImaginaryWeights.Select(CodeText.Literal));
        }

        writer.WriteLine();
        writer.WriteLine("#endif");
    }

    private static void WriteArray(TextWriter writer, string declarator, IEnumerable<string> entries)
    {
        writer.WriteLine();
        writer.WriteLine($"static const double {declarator} = {{");
        foreach (string entry in entries)
        {
            writer.WriteLine($"    {entry},");
        }

        writer.WriteLine("};");
    }
}
