using System.CommandLine;

namespace QuadDsl.Cli.Options;

/// <summary>A flag that takes one of a few words, in any letter case. The first is the default.</summary>
internal sealed class Choice<T>
{
    private readonly Option<string> option;
    private readonly T[] values;
    private readonly string[] words;

    public Choice(Command command, string flag, string description, T[] values, Func<T, string> word)
    {
        this.values = values;
        words = Array.ConvertAll(values, value => word(value));
        command.Add(option = new(flag) { Description = $"{description} Default: {words[0]}.", HelpName = "WORD" });
    }

    public T Read(ParseResult parsed) => Parse(parsed.GetValue(option) ?? words[0]);

    /// <summary>Reads the flag as a list with commas between.</summary>
    public T[] ReadList(ParseResult parsed) => Array.ConvertAll((parsed.GetValue(option) ?? words[0]).Split(',', StringSplitOptions.TrimEntries), Parse);

    private T Parse(string text) => Array.FindIndex(words, word => word.Equals(text, StringComparison.OrdinalIgnoreCase)) is >= 0 and int index
        ? values[index]
        : throw new InvalidProblemException($"{option.Name} must be one of {string.Join(", ", words)}, but is '{text}'.");
}
