namespace QuadDsl.Cli.Output;

/// <summary>Writes a rule as a header for C99 and C++, with its file's name before every identifier.</summary>
internal static class CHeaderWriter
{
    public static void Write(QuadratureRule rule, string fileName, TextWriter writer)
    {
        string prefix = string.Join('_', CodeText.Words(fileName)).ToLowerInvariant(), macro = prefix.ToUpperInvariant();
        void WriteArray(string name, string inner, Func<int, string> entry)
        {
            writer.WriteLine($"\nstatic const double {prefix}_{name}[{macro}_COUNT]{inner} = {{");
            for (int m = 0; m < rule.Count; m++)
            {
                writer.WriteLine($"    {entry(m)},");
            }

            writer.WriteLine("};");
        }

        CodeText.WriteComment(rule, writer);
        writer.WriteLine($"\n#ifndef QUADDSL_{macro}_H\n#define QUADDSL_{macro}_H\n");
        writer.WriteLine($"#define {macro}_COUNT {rule.Count}\n#define {macro}_DIMENSION {rule.Variables.Length}");
        WriteArray("nodes", $"[{macro}_DIMENSION]", m => $"{{{CodeText.Literals(rule.Node(m))}}}");
        WriteArray("weights", "", m => CodeText.Literal(rule.Weights[m]));
        if (rule.IsComplex)
        {
            WriteArray("imaginary_weights", "", m => CodeText.Literal(rule.ImaginaryWeights[m]));
        }

        writer.WriteLine("\n#endif");
    }
}
