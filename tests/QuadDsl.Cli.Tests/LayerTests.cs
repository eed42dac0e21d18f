using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace QuadDsl.Cli.Tests;

/// <summary>
/// In each project a folder uses only those before it, and none uses the files at the top. Dependencies are read from the
/// compiled code. A type's layer is the folder of its source, as public types share one namespace.
/// </summary>
public partial class LayerTests
{
    private const string TopLevel = "";

    [Theory]
    [InlineData(
        "QuadDsl.Engine",
        "src/QuadDsl",
        "Common Language Kernels Expressions Declarations Measures Polynomials Integration Bases Sampling Solvers Rules Spaces "
        + "Searches Analysis Attributes")]
    [InlineData(
        "QuadDsl.Generators",
        "generators/QuadDsl.Generators",
        "Common Diagnostics Declarations Reading Syntax Algebra Binding Lowering Emit")]
    [InlineData(
        "quaddsl",
        "src/QuadDsl.Cli",
        "Hosting Notation Shards Input Output Compiling Declarations Reports Sweeps Plots Options Commands")]
    public void FoldersDependOneWay(string assembly, string project, string order)
    {
        List<string> layers = [.. order.Split(' '), TopLevel];
        var folders = FoldersOfTypes(Path.Combine(Repository(), project));
        Assert.Equal(layers.Order(), folders.Values.Append(TopLevel).Distinct().Order());

        var types = new ArchLoader().LoadFilteredDirectory(AppContext.BaseDirectory, assembly + ".dll").Build().Types;
        var uses =
            from type in types
            from dependency in type.Dependencies
            let user = Outermost(type)
            let used = Outermost(dependency.Target)
            where folders.ContainsKey(user) && folders.ContainsKey(used) && folders[user] != folders[used]
            select (User: user, Used: used);
        var betweenFolders = uses.Distinct().ToList();
        Assert.NotEmpty(betweenFolders);
        Assert.DoesNotContain(betweenFolders, use => layers.IndexOf(folders[use.Used]) > layers.IndexOf(folders[use.User]));
    }

    private static string Repository([CallerFilePath] string source = "") => Path.Combine(Path.GetDirectoryName(source)!, "..", "..");

    /// <summary>The full name of the type that a nested or generic one stands in.</summary>
    private static string Outermost(IType type) => type.FullName.Split('+', '/', '<')[0];

    private static Dictionary<string, string> FoldersOfTypes(string project)
    {
        Dictionary<string, string> folders = [];
        foreach (string file in Directory.EnumerateFiles(project, "*.cs", SearchOption.AllDirectories))
        {
            string[] path = Path.GetRelativePath(project, file).Split(Path.DirectorySeparatorChar);
            if (path[0] is "bin" or "obj")
            {
                continue;
            }

            string source = File.ReadAllText(file);
            string space = Namespace().Match(source).Groups[1].Value;
            foreach (Match type in TypeDeclaration().Matches(source))
            {
                string parameters = type.Groups["parameters"].Value;
                string arity = parameters.Length == 0 ? "" : $"`{parameters.Split(',').Length}";
                folders[$"{space}.{type.Groups["name"].Value}{arity}"] = path.Length > 1 ? path[0] : TopLevel;
            }
        }

        return folders;
    }

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(
        @"^(?:[a-z]+ )*(?:class|struct|record|interface|enum) (?<name>[A-Z]\w*)(?:<(?<parameters>[^>]+)>)?", RegexOptions.Multiline)]
    private static partial Regex TypeDeclaration();
}
