using System.CommandLine;
using QuadDsl.Cli.Input;

namespace QuadDsl.Cli.Options;

/// <summary>The flags that say how to read a file of points.</summary>
internal sealed class TableOptions
{
    private readonly Option<string> columns, weight, separator, mark, encoding;
    private readonly NumberOption headerLine;

    public TableOptions(Command command)
    {
        Option<string> Add(string flag, string placeholder, string description)
        {
            var option = new Option<string>(flag) { Description = description, HelpName = placeholder };
            command.Add(option);
            return option;
        }

        columns = Add("--columns", "A,B", "In a file of points: the coordinates, by name or by number from 1. Default: all but the weight.");
        weight = Add("--weight", "COLUMN", "The column of weights, or none. Default: the one named weight, else 1/M each.");
        separator = Add("--separator", "CHAR", "Between cells: a character, tab or space. Default: detected.");
        mark = Add("--decimal", "point|comma", "The decimal mark. Default: detected.");
        headerLine = new(command, "--header-line", "LINE", "The line that names the columns; 0 for none. Default: detected.");
        encoding = Add("--encoding", "NAME", "The code page of a file with no byte-order mark. Default: UTF-8, else Windows-1252.");
    }

    public TableSettings Read(ParseResult parsed) => new()
    {
        Columns = parsed.GetValue(columns)?.Split(',', StringSplitOptions.TrimEntries),
        Weight = parsed.GetValue(weight),
        Separator = parsed.GetValue(separator) switch
        {
            null => null,
            "tab" or "\\t" or "\t" => '\t',
            "space" => ' ',
            [>= ' ' and <= '~' and not ('"' or '#' or '.' or '+' or '-') and var one] when !char.IsLetterOrDigit(one) => one,
            var text => throw new InvalidProblemException($"--separator must be tab, space or one punctuation mark such as ; but is '{text}'."),
        },
        DecimalMark = parsed.GetValue(mark) switch
        {
            null => null,
            "point" or "." => '.',
            "comma" or "," => ',',
            var text => throw new InvalidProblemException($"--decimal must be point or comma, but is '{text}'."),
        },
        HeaderLine = (int?)headerLine.Whole(parsed, 0, 100_000),
        Encoding = parsed.GetValue(encoding),
    };
}
