using QuadDsl.Cli.Compiling;
using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Input;
using QuadDsl.Cli.Notation;

namespace QuadDsl.Cli.Declarations;

/// <summary>A declaration as the command line gives it, before it is compiled: flags or C# files, and parameters.</summary>
internal sealed class DeclarationRequest(List<Flag> flags, string[] files, string? className, TableSettings table, Terminal terminal)
{
    private readonly List<Setting> settings = [];

    /// <summary>The parameters that a sweep gives a value that is not whole. They must be doubles, whatever their first value.</summary>
    private readonly HashSet<string> fractional = [];

    public IReadOnlyList<Flag> Flags => flags;

    public IReadOnlyList<Setting> Settings => settings;

    /// <summary>How to read the files of points that the declaration names.</summary>
    public TableSettings Table => table;

    public bool IsFromFiles => files.Length > 0;

    /// <summary>The class to pick from the files, if the user named one.</summary>
    public string? ClassName => IsFromFiles ? className : null;

    /// <summary>Every name that the flags use.</summary>
    public HashSet<string> MentionedNames() => [.. flags.SelectMany(flag => Names.In(flag.Text))];

    public void Add(Setting setting)
    {
        if (settings.Exists(other => other.Name == setting.Name))
        {
            throw new InvalidProblemException($"The parameter {setting.Name} is given twice.");
        }

        settings.Add(setting);
    }

    /// <summary>Adds a parameter that <see cref="CompiledDeclaration.Create"/> will be given each of these values for.</summary>
    public void AddVarying(string name, IReadOnlyList<double> values)
    {
        Add(Setting.Of(name, values[0]));
        if (!values.All(value => Setting.Of(name, value).IsWhole))
        {
            fractional.Add(name);
        }
    }

    /// <summary>
    /// Declares a file's columns as the variables, by a measure whose data <see cref="CompiledDeclaration.CreateWithoutData"/> leaves out.
    /// </summary>
    public void DeclareColumns(string[] columns)
    {
        string variables = ColumnVariables.Declare(columns, this);
        string data = FreshParameter("data", [.. MentionedNames(), .. Names.In(variables)]);
        var measure = new DataMeasure(variables, DataMeasure.Samples, data);
        flags.Insert(0, new Flag(Flag.Measure, "The columns", measure.ToString()));
        Add(new Setting(data, ""));
    }

    /// <summary>The C# to compile: the user's files, or a class written from the flags.</summary>
    public IReadOnlyList<Source> ToSources() => IsFromFiles ? ReadFiles() : [WriteClass()];

    /// <summary>Compiles the declaration, or takes it from the cache, and prints its warnings.</summary>
    public CompiledDeclaration Compile()
    {
        var compiled = new AssemblyCache(terminal).GetOrCompile(ToSources());
        terminal.Error.Write(compiled.Warnings);
        var type = DeclaredClass.Find(compiled.Load(), ClassName);
        return new CompiledDeclaration(type, settings, new ArgumentReader(table, terminal));
    }

    private static DataMeasure? DataMeasureOf(Flag flag) => flag.Attribute == Flag.Measure ? DataMeasure.Parse(flag.Text) : null;

    private Source[] ReadFiles()
    {
        if (flags.Count > 0)
        {
            throw new InvalidProblemException(
                $"{flags[0].Name} cannot be added to the declaration in {files[0]}. Give a C# file or flags, not both.");
        }

        return Array.ConvertAll(files, file => new Source(file, InputFile.ReadText(file, terminal), Literals: []));
    }

    private Source WriteClass()
    {
        RequireFlag(Flag.Measure, example: "--measure \"x ~ Normal(0, 1)\"");
        RequireFlag(Flag.Basis, example: "--basis \"polynomials(5)\"");
        TurnFilesIntoParameters();
        WarnOfUnusedParameters();
        var parameters = settings.ConvertAll(setting => $"{TypeOf(setting)} @{setting.Name}");
        return FlagClass.Write(className ?? "Declared", flags, parameters);
    }

    private void RequireFlag(string attribute, string example)
    {
        if (!flags.Exists(flag => flag.Attribute == attribute))
        {
            throw new InvalidProblemException(
                $"There is no {attribute.ToLowerInvariant()}. Give one, such as {example}, or name a C# file with a declaration.");
        }
    }

    /// <summary>
    /// Reads <c>Samples('a.csv')</c> as <c>Samples(data)</c> with <c>--set data=a.csv</c>, and a polygon's file likewise.
    /// </summary>
    private void TurnFilesIntoParameters()
    {
        for (int i = 0; i < flags.Count; i++)
        {
            var measure = DataMeasureOf(flags[i]);
            if (measure?.QuotedText is not { } file)
            {
                continue;
            }

            if (!measure.IsSamples && ShapeFile.IsInlineShape(file))
            {
                continue;
            }

            // The words of the file's name are about to leave the flag, so they are free.
            string[] inUse = [.. MentionedNames().Except(Names.In(file)), .. measure.Variables];
            string parameter = FreshParameter(measure.IsSamples ? "data" : "shape", inUse);
            var withParameter = measure with { Argument = parameter };
            flags[i] = flags[i] with { Text = withParameter.ToString() };
            Add(new Setting(parameter, file));
        }
    }

    private string FreshParameter(string stem, string[] namesInUse) =>
        Names.Fresh(stem, [.. namesInUse, .. settings.Select(setting => setting.Name)]);

    private void WarnOfUnusedParameters()
    {
        var mentioned = MentionedNames();
        foreach (var unused in settings.Where(setting => !mentioned.Contains(setting.Name)))
        {
            terminal.Warn($"The declaration does not use the parameter {unused.Name}.");
        }
    }

    /// <summary>A parameter's type in C#: the data of a measure that names it, or else a number.</summary>
    private string TypeOf(Setting setting)
    {
        var measure = flags.Select(DataMeasureOf).FirstOrDefault(each => each?.Argument == setting.Name);
        if (measure is not null)
        {
            return measure.IsSamples ? "global::QuadDsl.PointSet" : "global::NetTopologySuite.Geometries.Geometry";
        }

        if (double.IsNaN(setting.Number))
        {
            throw setting.Fault("a number (for an expression, use --let)");
        }

        return setting.IsWhole && !fractional.Contains(setting.Name) ? "int" : "double";
    }
}
