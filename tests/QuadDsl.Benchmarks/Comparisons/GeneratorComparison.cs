extern alias generator;

using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace QuadDsl.Benchmarks;

/// <summary>The generator's time for 100 classes like the paper's example, each in its own file.</summary>
internal sealed class GeneratorComparison : IComparison
{
    private const int Classes = 100;

    public string Name => "generator";

    public IEnumerable<Figure> Measure()
    {
        var project = CSharpCompilation.Create(
            "User",
            Enumerable.Range(0, Classes).Select(i => CSharpSyntaxTree.ParseText(Source(i))),
            [.. Net100.References.All, MetadataReference.CreateFromFile(typeof(ISpace).Assembly.Location)],
            new(OutputKind.DynamicallyLinkedLibrary));

        // The compiler binds the attributes with or without us, so that is done before the clock starts.
        _ = project.GetDeclarationDiagnostics();
        GeneratorDriver? driver = null;
        double first = Timing.Once(() => driver = Generate(project));
        if (driver!.GetRunResult() is not { GeneratedTrees.Length: Classes, Diagnostics.IsEmpty: true })
        {
            throw new InvalidOperationException("The generator did not write every class.");
        }

        double cold = Timing.Median(() => Generate(project));
        double edited = Timing.Median(() => driver = driver.RunGenerators(Edit(project)));
        double binding = Timing.Median(
            () => _ = Edit(project).SourceModule.GlobalNamespace.GetTypeMembers().Sum(type => type.GetAttributes().Length));
        yield return new($"Generator, {Classes} classes: the first run in a process", Timing.Text(first));
        yield return new("The same with nothing cached, in a warm compiler", Timing.Text(cold));
        yield return new Figure(
            "The same after an unrelated edit, against nothing cached", Timing.Text(edited), Timing.Text(cold), $"{cold / edited:0.0}×");
        yield return new Figure(
            "Of that, the compiler binding the attributes again", Timing.Text(binding), Result: $"{binding / edited:P0}");
    }

    private static CSharpCompilation Edit(CSharpCompilation project) =>
        project.AddSyntaxTrees(CSharpSyntaxTree.ParseText("class Unrelated;"));

    private static GeneratorDriver Generate(Compilation project) =>
        CSharpGeneratorDriver.Create(new generator::QuadDsl.Generators.SpaceGenerator()).RunGenerators(project);

    private static string Source(int i) => $"""
        using QuadDsl;

        [Measure("x ~ Normal({i}, 1)")]
        [Let("psi = |x + 1/2|^0.49 * |x - 1/2|^0.49")]
        [Basis("1, psi, |x - 1|^-0.24 * |x|^-0.24 * |x + 1|^-0.24")]
        [Basis("hermite(n, x) for n in 1..N-3")]
        [Functional("integral(psi * f)")]
        partial class Space{i}(int N);
        """;
}
