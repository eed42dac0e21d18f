using System.CommandLine;
using QuadDsl.Cli.Hosting;

namespace QuadDsl.Cli.Commands;

/// <summary>A command of the tool. It reports a failure by throwing; <see cref="Tool"/> picks the exit code.</summary>
internal abstract class ToolCommand : Command
{
    protected ToolCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        SetAction(Run);
    }

    /// <summary>Command lines for <c>--help</c>. The first also appears in the help of the tool as a whole.</summary>
    public abstract IEnumerable<string> Examples { get; }

    protected Terminal Terminal { get; }

    protected abstract void Run(ParseResult parsed);
}
