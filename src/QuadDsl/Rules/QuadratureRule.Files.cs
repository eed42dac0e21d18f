using System.Text;
using QuadDsl.Rules;

namespace QuadDsl;

/// <content>Saving and loading.</content>
public sealed partial class QuadratureRule
{
    /// <summary>Reads a rule that <see cref="Save"/> or the <c>quaddsl</c> tool wrote.</summary>
    /// <param name="path">A <c>.json</c> or <c>.csv</c> file.</param>
    /// <exception cref="InvalidProblemException">The file is not a rule, or is in a newer version of the format.</exception>
    public static QuadratureRule Load(string path)
    {
        bool isJson = IsJson(path);
        string text = File.ReadAllText(path);
        try
        {
            return isJson ? FromJson(text) : FromCsv(text);
        }
        catch (InvalidProblemException error)
        {
            throw new InvalidProblemException($"{path}: {error.Message}", error);
        }
    }

    /// <summary>Reads the text of <see cref="ToJson"/>. The evidence is as recorded, not measured again.</summary>
    /// <exception cref="InvalidProblemException">The text is not a rule, or is in a newer version of the format.</exception>
    public static QuadratureRule FromJson(string json) => RuleJsonReader.Read(json);

    /// <summary>
    /// Reads the text of <see cref="ToCsv"/>. The rule has no declaration, and its route is <see cref="RuleRoute.Unknown"/>.
    /// </summary>
    /// <exception cref="InvalidProblemException">The text is not a rule.</exception>
    public static QuadratureRule FromCsv(string csv) => RuleCsv.Read(new StringReader(csv));

    /// <summary>Writes the rule, exact to the bit. If writing fails, an existing file is left as it was.</summary>
    /// <param name="path">A <c>.json</c> file, which keeps the declaration and the evidence too, or a <c>.csv</c> file.</param>
    public void Save(string path)
    {
        string text = IsJson(path) ? ToJson() : ToCsv();
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        AtomicFile.Write(path, stream => stream.Write(bytes));
    }

    /// <summary>The nodes, weights, declaration and evidence, as versioned JSON.</summary>
    public string ToJson()
    {
        using var stream = new MemoryStream();
        RuleJsonWriter.Write(this, stream);
        return Encoding.UTF8.GetString(stream.GetBuffer(), 0, (int)stream.Length);
    }

    /// <summary>A column for each variable, then <c>weight</c> (<c>weight_re</c> and <c>weight_im</c> if complex).</summary>
    public string ToCsv()
    {
        using var writer = new StringWriter();
        RuleCsv.Write(this, writer);
        return writer.ToString();
    }

    private static bool IsJson(string path) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".JSON" => true,
        ".CSV" => false,
        _ => throw new InvalidProblemException($"{path}: the name of a rule's file must end in .json or .csv."),
    };
}
