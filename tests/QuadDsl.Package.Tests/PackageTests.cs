using System.Globalization;
using System.IO.Compression;

namespace QuadDsl.Package.Tests;

public sealed class PackageTests(LocalFeed feed) : IClassFixture<LocalFeed>
{
    private const string Console =
        "<OutputType>Exe</OutputType><ImplicitUsings>enable</ImplicitUsings><InvariantGlobalization>true</InvariantGlobalization>";

    private static readonly string Package = $"""<PackageReference Include="QuadDsl" Version="{LocalFeed.Version}" />""";

    [Fact]
    public void ThereAreTwoPackagesAndTheirSymbols()
    {
        static string[] Files(string id) => [$"{id}.{LocalFeed.Version}.nupkg", $"{id}.{LocalFeed.Version}.snupkg"];
        Assert.Equal(
            [.. Files("QuadDsl"), .. Files("QuadDsl.Cli")],
            Directory.GetFiles(feed.Packages).Select(Path.GetFileName).Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData(
        "QuadDsl", "lib/net10.0/QuadDsl.Engine", "analyzers/dotnet/cs/QuadDsl.Generators.dll", "analyzers/dotnet/cs/QuadDsl.CodeFixes.dll")]
    [InlineData("QuadDsl.Cli", "tools/net10.0/any/quaddsl", "tools/net10.0/any/QuadDsl.Generators.dll")]
    public void APackageIsComplete(string id, string assembly, params string[] generators)
    {
        using var package = ZipFile.OpenRead(Path.Combine(feed.Packages, $"{id}.{LocalFeed.Version}.nupkg"));
        using var symbols = ZipFile.OpenRead(Path.Combine(feed.Packages, $"{id}.{LocalFeed.Version}.snupkg"));
        string[] expected = ["README.md", "LICENSE", $"{assembly}.dll", $"{assembly}.xml", .. generators];
        Assert.All(expected, name => Assert.Contains(name, package.Entries.Select(entry => entry.FullName)));
        Assert.NotNull(symbols.GetEntry($"{assembly}.pdb"));

        using var reader = new StreamReader(package.GetEntry($"{id}.nuspec")!.Open());
        string manifest = reader.ReadToEnd();
        Assert.Contains("""<license type="expression">MIT</license>""", manifest);
        Assert.DoesNotMatch("""<dependency id="(Microsoft.CodeAnalysis|QuadDsl)""", manifest);
    }

    [Fact]
    public async Task ANewProjectFindsThePapersRule()
    {
        WriteProject("First", Console, Package, """
            using QuadDsl;

            var rule = Quadrature.Positive(new SingularHermite(N: 60));
            double value = rule.Integrate(x => Math.Cos(x));
            Console.WriteLine($"{rule.Count} {rule.Weights.Min()} {rule.Integrate(x => 1)} {value}");

            [Measure("x ~ Normal(0, 1)")]
            [Let("psi = |x + 1/2|^0.49 * |x - 1/2|^0.49")]
            [Basis("1, psi, |x - 1|^-0.24 * |x|^-0.24 * |x + 1|^-0.24")]
            [Basis("hermite(n, x) for n in 1..N-3")]
            [Functional("integral(psi * f)")]
            partial class SingularHermite(int N);
            """);
        double[] printed = Numbers(await feed.Run("dotnet", "run", "--project", "First"));
        Assert.InRange(printed[0], 1, 60);
        Assert.True(printed[1] > 0);

        // The integrals of psi and of psi cos x against the normal law, by adaptive integration between the breakpoints.
        Assert.Equal(0.7617634011537661, printed[2], 1e-12);
        Assert.Equal(0.22926897399520835, printed[3], 1e-10);
    }

    [Fact]
    public async Task AStrictLibraryServesAnApplicationWithoutThePackage()
    {
        const string Strict = "<IsAotCompatible>true</IsAotCompatible><GenerateDocumentationFile>true</GenerateDocumentationFile>"
            + "<AnalysisLevel>latest-recommended</AnalysisLevel>";
        WriteProject("Library", Strict, Package, """
            using QuadDsl;

            namespace Library;

            /// <summary>Polynomials on a triangle, a logarithm, and a wave.</summary>
            [Measure("(x, y) ~ Simplex()"), Basis("polynomials(p), ln(1 + x), exp(j * y)")]
            public partial class Triangle(int p)
            {
                /// <summary>The integral of x y, by a rule that has been through JSON.</summary>
                public double Moment() => QuadratureRule.FromJson(Quadrature.Positive(this).ToJson()).Integrate((x, y) => x * y);
            }
            """);
        const string Library = """<ProjectReference Include="../Library/Library.csproj" />""";
        WriteProject("Application", Console, Library, "Console.WriteLine(new Library.Triangle(2).Moment());");
        Assert.Equal(1.0 / 24, Numbers(await feed.Run("dotnet", "run", "--project", "Application")).Single(), 1e-13);
    }

    [Fact]
    public async Task TheInstalledToolFindsARule()
    {
        await feed.Run(
            "dotnet", "tool", "install", "QuadDsl.Cli", "--version", LocalFeed.Version,
            "--tool-path", "tools", "--configfile", "nuget.config");
        string tool = Path.Combine(feed.Root, "tools", "quaddsl");
        string csv = await feed.Run(tool, "rule", "--measure", "x ~ Normal(0, 1)", "--basis", "polynomials(p), |x|", "--set", "p=6");
        Assert.StartsWith("x,weight\n", csv);
        double[][] rows = [.. Numbers(csv["x,weight".Length..]).Chunk(2)];
        Assert.InRange(rows.Length, 1, 8);
        Assert.All(rows, row => Assert.True(row[1] > 0));
        Assert.Equal(15, rows.Sum(row => row[1] * Math.Pow(row[0], 6)), 1e-10);
        Assert.Equal(Math.Sqrt(2 / Math.PI), rows.Sum(row => row[1] * Math.Abs(row[0])), 1e-12);
    }

    private static double[] Numbers(string text)
    {
        string[] words = text.Split([' ', ',', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        return Array.ConvertAll(words, word => double.Parse(word, CultureInfo.InvariantCulture));
    }

    private void WriteProject(string name, string properties, string reference, string code)
    {
        feed.Write($"{name}/{name}.cs", code);
        feed.Write($"{name}/{name}.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <TargetFramework>net10.0</TargetFramework>
                <Nullable>enable</Nullable>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                {properties}
              </PropertyGroup>
              <ItemGroup>{reference}</ItemGroup>
            </Project>
            """);
    }
}
