using System.Reflection;

namespace QuadDsl.Cli.Declarations;

/// <summary>Picks the class that the user means from compiled code.</summary>
internal static class DeclaredClass
{
    public static Type Find(Assembly assembly, string? name)
    {
        var declared = Array.FindAll(assembly.GetTypes(), type => type.IsAssignableTo(typeof(ISpace)) && !type.IsInterface);
        var type = declared[Choose(Array.ConvertAll(declared, each => each.FullName!.Replace('+', '.')), name)];
        return type.IsAbstract || type.ContainsGenericParameters
            ? throw new InvalidProblemException($"The tool cannot create {type.Name}, because it is abstract or generic.")
            : type;
    }

    /// <summary>The index of the class with this name, in full or without its namespace; of the only class if there is no name.</summary>
    public static int Choose(string[] classes, string? name)
    {
        string[] matches = name is null ? classes
            : Array.IndexOf(classes, name) >= 0 ? [name]
            : Array.FindAll(classes, each => each.EndsWith($".{name}", StringComparison.Ordinal));
        return matches switch
        {
            [var only] => Array.IndexOf(classes, only),
            _ when classes is [] => throw new InvalidProblemException("The source declares no space: no class has the attributes Measure and Basis."),
            [] => throw new InvalidProblemException($"--class: there is no declaration named {name}. There are: {string.Join(", ", classes)}."),
            _ => throw new InvalidProblemException($"There are several declarations. Choose one with --class: {string.Join(", ", matches)}."),
        };
    }
}
