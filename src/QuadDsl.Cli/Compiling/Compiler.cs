extern alias generator;

using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using SpaceGenerator = generator::QuadDsl.Generators.SpaceGenerator;

namespace QuadDsl.Cli.Compiling;

/// <summary>Runs the source generator and the C# compiler in this process. Only a cache miss comes here.</summary>
internal static class Compiler
{
    /// <summary>What a console project imports without saying so.</summary>
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using QuadDsl;
        """;

    private static readonly CSharpParseOptions ParseOptions = new(LanguageVersion.CSharp14);

    private static readonly MetadataReference[] EngineReferences =
    [
        MetadataReference.CreateFromFile(typeof(ISpace).Assembly.Location),
        MetadataReference.CreateFromFile(typeof(NetTopologySuite.Geometries.Geometry).Assembly.Location),
    ];

    public static CompiledAssembly Compile(IReadOnlyList<Source> sources, CancellationToken cancellation)
    {
        var run = RunGenerator(sources, cancellation);
        using var image = new MemoryStream();
        var result = run.Compilation.Emit(image, cancellationToken: cancellation);
        var errors = result.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        DiagnosticText.ThrowOnError(errors, sources);
        return new CompiledAssembly(image.ToArray(), run.Warnings);
    }

    /// <summary>The generated code of one class, or of all if none is named.</summary>
    public static (string Code, string Warnings) Generate(IReadOnlyList<Source> sources, string? className, CancellationToken cancellation)
    {
        var run = RunGenerator(sources, cancellation);
        if (className is null && run.Generated.Length > 0)
        {
            return (string.Join('\n', run.Generated.Select(tree => tree.ToString())), run.Warnings);
        }

        // This also refuses a source that declares nothing.
        string[] classes = Array.ConvertAll(run.Generated, tree => ClassIn(run.Compilation, tree));
        int chosen = DeclaredClass.Choose(classes, className);
        return (run.Generated[chosen].ToString(), run.Warnings);
    }

    private static GeneratorRun RunGenerator(IReadOnlyList<Source> sources, CancellationToken cancellation)
    {
        var compilation = CreateCompilation(sources, cancellation);
        var result = CSharpGeneratorDriver.Create([new SpaceGenerator().AsSourceGenerator()], parseOptions: ParseOptions)
            .RunGeneratorsAndUpdateCompilation(compilation, out var withGenerated, out var diagnostics, cancellation)
            .GetRunResult();
        if (result.Results[0].Exception is { } failure)
        {
            throw new InvalidOperationException($"The generator failed: {failure.Message}", failure);
        }

        DiagnosticText.ThrowOnError(diagnostics, sources);
        return new GeneratorRun(withGenerated, [.. result.GeneratedTrees], DiagnosticText.Warnings(diagnostics, sources));
    }

    private static CSharpCompilation CreateCompilation(IReadOnlyList<Source> sources, CancellationToken cancellation)
    {
        List<SyntaxTree> trees = [.. sources.Select(ParseWithoutStatements)];
        DiagnosticText.ThrowOnError(trees.SelectMany(tree => tree.GetDiagnostics(cancellation)), sources);

        List<MetadataReference> references = [.. EngineReferences];
        if (sources is [{ IsFromFlags: true }])
        {
            references.AddRange(ReferencesOfGeneratedCode());
        }
        else
        {
            references.AddRange(ReferencesOfAnyProgram());
            trees.Add(CSharpSyntaxTree.ParseText(ImplicitUsings, ParseOptions, "usings", cancellationToken: cancellation));
        }

        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            optimizationLevel: OptimizationLevel.Release,
            allowUnsafe: true,
            nullableContextOptions: NullableContextOptions.Enable,
            deterministic: true);
        return CSharpCompilation.Create("QuadDsl.Declared", trees, references, options);
    }

    /// <summary>Blanks out a program's top-level statements: they are never run, and may need the rest of its project.</summary>
    private static SyntaxTree ParseWithoutStatements(Source source)
    {
        char[] code = source.Code.ToCharArray();
        var root = CSharpSyntaxTree.ParseText(source.Code, ParseOptions).GetCompilationUnitRoot();
        foreach (var statement in root.Members.OfType<GlobalStatementSyntax>())
        {
            // One with a syntax error stays, so that the error is reported.
            if (!statement.ContainsDiagnostics)
            {
                code.AsSpan(statement.Span.Start, statement.Span.Length).Fill(' ');
            }
        }

        return CSharpSyntaxTree.ParseText(new string(code), ParseOptions, source.Path);
    }

    /// <summary>The full name of the class that a generated file completes.</summary>
    private static string ClassIn(Compilation compilation, SyntaxTree tree)
    {
        var types = tree.GetRoot().DescendantNodes().OfType<TypeDeclarationSyntax>();
        var space = types.First(type => type.BaseList?.ToString().Contains(nameof(ISpace), StringComparison.Ordinal) == true);
        return compilation.GetSemanticModel(tree).GetDeclaredSymbol(space)!.ToDisplayString();
    }

    /// <summary>Loading the whole framework would take longer than compiling.</summary>
    private static MetadataReference[] ReferencesOfGeneratedCode() =>
    [
        Net100.References.SystemRuntime, Net100.References.SystemRuntimeNumerics, Net100.References.SystemMemory,
        Net100.References.SystemCollections, Net100.References.SystemThreading, Net100.References.netstandard,
    ];

    private static MetadataReference[] ReferencesOfAnyProgram() =>
        [.. Net100.References.All, MetadataReference.CreateFromFile(typeof(MathNet.Numerics.Constants).Assembly.Location)];

    /// <summary>What the generator made of some sources.</summary>
    /// <param name="Compilation">The sources with the generated files.</param>
    /// <param name="Generated">A file for each declaration.</param>
    /// <param name="Warnings">The generator's warnings, as they are printed.</param>
    private sealed record GeneratorRun(Compilation Compilation, SyntaxTree[] Generated, string Warnings);
}
