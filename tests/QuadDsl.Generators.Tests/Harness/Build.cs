extern alias generator;

using System.Collections.Immutable;
using System.Globalization;
using System.Reflection;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using NetTopologySuite.Geometries;
using SpaceGenerator = generator::QuadDsl.Generators.SpaceGenerator;

namespace QuadDsl.Generators.Tests.Harness;

/// <summary>
/// A user's project with the generator run on it: nullable, documented, no unsafe code, every
/// warning on. Each build also proves that an unrelated edit compiles no declaration again.
/// </summary>
internal sealed class Build
{
    private static readonly CSharpParseOptions Parsing = new(documentationMode: DocumentationMode.Diagnose);

    private static readonly CSharpCompilation Empty = CSharpCompilation.Create(
        "User",
        [CSharpSyntaxTree.ParseText("global using QuadDsl;", Parsing)],
        [.. Net100.References.All, ReferenceTo(typeof(ISpace)), ReferenceTo(typeof(Geometry))],
        new(OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable, warningLevel: 9999));

    private Assembly? assembly;

    public Build(params string[] files)
        : this(project => project, files)
    {
    }

    public Build(Func<CSharpCompilation, CSharpCompilation> configure, params string[] files)
    {
        var project = configure(Empty.AddSyntaxTrees(files.Select((text, i) => CSharpSyntaxTree.ParseText(text, Parsing, $"File{i}.cs"))));
        var tracking = new GeneratorDriverOptions(default, trackIncrementalGeneratorSteps: true);
        var driver = CSharpGeneratorDriver
            .Create([new SpaceGenerator().AsSourceGenerator()], parseOptions: Parsing, driverOptions: tracking)
            .RunGeneratorsAndUpdateCompilation(project, out var output, out var diagnostics);
        var result = driver.GetRunResult().Results.Single();
        Assert.Null(result.Exception);
        Compilation = output;
        Diagnostics = diagnostics;
        Files = result.GeneratedSources.ToDictionary(source => source.HintName, source => source.SourceText.ToString());
        AssertIncremental(driver, project, result.Diagnostics);
    }

    public Compilation Compilation { get; }

    /// <summary>What the generator reported.</summary>
    public ImmutableArray<Diagnostic> Diagnostics { get; }

    public Dictionary<string, string> Files { get; }

    /// <summary>The compiler's own warnings and errors.</summary>
    public IEnumerable<string> Complaints => Describe(Compilation.GetDiagnostics());

    /// <summary>A class <c>S</c> from lines such as "Basis: 1, x", which a line break or " ; " separates.</summary>
    public static string Class(string attributes, string parameters = "", string name = "S") => string.Concat(attributes
        .Split(["\n", " ; "], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
        .Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries))
        .Select(parts => $"[{parts[0]}({SymbolDisplay.FormatLiteral(parts[1], quote: true)})]\n"))
        + $"partial class {name}({parameters});\n";

    /// <summary>Compiles the project, which must give no warning, and returns the assembly's bytes.</summary>
    public byte[] Emit()
    {
        using MemoryStream image = new(), documentation = new();
        Assert.Empty(Describe(Diagnostics));
        var complaints = Describe(Compilation.Emit(image, xmlDocumentationStream: documentation).Diagnostics).ToList();
        Assert.True(complaints.Count == 0, string.Join("\n", [.. complaints, .. Files.Values.Take(1)]));
        return image.ToArray();
    }

    public Type Type(string name) => (assembly ??= Assembly.Load(Emit())).GetType(name, throwOnError: true)!;

    public ISpace New(string name = "S", params object?[] arguments) => (ISpace)Activator.CreateInstance(Type(name), arguments)!;

    /// <summary>The result of the user's <c>Program.Run()</c>.</summary>
    public object? Run() => Type("Program").GetMethod("Run")!.Invoke(null, BindingFlags.DoNotWrapExceptions, null, null, null);

    private static PortableExecutableReference ReferenceTo(Type type) => MetadataReference.CreateFromFile(type.Assembly.Location);

    private static IEnumerable<string> Describe(IEnumerable<Diagnostic> diagnostics) => diagnostics
        .Where(diagnostic => diagnostic is { Severity: >= DiagnosticSeverity.Warning, IsSuppressed: false })
        .Select(diagnostic => diagnostic.ToString());

    /// <summary>Adds a file, and moves every declaration down a line. The diagnostics must follow with nothing compiled.</summary>
    private static void AssertIncremental(GeneratorDriver driver, Compilation project, ImmutableArray<Diagnostic> before)
    {
        var moved = project.SyntaxTrees.Select(tree => CSharpSyntaxTree.ParseText("// An edit.\n" + tree, Parsing, tree.FilePath));
        var edited = project.RemoveAllSyntaxTrees()
            .AddSyntaxTrees(moved)
            .AddSyntaxTrees(CSharpSyntaxTree.ParseText("class Unrelated;", Parsing));
        var result = driver.RunGenerators(edited).GetRunResult().Results.Single();
        Assert.All(
            result.TrackedSteps.GetValueOrDefault("Compile", []).SelectMany(step => step.Outputs),
            output => Assert.Equal(IncrementalStepRunReason.Cached, output.Reason));
        Assert.Equal(before.Select(diagnostic => Where(diagnostic, 1)), result.Diagnostics.Select(diagnostic => Where(diagnostic, 0)));

        static (string, int) Where(Diagnostic diagnostic, int shift) =>
            (diagnostic.GetMessage(CultureInfo.InvariantCulture), diagnostic.Location.GetLineSpan().StartLinePosition.Line + shift);
    }
}
