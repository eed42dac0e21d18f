using System.CommandLine;
using System.CommandLine.Parsing;
using QuadDsl.Cli.Commands;
using QuadDsl.Cli.Hosting;

namespace QuadDsl.Cli;

/// <summary>The list of commands, and the one place where a failure becomes a message and an exit code.</summary>
internal static class Tool
{
    public static int Run(string[] args, Terminal terminal)
    {
        try
        {
            var parsed = Parse(Commands(terminal), args);
            return Invoke(parsed, terminal);
        }
        catch (Exception error)
        {
            // After Ctrl+C, a fault such as input that breaks off is only its consequence.
            var failure = terminal.Cancellation.IsCancellationRequested ? Failure.Interrupted : Explain(error);
            terminal.Note(failure.Message);
            return failure.Code;
        }
    }

    private static RootCommand Commands(Terminal terminal)
    {
        var root = new RootCommand("Declare a function space; get a small, positive, exact quadrature rule for it.")
        {
            new RuleCommand(terminal),
            new PruneCommand(terminal),
            new CheckCommand(terminal),
            new EvalCommand(terminal),
            new SweepCommand(terminal),
            new EmitCommand(terminal),
        };
        Help.AddExamples(root);
        return root;
    }

    private static ParseResult Parse(RootCommand root, string[] args)
    {
        // Without bundles and response files, a value may start with - or @.
        var configuration = new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null };
        var parsed = root.Parse(args is [] ? ["--help"] : args, configuration);
        if (parsed.Errors.Count > 0)
        {
            throw new InvalidProblemException(Help.Explain(parsed));
        }

        RequireLastValue(parsed);
        return parsed;
    }

    /// <summary>The parser lets a flag that may be repeated end the line without its value.</summary>
    private static void RequireLastValue(ParseResult parsed)
    {
        if (parsed.Tokens is not [.., { Type: TokenType.Option } last])
        {
            return;
        }

        var repeatable = parsed.CommandResult.Command.Options.OfType<Option<string[]>>();
        if (repeatable.Any(option => option.Name == last.Value))
        {
            throw new InvalidProblemException($"{last.Value} needs a value.");
        }
    }

    private static int Invoke(ParseResult parsed, Terminal terminal)
    {
        using var output = Terminal.Writer(terminal.Output);
        return parsed.Invoke(new InvocationConfiguration
        {
            Output = output,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        });
    }

    private static Failure Explain(Exception error) => error switch
    {
        AggregateException or TypeInitializationException when error.InnerException is { } inner => Explain(inner),
        InvalidProblemException => new Failure(ExitCode.BadInput, error.Message),
        NoRuleException => new Failure(ExitCode.NoRule, error.Message),
        OperationCanceledException => Failure.Interrupted,
        OutOfMemoryException => new Failure(ExitCode.Failed, "There is not enough memory for this problem."),
        IOException or UnauthorizedAccessException => new Failure(ExitCode.Failed, error.Message),
        _ => new Failure(ExitCode.Failed, $"Unexpected failure ({error.GetType().Name}): {error.Message}"),
    };

    private sealed record Failure(int Code, string Message)
    {
        public static Failure Interrupted => new(ExitCode.Failed, Interruption.Message);
    }
}
