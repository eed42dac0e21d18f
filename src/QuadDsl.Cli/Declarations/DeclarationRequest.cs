using QuadDsl.Cli.Compiling;
using QuadDsl.Cli.Hosting;
using QuadDsl.Cli.Input;

namespace QuadDsl.Cli.Declarations;

/// <summary>A declaration as the command line gives it, before it is compiled.</summary>
internal sealed class DeclarationRequest(List<Flag> flags, string[] files, string? className, TableSettings table, Terminal terminal)
{
    private readonly List<Setting> settings = [];
    private readonly HashSet<string> fractional = [];

    public List<Flag> Flags => flags;

    public IReadOnlyList<Setting> Settings => settings;

    public TableSettings Table => table;

    public bool IsFromFiles => files.Length > 0;

    /// <summary>The class to pick from the files, if the user named one.</summary>
    public string? ClassName => IsFromFiles ? className : null;

    /// <summary>Every name that the flags use.</summary>
    public HashSet<string> Mentioned => [.. flags.SelectMany(flag => Names.In(flag.Text))];

    /// <summary>The C# to compile.</summary>
    public IReadOnlyList<Source> Sources => IsFromFiles ? ReadFiles() : [WriteClass()];

    public void Add(Setting setting) => settings.Add(settings.Exists(other => other.Name == setting.Name)
        ? throw new InvalidProblemException($"The parameter {setting.Name} is given twice.")
        : setting);

    /// <summary>Adds a parameter that <see cref="CompiledDeclaration.Create"/> will be given each of these values for.</summary>
    public void Vary(string name, IReadOnlyList<double> values)
    {
        Add(CompiledDeclaration.SettingOf(name, values[0]));
        if (!values.All(value => CompiledDeclaration.SettingOf(name, value).IsWhole))
        {
            fractional.Add(name);
        }
    }

    /// <summary>Declares a file's columns as the variables, by a measure whose data <see cref="CompiledDeclaration.CreateWithoutData"/> leaves out.</summary>
    public DeclarationRequest WithColumns(string[] columns)
    {
        string variables = ColumnVariables.Declare(columns, this);
        string data = Names.Fresh("data", [.. Mentioned, .. settings.Select(setting => setting.Name), .. Names.In(variables)]);
        flags.Insert(0, new("Measure", "The columns", new DataMeasure(variables, "Samples", data).ToString()));
        Add(new(data, ""));
        return this;
    }

    public CompiledDeclaration Compile()
    {
        var compiled = new AssemblyCache(terminal).GetOrCompile(Sources);
        terminal.Error.Write(compiled.Warnings);
        return new(DeclaredClass.Find(compiled.Load(), ClassName), settings, new(table, terminal));
    }

    private Source[] ReadFiles() => flags is [var flag, ..]
        ? throw new InvalidProblemException($"{flag.Name} cannot be added to the declaration in {files[0]}. Give a C# file or flags, not both.")
        : Array.ConvertAll(files, file => new Source(file, InputFile.ReadText(file, terminal), []));

    private Source WriteClass()
    {
        Require("Measure", """--measure "x ~ Normal(0, 1)" """);
        Require("Basis", """--basis "polynomials(5)" """);
        TurnFilesIntoParameters();
        var mentioned = Mentioned;
        foreach (var unused in settings.Where(setting => !mentioned.Contains(setting.Name)))
        {
            terminal.Warn($"The declaration does not use the parameter {unused.Name}.");
        }

        return FlagClass.Write(className ?? "Declared", flags, settings.ConvertAll(setting => $"{TypeOf(setting)} @{setting.Name}"));
    }

    private void Require(string attribute, string example)
    {
        if (!flags.Exists(flag => flag.Attribute == attribute))
        {
            throw new InvalidProblemException($"There is no {attribute.ToLowerInvariant()}. Give one, such as {example.Trim()}, or name a C# file with a declaration.");
        }
    }

    /// <summary>Reads <c>Samples('a.csv')</c> as <c>Samples(data)</c> with <c>--set data=a.csv</c>, and a polygon's file likewise.</summary>
    private void TurnFilesIntoParameters()
    {
        for (int i = 0; i < flags.Count; i++)
        {
            if (MeasureOf(flags[i]) is { Quoted: { } file } measure && (measure.IsSamples || !ShapeFile.IsWellKnownText(file)))
            {
                string name = Names.Fresh(measure.IsSamples ? "data" : "shape", [.. Mentioned.Except(Names.In(file)), .. settings.Select(setting => setting.Name), .. measure.Variables]);
                flags[i] = flags[i] with { Text = (measure with { Argument = name }).ToString() };
                Add(new(name, file));
            }
        }
    }

    private static DataMeasure? MeasureOf(Flag flag) => flag.Attribute == "Measure" ? DataMeasure.Parse(flag.Text) : null;

    private string TypeOf(Setting setting) => flags.ConvertAll(MeasureOf).Find(measure => measure?.Argument == setting.Name) switch
    {
        { IsSamples: true } => "global::QuadDsl.PointSet",
        { IsSamples: false } => "global::NetTopologySuite.Geometries.Geometry",
        _ when double.IsNaN(setting.Number) => throw setting.Fault("a number (for an expression, use --let)"),
        _ => setting.IsWhole && !fractional.Contains(setting.Name) ? "int" : "double",
    };
}
