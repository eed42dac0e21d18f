using System.CommandLine;
using QuadDsl.Cli.Input;

namespace QuadDsl.Cli.Options;

/// <summary>The flags that say how to read a file of points.</summary>
internal sealed class TableOptions
{
    /// <summary>The lines above the header are held in memory, so their number has a limit.</summary>
    private const int LastHeaderLine = 100_000;

    private readonly Option<string> columns;
    private readonly Option<string> weight;
    private readonly Option<string> separator;
    private readonly Option<string> decimalMark;
    private readonly NumberOption headerLine;
    private readonly Option<string> encoding;

    public TableOptions(Command command)
    {
        columns = command.AddFlag(
            "--columns", "A,B", "In a file of points: the coordinates, by name or by number from 1. Default: all but the weight.");
        weight = command.AddFlag("--weight", "COLUMN", "The column of weights, or none. Default: the one named weight, else 1/M each.");
        separator = command.AddFlag("--separator", "CHAR", "Between cells: a character, tab or space. Default: detected.");
        decimalMark = command.AddFlag("--decimal", "point|comma", "The decimal mark. Default: detected.");
        headerLine = new NumberOption(command, "--header-line", "LINE", "The line that names the columns; 0 for none. Default: detected.");
        encoding = command.AddFlag(
            "--encoding", "NAME", "The code page of a file with no byte-order mark. Default: UTF-8, else Windows-1252.");
    }

    public TableSettings Read(ParseResult parsed) => new()
    {
        Columns = parsed.GetValue(columns)?.Split(',', StringSplitOptions.TrimEntries),
        Weight = parsed.GetValue(weight),
        Separator = ParseSeparator(parsed.GetValue(separator)),
        DecimalMark = ParseDecimalMark(parsed.GetValue(decimalMark)),
        HeaderLine = headerLine.ReadInt(parsed, 0, LastHeaderLine),
        Encoding = parsed.GetValue(encoding),
    };

    private static char? ParseSeparator(string? text) => text switch
    {
        null => null,
        "tab" or "\\t" or "\t" => '\t',
        "space" => ' ',
        [var only] when CanSeparate(only) => only,
        _ => throw new InvalidProblemException($"--separator must be tab, space or one punctuation mark such as ; but is '{text}'."),
    };

    /// <summary>Printable ASCII that cannot be part of a name or a number, and starts no quoted cell and no comment.</summary>
    private static bool CanSeparate(char c) =>
        c is >= ' ' and <= '~' && !char.IsLetterOrDigit(c) && c is not ('"' or '#' or '.' or '+' or '-');

    private static char? ParseDecimalMark(string? text) => text switch
    {
        null => null,
        "point" or "." => '.',
        "comma" or "," => ',',
        _ => throw new InvalidProblemException($"--decimal must be point or comma, but is '{text}'."),
    };
}
