using QuadDsl.Rules;

namespace QuadDsl.Cli.Output;

/// <summary>Writes a rule in the format that its file's extension names; as CSV if there is no file.</summary>
internal sealed class RuleOutput(Destination destination)
{
    public const string Formats = "The extension picks the format: .csv, .tsv, .json, .npy, .cs or .h.";

    // Chosen at once, so that a wrong extension is refused before the work is done.
    private readonly Action<QuadratureRule> write = Path.GetExtension(destination.Path ?? "").ToLowerInvariant() switch
    {
        "" or ".csv" or ".txt" => rule => destination.WriteText(writer => RuleCsv.Write(rule, writer)),
        ".tsv" => rule => destination.WriteText(writer => RuleCsv.Write(rule, writer, '\t')),
        ".json" => rule => destination.Write(stream => RuleJsonWriter.Write(rule, stream)),
        ".npy" => rule => destination.Write(stream => NpyWriter.Write(rule, stream)),
        ".cs" => rule => destination.WriteText(writer => CSharpWriter.Write(rule, Path.GetFileNameWithoutExtension(destination.Path!), writer)),
        ".h" or ".hpp" => rule => destination.WriteText(writer => CHeaderWriter.Write(rule, Path.GetFileNameWithoutExtension(destination.Path!), writer)),
        var other => throw new InvalidProblemException($"--out: there is no format for {other}. {Formats}"),
    };

    public void Write(QuadratureRule rule) => write(rule);
}
