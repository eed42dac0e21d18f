extern alias generator;

using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using QuadDsl.Cli.Declarations;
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

    private static readonly CSharpParseOptions Language = new(LanguageVersion.CSharp14);

    private static readonly MetadataReference[] Engine =
    [
        MetadataReference.CreateFromFile(typeof(ISpace).Assembly.Location),
        MetadataReference.CreateFromFile(typeof(NetTopologySuite.Geometries.Geometry).Assembly.Location),
    ];

    public static CompiledAssembly Compile(IReadOnlyList<Source> sources, CancellationToken cancellation)
    {
        var (compilation, _, warnings) = RunGenerator(sources, cancellation);
        using var image = new MemoryStream();
        var result = compilation.Emit(image, cancellationToken: cancellation);
        DiagnosticText.ThrowOnError(result.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error), sources);
        return new(image.ToArray(), warnings);
    }

    /// <summary>The generated code of one class, or of all if none is named.</summary>
    public static (string Code, string Warnings) Generate(IReadOnlyList<Source> sources, string? className, CancellationToken cancellation)
    {
        var (compilation, generated, warnings) = RunGenerator(sources, cancellation);
        if (className is not null || generated is [])
        {
            generated = [generated[DeclaredClass.Choose(Array.ConvertAll(generated, tree => ClassIn(compilation, tree)), className)]];
        }

        return (string.Join('\n', generated.Select(tree => tree.ToString())), warnings);
    }

    private static (Compilation Compilation, SyntaxTree[] Generated, string Warnings) RunGenerator(IReadOnlyList<Source> sources, CancellationToken cancellation)
    {
        bool fromFlags = sources is [{ Path: "" }];
        SyntaxTree[] trees = [.. sources.Select(Parse), CSharpSyntaxTree.ParseText(ImplicitUsings, Language, "usings", cancellationToken: cancellation)];
        DiagnosticText.ThrowOnError(trees.SelectMany(tree => tree.GetDiagnostics(cancellation)), sources);
        var compilation = CSharpCompilation.Create(
            "QuadDsl.Declared",
            fromFlags ? trees[..1] : trees,
            [.. Engine, .. fromFlags ? FewReferences() : AllReferences()],
            new(OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release, allowUnsafe: true, nullableContextOptions: NullableContextOptions.Enable, deterministic: true));

        var run = CSharpGeneratorDriver.Create([new SpaceGenerator().AsSourceGenerator()], parseOptions: Language)
            .RunGeneratorsAndUpdateCompilation(compilation, out var updated, out var diagnostics, cancellation)
            .GetRunResult();
        if (run.Results[0].Exception is { } failure)
        {
            throw new InvalidOperationException($"The generator failed: {failure.Message}", failure);
        }

        DiagnosticText.ThrowOnError(diagnostics, sources);
        return (updated, [.. run.GeneratedTrees], DiagnosticText.Warnings(diagnostics, sources));
    }

    /// <summary>Blanks out a program's top-level statements: they are never run, and may need the rest of its project.</summary>
    private static SyntaxTree Parse(Source source)
    {
        char[] code = source.Code.ToCharArray();
        foreach (var statement in CSharpSyntaxTree.ParseText(source.Code, Language).GetCompilationUnitRoot().Members.OfType<GlobalStatementSyntax>().Where(each => !each.ContainsDiagnostics))
        {
            code.AsSpan(statement.Span.Start, statement.Span.Length).Fill(' ');
        }

        return CSharpSyntaxTree.ParseText(new string(code), Language, source.Path);
    }

    private static string ClassIn(Compilation compilation, SyntaxTree tree) => tree.GetRoot().DescendantNodes().OfType<TypeDeclarationSyntax>()
        .Where(type => type.BaseList?.ToString().Contains(nameof(ISpace), StringComparison.Ordinal) == true)
        .Select(type => compilation.GetSemanticModel(tree).GetDeclaredSymbol(type)!.ToDisplayString())
        .First();

    /// <summary>All that generated code needs. Loading the whole framework would take longer than compiling.</summary>
    private static MetadataReference[] FewReferences() =>
    [
        Net100.References.SystemRuntime, Net100.References.SystemRuntimeNumerics, Net100.References.SystemMemory,
        Net100.References.SystemCollections, Net100.References.SystemThreading, Net100.References.netstandard,
    ];

    private static MetadataReference[] AllReferences() =>
        [.. Net100.References.All, MetadataReference.CreateFromFile(typeof(MathNet.Numerics.Constants).Assembly.Location)];
}
