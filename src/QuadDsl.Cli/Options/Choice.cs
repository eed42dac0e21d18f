using System.CommandLine;

namespace QuadDsl.Cli.Options;

/// <summary>A flag that takes one of a few words, in any letter case. The first is the default.</summary>
internal sealed class Choice<T>
{
    private readonly Option<string> option;
    private readonly T[] values;
    private readonly string[] words;

    public Choice(Command command, string flag, string description, T[] values, Converter<T, string> wordFor)
    {
        this.values = values;
        words = Array.ConvertAll(values, wordFor);
        option = command.AddFlag(flag, "WORD", $"{description} Default: {words[0]}.");
    }

    public T Read(ParseResult parsed) => Parse(TextIn(parsed));

    /// <summary>Reads the flag as a list with commas between.</summary>
    public T[] ReadList(ParseResult parsed) => Array.ConvertAll(TextIn(parsed).Split(',', StringSplitOptions.TrimEntries), Parse);

    private string TextIn(ParseResult parsed) => parsed.GetValue(option) ?? words[0];

    private T Parse(string text)
    {
        int index = Array.FindIndex(words, word => word.Equals(text, StringComparison.OrdinalIgnoreCase));
        if (index < 0)
        {
            throw new InvalidProblemException($"{option.Name} must be one of {string.Join(", ", words)}, but is '{text}'.");
        }

        return values[index];
    }
}
