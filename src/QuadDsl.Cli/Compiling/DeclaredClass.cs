using System.Reflection;

namespace QuadDsl.Cli.Compiling;

/// <summary>Picks the class that the user means from compiled code.</summary>
internal static class DeclaredClass
{
    public static Type Find(Assembly assembly, string? name)
    {
        var declared = Array.FindAll(assembly.GetTypes(), type => type.IsAssignableTo(typeof(ISpace)) && !type.IsInterface);
        string[] fullNames = Array.ConvertAll(declared, type => type.FullName!.Replace('+', '.'));
        var chosen = declared[Choose(fullNames, name)];
        if (chosen.IsAbstract || chosen.ContainsGenericParameters)
        {
            throw new InvalidProblemException($"The tool cannot create {chosen.Name}, because it is abstract or generic.");
        }

        return chosen;
    }

    /// <summary>The index of the class with this name, in full or without its namespace; of the only class if there is no name.</summary>
    public static int Choose(string[] classes, string? name)
    {
        if (classes.Length == 0)
        {
            throw new InvalidProblemException("The source declares no space: no class has the attributes Measure and Basis.");
        }

        string[] matches = name is null ? classes : Matching(classes, name);
        if (matches.Length == 0)
        {
            throw new InvalidProblemException($"--class: there is no declaration named {name}. There are: {string.Join(", ", classes)}.");
        }

        if (matches.Length > 1)
        {
            throw new InvalidProblemException($"There are several declarations. Choose one with --class: {string.Join(", ", matches)}.");
        }

        return Array.IndexOf(classes, matches[0]);
    }

    private static string[] Matching(string[] classes, string name) =>
        classes.Contains(name) ? [name] : Array.FindAll(classes, each => each.EndsWith($".{name}", StringComparison.Ordinal));
}
