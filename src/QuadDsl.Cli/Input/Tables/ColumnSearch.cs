using QuadDsl.Rules;

namespace QuadDsl.Cli.Input;

/// <summary>Chooses a table's coordinates and weight, from the user's flags, the declared variables and the header.</summary>
internal sealed class ColumnSearch
{
    private readonly Table table;
    private readonly TableSettings settings;

    /// <summary>A name for every column.</summary>
    private readonly string[] names;

    private ColumnSearch(Table table, TableSettings settings)
    {
        this.table = table;
        this.settings = settings;
        names = [.. Enumerable.Range(0, table.Width).Select(NameOf)];
    }

    /// <summary>Adds what it leaves out or assumes to the table's notes.</summary>
    public static ColumnChoice Choose(Table table, TableSettings settings) => new ColumnSearch(table, settings).Choose();

    private ColumnChoice Choose()
    {
        int[] listed = Array.ConvertAll(settings.Columns ?? [], column => Find(column, "--columns"));
        int[] weights = settings.Weight switch
        {
            null => DetectWeights(),
            "none" => [],
            _ => [Find(settings.Weight, "--weight")],
        };

        // People list the weight among the columns too.
        int[] coordinates = settings.Columns is null
            ? DetectCoordinates(weights)
            : Array.FindAll(listed, column => !weights.Contains(column));

        string[] spellings = SpeltAsListed(listed);
        var choice = new ColumnChoice(Array.ConvertAll(coordinates, column => spellings[column]), coordinates, weights);
        NoteLikelyWeight(choice);
        if (FaultOf(choice) is { } fault)
        {
            throw new InvalidProblemException($"{table.Name}: {fault}");
        }

        return choice;
    }

    /// <summary>The header's name; else x1, x2, … after the margin, and …, x_1, x0 within it.</summary>
    private string NameOf(int column)
    {
        string? given = table.Header?[column];
        int number = column + 1 - table.Margin;
        return string.IsNullOrEmpty(given) ? $"x{number}".Replace('-', '_') : given;
    }

    /// <summary>The names of all columns, with the user's own spelling for those that <c>--columns</c> gives by name.</summary>
    private string[] SpeltAsListed(int[] listed)
    {
        string[] spellings = [.. names];
        for (int i = 0; i < listed.Length; i++)
        {
            string given = settings.Columns![i];
            if (ColumnNames.Match(given, names[listed[i]]))
            {
                spellings[listed[i]] = given;
            }
        }

        return spellings;
    }

    private int[] ColumnsWhere(Func<string, bool> matches) =>
        [.. Enumerable.Range(0, names.Length).Where(column => matches(names[column]))];

    /// <summary>The column that a user means: by its exact name, else by a name that matches, else by its number.</summary>
    private int Find(string wanted, string flag)
    {
        int[] found = ColumnsWhere(name => name == wanted);
        if (found.Length == 0)
        {
            found = ColumnsWhere(name => ColumnNames.Match(name, wanted));
        }

        if (found.Length > 1)
        {
            throw new InvalidProblemException(
                $"{flag}: {table.Name} has several columns named {wanted}. Give the number of the one you mean.");
        }

        if (found.Length == 1)
        {
            return found[0];
        }

        if (int.TryParse(wanted, out int number) && number >= 1 && number <= names.Length)
        {
            return number - 1;
        }

        throw new InvalidProblemException(
            $"{flag}: {table.Name} has no column '{wanted}'. Its columns, from 1, are {Excerpt.OfList(names)}.");
    }

    private int[] DetectWeights()
    {
        int[] found = table.Header is null ? [] : ColumnsWhere(ColumnNames.IsWeight);
        string[] keys = Array.ConvertAll(found, column => ColumnNames.Key(names[column]));
        return keys switch
        {
            [] or [RuleTable.Weight or "weights"] or [RuleTable.RealWeight, RuleTable.ImaginaryWeight] => found,
            [RuleTable.ImaginaryWeight, RuleTable.RealWeight] => [found[1], found[0]],
            _ => throw new InvalidProblemException(
                $"{table.Name}: the columns {Excerpt.OfList(keys)} do not make one weight. Choose with --weight."),
        };
    }

    /// <summary>The declared variables if the header has them all; else every column of numbers but the weight.</summary>
    private int[] DetectCoordinates(int[] weights)
    {
        int[] candidates = [.. Enumerable.Range(table.Margin, table.Width - table.Margin).Except(weights)];
        int[] coordinates = HeaderHasEveryVariable()
            ? [.. settings.Variables.Select(variable => Find(variable, "Samples"))]
            : Array.FindAll(candidates, column => !table.IsText(column));

        if (table.Margin > 0 && table.Header is not null)
        {
            table.Notes.Add("column 1 has no name, and is skipped as row labels.");
        }

        string[] unread = [.. candidates.Except(coordinates).Select(column => names[column])];
        if (unread.Length > 0)
        {
            table.Notes.Add($"columns that are not read: {Excerpt.OfList(unread)}.");
        }

        return coordinates;
    }

    private bool HeaderHasEveryVariable() =>
        table.Header is not null
        && settings.Variables.Count > 0
        && settings.Variables.All(variable => names.Any(name => ColumnNames.Match(name, variable)));

    private void NoteLikelyWeight(ColumnChoice choice)
    {
        bool userHasChosen = settings.Weight is not null || settings.Columns is not null || settings.Variables.Count > 0;
        if (choice.HasWeights || userHasChosen)
        {
            return;
        }

        if (Array.Find(choice.Names, ColumnNames.SuggestsWeight) is { } likely)
        {
            table.Notes.Add($"the column {Excerpt.Of(likely)} is read as a variable. If it holds the weights, give --weight.");
        }
    }

    /// <summary>Why a choice cannot be used; null if it can.</summary>
    private string? FaultOf(ColumnChoice choice)
    {
        int dimension = choice.Coordinates.Length;
        if (dimension == 0)
        {
            return "there is no column of coordinates.";
        }

        if (dimension > Limits.Variables)
        {
            return $"{dimension} columns pass the limit of {Limits.Variables} variables. Each point must be a row.";
        }

        if (choice.HasComplexWeights && !settings.IsSigned)
        {
            return "the weights are complex, which only 'quaddsl prune --kind signed' takes.";
        }

        if (choice.Names.GroupBy(name => name).FirstOrDefault(group => group.Count() > 1) is { } repeated)
        {
            return $"the column {Excerpt.Of(repeated.Key)} occurs twice.";
        }

        if (settings.Variables.Count > 0 && settings.Variables.Count != dimension)
        {
            return $"the columns {Excerpt.OfList(choice.Names)} do not match the variables {Excerpt.OfList(settings.Variables)}. "
                + "Choose with --columns and --weight.";
        }

        return null;
    }
}
