using System.CommandLine;
using QuadDsl.Cli.Declarations;
using QuadDsl.Cli.Hosting;

namespace QuadDsl.Cli.Options;

/// <summary>The arguments that declare a problem: a flag for each attribute, or C# files; and its parameters.</summary>
internal sealed class DeclarationOptions
{
    private static readonly AttributeFlag[] Attributes =
    [
        new("Measure", "--measure", "Variables and their measure, such as \"x ~ Normal(0, 1)\". Several form a product."),
        new("Density", "--density", "Multiplies the measure by an expression."),
        new("Where", "--where", "Restricts the measure to where a condition holds."),
        new("Let", "--let", "Names an expression: \"r = sqrt(x^2 + y^2)\"."),
        new("Basis", "--basis", "Functions that span the space, such as \"polynomials(5), ln(x)\". May be repeated."),
        new("Functional", "--functional", "What the rule computes, linear in f. Default: integral(f)."),
        new("ApproximationWeight", "--approximation-weight", "The weight W of the error norm, or the word induced. Default: 1."),
    ];

    private readonly Argument<string[]> files = new("FILE") { Arity = ArgumentArity.ZeroOrMore };
    private readonly Option<string[]>?[] flags;
    private readonly Option<string> className = new("--class") { Description = "The class to use, if the C# file declares several.", HelpName = "NAME" };
    private readonly Option<string[]> settings = new("--set")
    {
        Description = "A parameter: a number, or the file for Samples(NAME) or Polygon(NAME). May be repeated.",
        HelpName = "NAME=VALUE",
    };

    private readonly TableOptions table;

    /// <summary>Adds the arguments to a command. Where its files hold the points, only the basis is declared by flags.</summary>
    public DeclarationOptions(Command command, bool takesPoints = false)
    {
        files.Description = takesPoints
            ? "Points: CSV, TSV, .npy, or - for standard input. A .cs file declares the space in place of the flags."
            : "C# source with a declaration, in place of the flags.";
        command.Add(files);
        flags = Array.ConvertAll(Attributes, attribute => takesPoints && attribute.Name is not ("Let" or "Basis")
            ? null
            : new Option<string[]>(attribute.Flag) { Description = attribute.Description, HelpName = "TEXT" });
        foreach (var flag in flags)
        {
            if (flag is not null)
            {
                command.Add(flag);
            }
        }

        command.Add(settings);
        command.Add(className);
        table = new(command);
    }

    /// <summary>Compiles the declaration, or takes it from the cache.</summary>
    public CompiledDeclaration Compile(ParseResult parsed, Terminal terminal) => Read(parsed, terminal).Compile();

    /// <summary>The declaration as given, for a command that adds to it before compiling.</summary>
    public DeclarationRequest Read(ParseResult parsed, Terminal terminal) => PointFiles(parsed) is [var stray, ..]
        ? throw new InvalidProblemException($"Unexpected argument '{stray}': a declaration's file must end in .cs, and a flag's text needs quotes if it has spaces.")
        : ReadBesidePoints(parsed, terminal);

    /// <summary>As <see cref="Read"/>, for a command that also takes <see cref="PointFiles"/>.</summary>
    public DeclarationRequest ReadBesidePoints(ParseResult parsed, Terminal terminal)
    {
        List<Flag> given = [];
        for (int i = 0; i < flags.Length; i++)
        {
            foreach (string text in flags[i] is { } flag ? parsed.GetValue(flag) ?? [] : [])
            {
                given.Add(new(Attributes[i].Name, Attributes[i].Flag, text));
            }
        }

        var request = new DeclarationRequest(given, Array.FindAll(Files(parsed), IsCSharp), parsed.GetValue(className), table.Read(parsed), terminal);
        foreach (string setting in parsed.GetValue(settings) ?? [])
        {
            request.Add(Setting.Parse(setting));
        }

        return request;
    }

    /// <summary>The files that are not C#.</summary>
    public string[] PointFiles(ParseResult parsed) => Array.FindAll(Files(parsed), file => !IsCSharp(file));

    private static bool IsCSharp(string file) => file.EndsWith(".cs", StringComparison.OrdinalIgnoreCase);

    /// <summary>The parser takes a misspelt flag for a file.</summary>
    private string[] Files(ParseResult parsed)
    {
        string[] given = parsed.GetValue(files) ?? [];
        return Array.Find(given, file => file is ['-', _, ..] && !File.Exists(file)) is { } unknown
            ? throw new InvalidProblemException($"Unknown flag '{unknown}'. See 'quaddsl {parsed.CommandResult.Command.Name} --help'.")
            : given;
    }

    private sealed record AttributeFlag(string Name, string Flag, string Description);
}
