using System.CommandLine;

namespace QuadDsl.Cli.Options;

/// <summary>Adds flags to a command. Its help lists them in the order in which they are added.</summary>
internal static class CommandFlags
{
    /// <summary>Adds a flag that takes one value, which the help shows as <paramref name="placeholder"/>.</summary>
    public static Option<string> AddFlag(this Command command, string flag, string placeholder, string description)
    {
        var option = new Option<string>(flag) { Description = description, HelpName = placeholder };
        command.Add(option);
        return option;
    }

    /// <summary>Adds a flag that may be repeated, with one value each time.</summary>
    public static Option<string[]> AddRepeatableFlag(this Command command, string flag, string placeholder, string description)
    {
        var option = new Option<string[]>(flag) { Description = description, HelpName = placeholder };
        command.Add(option);
        return option;
    }
}
