using System.CommandLine;
using System.CommandLine.Parsing;
using QuadDsl.Cli.Commands;
using QuadDsl.Cli.Hosting;

namespace QuadDsl.Cli;

/// <summary>The list of commands, and the one place where a failure becomes a message and an exit code.</summary>
internal static class Tool
{
    public const int Done = 0, Failed = 1, BadInput = 2, NoRule = 3;

    public static int Run(string[] args, Terminal terminal)
    {
        try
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
            return Invoke(root, args, terminal);
        }
        catch (Exception error)
        {
            // After Ctrl+C, a fault such as input that breaks off is only its consequence.
            var (code, message) = terminal.Cancellation.IsCancellationRequested ? (Failed, Interruption.Message) : Explain(error);
            terminal.Error.WriteLine($"quaddsl: {message}");
            return code;
        }
    }

    private static int Invoke(RootCommand root, string[] args, Terminal terminal)
    {
        // Without bundles and response files, a value may start with - or @.
        var parsed = root.Parse(args is [] ? ["--help"] : args, new() { EnablePosixBundling = false, ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            throw new InvalidProblemException(Help.Explain(parsed));
        }

        // The parser lets a flag that may be repeated end the line without its value.
        if (parsed.Tokens is [.., { Type: TokenType.Option } last] && parsed.CommandResult.Command.Options.OfType<Option<string[]>>().Any(option => option.Name == last.Value))
        {
            throw new InvalidProblemException($"{last.Value} needs a value.");
        }

        using var output = Terminal.Writer(terminal.Output);
        return parsed.Invoke(new() { Output = output, Error = terminal.Error, EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
    }

    private static (int Code, string Message) Explain(Exception error) => error switch
    {
        AggregateException or TypeInitializationException when error.InnerException is { } inner => Explain(inner),
        InvalidProblemException => (BadInput, error.Message),
        NoRuleException => (NoRule, error.Message),
        OperationCanceledException => (Failed, Interruption.Message),
        OutOfMemoryException => (Failed, "There is not enough memory for this problem."),
        IOException or UnauthorizedAccessException => (Failed, error.Message),
        _ => (Failed, $"Unexpected failure ({error.GetType().Name}): {error.Message}"),
    };
}
