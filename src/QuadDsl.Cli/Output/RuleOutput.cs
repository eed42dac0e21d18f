using QuadDsl.Rules;

namespace QuadDsl.Cli.Output;

/// <summary>Writes a rule in the format that its file's extension names; as CSV if there is no file.</summary>
internal sealed class RuleOutput
{
    public const string Formats = "The extension picks the format: .csv, .tsv, .json, .npy, .cs or .h.";

    private readonly Action<QuadratureRule> write;

    /// <summary>Chooses the format at once, so that a wrong extension is refused before the work is done.</summary>
    public RuleOutput(Destination destination)
    {
        string name = Path.GetFileNameWithoutExtension(destination.FilePath) ?? "";
        write = destination.Extension switch
        {
            "" or ".csv" or ".txt" => rule => destination.WriteText(writer => RuleCsv.Write(rule, writer)),
            ".tsv" => rule => destination.WriteText(writer => RuleCsv.Write(rule, writer, '\t')),
            ".json" => rule => destination.Write(stream => RuleJsonWriter.Write(rule, stream)),
            ".npy" => rule => destination.Write(stream => NpyWriter.Write(rule, stream)),
            ".cs" => rule => destination.WriteText(writer => CSharpWriter.Write(rule, name, writer)),
            ".h" or ".hpp" => rule => destination.WriteText(writer => CHeaderWriter.Write(rule, name, writer)),
            _ => throw new InvalidProblemException($"--out: there is no format for {destination.Extension}. {Formats}"),
        };
    }

    public void Write(QuadratureRule rule) => write(rule);
}
