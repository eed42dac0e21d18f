using System.CommandLine;
using QuadDsl.Cli.Hosting;

namespace QuadDsl.Cli.Commands;

/// <summary>
/// A command of the tool. Its constructor adds its flags, and <see cref="Run"/> checks them before any long work.
/// It reports a failure by throwing, and the exception's type decides the exit code.
/// </summary>
internal abstract class ToolCommand : Command
{
    protected ToolCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        SetAction(Run);
    }

    /// <summary>Command lines for <c>--help</c>, one to a line. The first also appears in the help of the tool as a whole.</summary>
    public abstract string Examples { get; }

    protected Terminal Terminal { get; }

    protected abstract void Run(ParseResult parsed);
}
