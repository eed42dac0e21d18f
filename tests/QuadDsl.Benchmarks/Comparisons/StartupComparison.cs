using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace QuadDsl.Benchmarks;

/// <summary>The tool's whole run on a small problem, beside the least that any .NET program takes.</summary>
internal sealed class StartupComparison : IComparison
{
    private const double Target = 10;

    private static readonly string[] Paper =
    [
        "rule", "--measure", "x ~ Normal(0, 1)", "--let", "psi = |x + 1/2|^0.49 * |x - 1/2|^0.49",
        "--basis", "1, psi, |x - 1|^-0.24 * |x|^-0.24 * |x + 1|^-0.24", "--basis", "hermite(n, x) for n in 1..N-3",
        "--functional", "integral(psi * f)", "--set", "N=10",
    ];

    public string Name => "startup";

    public IEnumerable<Figure> Measure()
    {
        using var folder = new ScratchFolder();
        string program = WriteEmptyProgram(folder);
        double empty = Timing.Median(() => Programs.Dotnet(program));
        double first = Timing.Once(() => Programs.Tool(folder, Paper));
        double repeated = Timing.Median(() => Programs.Tool(folder, Paper), leastCalls: 11);
        yield return new Figure(
            "A repeated `quaddsl rule` on the paper's example at N = 10, against an empty .NET program",
            Timing.Text(repeated),
            Timing.Text(empty),
            $"{repeated / empty:0.0}× as long",
            $"≤ {Target}×",
            repeated <= Target * empty);
        yield return new Figure(
            "Its first run, which compiles the declaration", Timing.Text(first), Timing.Text(empty), $"{first / empty:0.0}× as long");
    }

    private static string WriteEmptyProgram(ScratchFolder folder)
    {
        var compilation = CSharpCompilation.Create(
            "empty",
            [CSharpSyntaxTree.ParseText("return;")],
            [Net100.References.SystemRuntime],
            new CSharpCompilationOptions(OutputKind.ConsoleApplication));
        compilation.Emit(folder.PathOf("empty.dll"));
        File.WriteAllText(
            folder.PathOf("empty.runtimeconfig.json"),
            """{"runtimeOptions": {"framework": {"name": "Microsoft.NETCore.App", "version": "10.0.0"}}}""");
        return folder.PathOf("empty.dll");
    }
}
