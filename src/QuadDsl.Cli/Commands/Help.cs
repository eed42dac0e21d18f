using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace QuadDsl.Cli.Commands;

/// <summary>The standard help, followed by examples.</summary>
internal sealed class Help(SynchronousCommandLineAction standard) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public static void AddExamples(RootCommand root)
    {
        foreach (var option in root.Options)
        {
            if (option is HelpOption { Action: SynchronousCommandLineAction action })
            {
                option.Action = new Help(action);
            }
        }
    }

    /// <summary>Says what is wrong with a command line, and where its help is.</summary>
    public static string Explain(ParseResult parsed)
    {
        string command = parsed.CommandResult.Command is ToolCommand known ? $"quaddsl {known.Name}" : "quaddsl";
        string cause = parsed.UnmatchedTokens is [var first, ..] ? $"Unknown command or argument '{first}'." : parsed.Errors[0].Message;
        return $"{cause} See '{command} --help'.";
    }

    public override int Invoke(ParseResult parseResult)
    {
        int code = standard.Invoke(parseResult);
        var output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (string example in ExamplesOf(parseResult.CommandResult.Command))
        {
            output.WriteLine($"  {example}");
        }

        output.WriteLine();
        output.WriteLine("Exit codes: 0 done, 2 bad input, 3 no such rule, 1 anything else.");
        return code;
    }

    /// <summary>A command's own examples; for the tool as a whole, the first of each command's.</summary>
    private static string[] ExamplesOf(Command command)
    {
        if (command is ToolCommand single)
        {
            return single.Examples.ReplaceLineEndings("\n").Split('\n');
        }

        return [.. command.Subcommands.OfType<ToolCommand>().Select(each => ExamplesOf(each)[0])];
    }
}
