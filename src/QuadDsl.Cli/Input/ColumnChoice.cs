using QuadDsl.Rules;
using QuadDsl.Sampling;

namespace QuadDsl.Cli.Input;

/// <summary>Which columns of a table hold the coordinates, and which the weight.</summary>
/// <param name="Names">Each coordinate's name, as the file or <c>--columns</c> spells it.</param>
/// <param name="Coordinates">Each coordinate's column.</param>
/// <param name="Weights">No column, one, or those of the real and imaginary parts.</param>
internal sealed record ColumnChoice(string[] Names, int[] Coordinates, int[] Weights)
{
    /// <summary>A column's name as a variable: "Temp (°C)" gives Temp_C.</summary>
    public static string Identifier(string name)
    {
        string words = string.Join('_', string.Concat(name.Select(c => char.IsLetterOrDigit(c) || c == '_' ? c : ' ')).Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return words is "" || char.IsDigit(words[0]) ? "x" + words : words;
    }

    /// <summary>What names are compared by.</summary>
    public static string Key(string name) => name is "" ? "" : Identifier(name).ToLowerInvariant();

    public static bool IsWeight(string name) => Key(name) is RuleTable.Weight or "weights" or RuleTable.RealWeight or RuleTable.ImaginaryWeight;

    public static ColumnChoice Of(Table table, TableSettings settings)
    {
        string[] names = NamesOf(table);
        int[] chosen = Array.ConvertAll(settings.Columns ?? [], column => Find(table, column, "--columns"));
        int[] weights = settings.Weight switch
        {
            null => FindWeights(table),
            "none" => [],
            var column => [Find(table, column, "--weight")],
        };

        // People list the weight among the columns too.
        int[] coordinates = settings.Columns is null ? FindCoordinates(table, settings, weights) : [.. chosen.Where(column => !weights.Contains(column))];
        foreach (var (column, given) in chosen.Zip(settings.Columns ?? []))
        {
            names[column] = Key(given) == Key(names[column]) ? given : names[column];
        }

        return new ColumnChoice(Array.ConvertAll(coordinates, column => names[column]), coordinates, weights).Checked(table, settings);
    }

    /// <summary>The same variables in a further file, whose columns may be in another order.</summary>
    public ColumnChoice In(Table table, TableSettings settings, string firstFile)
    {
        var own = Of(table, settings);
        int[] order = Array.ConvertAll(Names, name => Array.IndexOf(own.Names, name) is >= 0 and int exact ? exact : Array.FindIndex(own.Names, each => Key(each) == Key(name)));
        if (own.Names.Length != Names.Length || order.Contains(-1))
        {
            throw new InvalidProblemException($"{table.Name} has the variables {List(own.Names)}, but {firstFile} has {List(Names)}.");
        }

        return (own.Weights is []) == (Weights is [])
            ? own with { Coordinates = Array.ConvertAll(order, index => own.Coordinates[index]) }
            : throw new InvalidProblemException($"Only one of {firstFile} and {table.Name} has weights, so their rows cannot be weighed against each other.");
    }

    private static string[] NamesOf(Table table) =>
        [.. Enumerable.Range(0, table.Width).Select(column => table.Header?[column] is { Length: > 0 } name ? name : $"x{column + 1 - table.Margin}".Replace("-", "_", StringComparison.Ordinal))];

    private static string List(IEnumerable<string> names) => string.Join(", ", names.Take(12).Select(name => Table.Excerpt(name))) + (names.Count() > 12 ? ", …" : "");

    private static int[] Matching(string[] names, Func<string, bool> matches) => [.. Enumerable.Range(0, names.Length).Where(column => matches(names[column]))];

    private static int Find(Table table, string column, string flag)
    {
        string[] names = NamesOf(table);
        return (Matching(names, name => name == column) is [_, ..] exact ? exact : Matching(names, name => Key(name) == Key(column))) switch
        {
            [int only] => only,
            [] when int.TryParse(column, out int number) && number >= 1 && number <= names.Length => number - 1,
            [] => throw new InvalidProblemException($"{flag}: {table.Name} has no column '{column}'. Its columns, from 1, are {List(names)}."),
            _ => throw new InvalidProblemException($"{flag}: {table.Name} has several columns named {column}. Give the number of the one you mean."),
        };
    }

    private static int[] FindWeights(Table table)
    {
        int[] found = Matching(table.Header ?? [], IsWeight);
        return Array.ConvertAll(found, column => Key(table.Header![column])) switch
        {
            [] or [RuleTable.Weight or "weights"] or [RuleTable.RealWeight, RuleTable.ImaginaryWeight] => found,
            [RuleTable.ImaginaryWeight, RuleTable.RealWeight] => [found[1], found[0]],
            var names => throw new InvalidProblemException($"{table.Name}: the columns {List(names)} do not make one weight. Choose with --weight."),
        };
    }

    /// <summary>The declared variables if the header has them all; else every column of numbers but the weight.</summary>
    private static int[] FindCoordinates(Table table, TableSettings settings, int[] weights)
    {
        string[] names = NamesOf(table);
        bool named = table.Header is not null && settings.Variables.Count > 0 && settings.Variables.All(variable => names.Any(name => Key(name) == Key(variable)));
        int[] all = [.. Enumerable.Range(table.Margin, table.Width - table.Margin).Except(weights)];
        int[] coordinates = named ? [.. settings.Variables.Select(variable => Find(table, variable, "Samples"))] : Array.FindAll(all, column => !table.IsText(column));
        if (table is { Margin: > 0, Header: not null })
        {
            table.Notes.Add("column 1 has no name, and is skipped as row labels.");
        }

        if (all.Except(coordinates).Any())
        {
            table.Notes.Add($"columns that are not read: {List(all.Except(coordinates).Select(column => names[column]))}.");
        }

        return coordinates;
    }

    private ColumnChoice Checked(Table table, TableSettings settings)
    {
        string? fault = this switch
        {
            { Coordinates: [] } => "there is no column of coordinates.",
            { Coordinates.Length: > Limits.Variables } => $"{Coordinates.Length} columns pass the limit of {Limits.Variables} variables. Each point must be a row.",
            { Weights: [_, _] } when !settings.IsSigned => "the weights are complex, which only 'quaddsl prune --kind signed' takes.",
            _ when Names.GroupBy(name => name).FirstOrDefault(group => group.Count() > 1) is { } twice => $"the column {Table.Excerpt(twice.Key)} occurs twice.",
            _ when settings.Variables.Count > 0 && settings.Variables.Count != Names.Length =>
                $"the columns {List(Names)} do not match the variables {List(settings.Variables)}. Choose with --columns and --weight.",
            _ => null,
        };
        if (Weights is [] && settings is { Weight: null, Columns: null, Variables: [] }
            && Array.Find(Names, name => Key(name) is "w" or "wt" or "wgt" || Key(name).Contains("weight", StringComparison.Ordinal)) is { } likely)
        {
            table.Notes.Add($"the column {Table.Excerpt(likely)} is read as a variable. If it holds the weights, give --weight.");
        }

        return fault is null ? this : throw new InvalidProblemException($"{table.Name}: {fault}");
    }
}
