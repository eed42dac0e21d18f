using System.CommandLine;
using QuadDsl.Cli.Declarations;
using QuadDsl.Cli.Hosting;

namespace QuadDsl.Cli.Options;

/// <summary>The arguments that declare a problem: a flag for each attribute, or C# files; and its parameters.</summary>
internal sealed class DeclarationOptions
{
    private static readonly AttributeFlag[] AttributeFlags =
    [
        new(Flag.Measure, "--measure", "Variables and their measure, such as \"x ~ Normal(0, 1)\". Several form a product."),
        new("Density", "--density", "Multiplies the measure by an expression."),
        new("Where", "--where", "Restricts the measure to where a condition holds."),
        new(Flag.Let, "--let", "Names an expression: \"r = sqrt(x^2 + y^2)\"."),
        new(Flag.Basis, "--basis", "Functions that span the space, such as \"polynomials(5), ln(x)\". May be repeated."),
        new("Functional", "--functional", "What the rule computes, linear in f. Default: integral(f)."),
        new("ApproximationWeight", "--approximation-weight", "The weight W of the error norm, or the word induced. Default: 1."),
    ];

    private readonly Argument<string[]> files = new("FILE") { Arity = ArgumentArity.ZeroOrMore };
    private readonly List<AttributeOption> attributes = [];
    private readonly Option<bool> normalize = new("--normalize", "--normalise") { Arity = ArgumentArity.Zero };
    private readonly Option<string[]> settings;
    private readonly Option<string> className;
    private readonly TableOptions table;

    /// <summary>Adds the arguments to a command. Where its files hold the points, only the basis is declared by flags.</summary>
    public DeclarationOptions(Command command, bool takesPoints = false)
    {
        files.Description = takesPoints
            ? "Points: CSV, TSV, .npy, or - for standard input. A .cs file declares the space in place of the flags."
            : "C# source with a declaration, in place of the flags.";
        command.Add(files);
        foreach (var (attribute, flag, description) in AttributeFlags)
        {
            if (!takesPoints || attribute is Flag.Let or Flag.Basis)
            {
                attributes.Add(new AttributeOption(attribute, command.AddRepeatableFlag(flag, "TEXT", description)));
            }
        }

        normalize.Description = takesPoints
            ? "Divides the weights by their sum."
            : "Divides the measure by its mass, even one outside the range of doubles.";
        command.Add(normalize);
        settings = command.AddRepeatableFlag(
            "--set", "NAME=VALUE", "A parameter: a number, or the file for Samples(NAME) or Polygon(NAME). May be repeated.");
        className = command.AddFlag("--class", "NAME", "The class to use, if the C# file declares several.");
        table = new TableOptions(command);
    }

    /// <summary>The declaration as given, for a command that takes no other files.</summary>
    public DeclarationRequest Read(ParseResult parsed, Terminal terminal)
    {
        if (ReadPointFiles(parsed) is [var stray, ..])
        {
            throw new InvalidProblemException(
                $"Unexpected argument '{stray}': a declaration's file must end in .cs, and a flag's text needs quotes if it has spaces.");
        }

        return ReadBesidePoints(parsed, terminal);
    }

    /// <summary>As <see cref="Read"/>, for a command that also takes <see cref="ReadPointFiles"/>.</summary>
    public DeclarationRequest ReadBesidePoints(ParseResult parsed, Terminal terminal)
    {
        List<Flag> flags = [];
        foreach (var (attribute, option) in attributes)
        {
            foreach (string text in parsed.GetValue(option) ?? [])
            {
                flags.Add(new Flag(attribute, option.Name, text));
            }
        }

        if (parsed.GetValue(normalize))
        {
            flags.Add(new Flag(Flag.Normalize, normalize.Name, Text: ""));
        }

        string[] sourceFiles = Array.FindAll(ReadFiles(parsed), IsCSharp);
        var request = new DeclarationRequest(flags, sourceFiles, parsed.GetValue(className), table.Read(parsed), terminal);
        foreach (string setting in parsed.GetValue(settings) ?? [])
        {
            request.Add(Setting.Parse(setting));
        }

        return request;
    }

    /// <summary>The files that are not C#.</summary>
    public string[] ReadPointFiles(ParseResult parsed) => Array.FindAll(ReadFiles(parsed), file => !IsCSharp(file));

    private static bool IsCSharp(string file) => file.EndsWith(".cs", StringComparison.OrdinalIgnoreCase);

    /// <summary>The parser takes a misspelt flag for a file. A lone - is standard input.</summary>
    private static bool IsUnknownFlag(string file) => file.Length > 1 && file.StartsWith('-') && !File.Exists(file);

    private string[] ReadFiles(ParseResult parsed)
    {
        string[] given = parsed.GetValue(files) ?? [];
        if (Array.Find(given, IsUnknownFlag) is { } unknown)
        {
            throw new InvalidProblemException($"Unknown flag '{unknown}'. See 'quaddsl {parsed.CommandResult.Command.Name} --help'.");
        }

        return given;
    }

    private sealed record AttributeFlag(string Attribute, string Name, string Description);

    private sealed record AttributeOption(string Attribute, Option<string[]> Option);
}
