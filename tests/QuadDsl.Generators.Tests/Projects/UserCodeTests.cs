using System.Globalization;
using Microsoft.CodeAnalysis;

namespace QuadDsl.Generators.Tests.Projects;

/// <summary>C# as people write it. Each project must compile without a warning, and its space must evaluate.</summary>
public class UserCodeTests
{
    private const string Line = "[Measure(\"x ~ Uniform(0, 1)\")]";
    private const string Space = Line + "[Basis(\"N * x\")]";

    private const string Everything = """
        [Measure("x[1..N] ~ Normal(-0.5, 1e-7)"), Let("z = exp(j * x1) + erf(N) * sqrt(pi)"), Where("x1 < inf and N > -1")]
        [Basis("z^n * hermite(n + 2, x1) * cos(n * x1) * x1^n for n in -2..N, sign(N) * polynomials(N)")]
        [Functional("f(-1.5, 2, 3) + integral(z * f)")]
        """;

    [Theory]
    [InlineData("S", Space + "partial class S(int N);")]
    [InlineData("A.B.S", "namespace A.B; " + Space + "sealed partial class S(double N);")]
    [InlineData(
        "A.B.S",
        "namespace A { namespace B { " + Space + "partial class S(int N); } "
        + Space + "partial class S(int N); " + Space + "partial class s_(int N); " + Space + "partial class S_(int N); }")]
    [InlineData(
        "S",
        Space + "partial class S(int N); " + Space + "partial class S<T>(int N); "
        + Space + "partial class S<T, U>(int N) where T : class;")]
    [InlineData(
        "A+B+C+D+S",
        "static partial class A { partial interface B { readonly partial record struct C { ref partial struct D { "
        + Space + "private partial class S(int N); } } } }")]
    [InlineData(
        "namespace.class",
        "namespace @namespace; " + Space + "partial class @class(int N); " + Space + "partial class @record<@int>(int N);")]
    [InlineData("S", Space + "partial record S(int N);")]
    [InlineData("S", "record Base(int N); " + Space + "sealed partial record S(int N) : Base(N);")]
    [InlineData("S", "class Base(int n) { public int Size => n; } " + Space + "partial class S(int N) : Base(N);")]
    [InlineData("S", Space + "partial class S(int N) { public int Size { get; } = N; }")]
    [InlineData("S", Space + "partial class S(int N) { public int Size => N; public S() : this(1) { } }")]
    [InlineData("S", Space + "partial class S(int N) { public int N { get; } = N; }")]
    [InlineData(
        "S",
        Space + "partial class S(in int N, string unrelated = \"\") { public string Other => unrelated; "
        + "public S(int n) : this(in n, \"\") { } }")]
    [InlineData("S", Line + "[Basis(\"1\")] partial class Base; " + Space + "partial class S(int N) : Base;")]
    [InlineData(
        "S",
        "using Q = QuadDsl.BasisAttribute; "
        + "[Q(\"N * x\"), global::QuadDsl.MeasureAttribute(\"x ~ Uniform(0, 1)\"), Other.Basis] "
        + "partial class S(int N); namespace Other { class BasisAttribute : System.Attribute; }")]
    [InlineData(
        "S",
        Space + "partial class S(int N) { public int Dimension => 1; public void Christoffel() { } public class Representer; }")]
    [InlineData("Basis", Space + "partial class Basis(int N);")]
    [InlineData("S", Line + "[Basis(\"Dimension * x\")] partial record S(int Dimension);")]
    [InlineData(
        "S",
        "enum Dimension { One } class Base { public string FunctionCount => \"\"; } "
        + Space + "partial class S(int N) : Base { public object D => Dimension.One; public int F => FunctionCount.Length; }")]
    [InlineData(
        "S",
        "[Measure(\"double ~ Uniform(0, 1)\"), Let(\"values = double * base\"), Let(\"T = values\"), "
        + "Basis(\"T * row for row in 1..1\")] partial class S(int @base);")]
    [InlineData(
        "S",
        "[Measure(\"values ~ Uniform(0, 1)\"), Let(\"t1 = values * Basis\"), "
        + "Basis(\"sum(t1 * λ for λ in 1..1) * _ for _ in 1..1\")] partial record S(int Basis);")]
    public void CompilesAndRuns(string type, string source) => Assert.Equal([6], new Formula(new Build(source).New(type, 3)).Rows(2));

    [Fact]
    public void AGenericTypeRuns()
    {
        var build = new Build(
            $"partial class Outer<T> {{ {Space} public partial record S<U>(int N) where U : struct; }}",
            "static class Program { public static object Run() => new Outer<string>.S<int>(3); }");
        Assert.Equal([6], new Formula((ISpace)build.Run()!).Rows(2));
    }

    [Fact]
    public void TheUsersOwnNamesDoNotCaptureOurs()
    {
        string[] names =
        [
            "System", "Math", "Vector", "QuadDsl", "CodeModel", "Span<T>", "Complex", "Space",
            "ISpace", "Symbol", "Column<T>", "Law", "Formulas", "T", "@var", "MethodImplAttribute",
        ];
        string classes = string.Concat(names.Select(name => $"class {name};"));
        var build = new Build($"namespace User; {Everything} partial class S(int N); {classes}", "class CodeModel;");
        Assert.Equal(7, new Formula(build.New("User.S", 3)).Declaration.Terms.Count);
    }

    [Fact]
    public void AttributesSpreadOverPartsAreTakenByFileName()
    {
        string[] files =
        [
            "[Basis(\"1\")] partial class S;",
            $"{Line} partial class S(int N); [Basis(\"N\")] partial class S;",
            "[Basis(\"x\"), Basis(\"-x\")] partial class S;",
        ];
        var build = new Build(files);
        Assert.Equal([1, 3, 2, -2], new Formula(build.New("S", 3)).Rows(2));
        var reversed = new Build(project => project.RemoveAllSyntaxTrees().AddSyntaxTrees(project.SyntaxTrees.Reverse()), files);
        Assert.Equal(build.Files, reversed.Files);
    }

    [Fact]
    public void ConstantsComeFromAnywhereAndKeepTheirValues()
    {
        var build = new Build(
            """
            partial class Outer
            {
                const byte Small = 200;

                [Measure("x ~ " + Shared.Law), Basis($"{nameof(Whole)} / 4, Far, -Far, Tiny, Huge, Third, Single, Small, Inherited, Long")]
                public partial class S : Shared
                {
                    const double Whole = 2, Far = double.NegativeInfinity, Tiny = double.Epsilon, Huge = double.MaxValue, Third = 1.0 / 3;
                    const float Single = 0.1f;
                    const long Long = long.MinValue;
                }
            }
            """,
            "class Shared { public const string Law = \"Normal(0, 1)\"; protected const int Inherited = -7; }");
        Assert.Equal(
            [0.5, double.NegativeInfinity, double.PositiveInfinity, double.Epsilon, double.MaxValue, 1.0 / 3, 0.1f, 200, -7, long.MinValue],
            new Formula(build.New("Outer+S")).Rows(0));
    }

    [Fact]
    public void ARecordKeepsItsEqualityAndACopyGetsItsOwnSpace()
    {
        var build = new Build($$"""
            {{Space}} partial record S(int N) { public int N { get; set; } = N; }
            static class Program
            {
                public static object Run()
                {
                    S first = new(3), twin = new(3), changed = new(1);
                    _ = (((ISpace)first).Space, ((ISpace)changed).Space);
                    changed.N = 4;
                    return new ISpace[] { first, twin, first with { }, first with { N = 5 }, changed };
                }
            }
            """);
        var spaces = (ISpace[])build.Run()!;
        Assert.Equal((spaces[0], spaces[0].GetHashCode(), "S { N = 3 }"), (spaces[1], spaces[1].GetHashCode(), spaces[0].ToString()));
        Assert.Same(spaces[0].Space, spaces[0].Space);
        Assert.NotSame(spaces[0].Space, spaces[2].Space);
        Assert.Equal([3, 3, 3, 5, 4], spaces.Select(space => new Formula(space).Rows(1)[0]));
    }

    [Fact]
    public void APublicSpaceIsDocumentedWithItsDeclaration()
    {
        var build = new Build($"/// <summary>Mine.</summary>\n{Line}[Where(\"x < 1\"), Basis(\"1\")] public partial class S;");
        Assert.NotEmpty(build.Emit());
        var type = build.Compilation.GetTypeByMetadataName("S")!;
        var members = type.GetMembers()
            .Where(member => member.DeclaredAccessibility == Accessibility.Public)
            .Where(member => member is IPropertySymbol or IMethodSymbol { MethodKind: MethodKind.Ordinary })
            .ToList();
        Assert.Equal(10, members.Count);

        // The declaration is written once, above the formula, and each member takes it from there.
        var formula = Assert.Single(type.GetTypeMembers());
        string inherited = $"<inheritdoc cref=\"{formula.GetDocumentationCommentId()}\" path=\"/remarks\"/>";
        Assert.Contains("Where: x &lt; 1", formula.GetDocumentationCommentXml(CultureInfo.InvariantCulture));
        Assert.All(members, member => Assert.Contains(inherited, member.GetDocumentationCommentXml(CultureInfo.InvariantCulture)));
        Assert.Single(build.Files["S.g.cs"].Split('\n'), line => line.Contains("Where: x &lt; 1"));
    }

    [Fact]
    public void QuotedTextStaysText()
    {
        const string Text = "\"); class X { } // */ </code> ]]> & \\ {0} \0 \u0085 \u2028 \ud800 \uffff \n #error";
        string measure = $"(x, y) ~ Polygon('{Text}')";
        string literal = Microsoft.CodeAnalysis.CSharp.SymbolDisplay.FormatLiteral(measure, quote: true);
        var build = new Build($"/// <summary>Mine.</summary>\n[Measure({literal}), Basis(\"x\\u2028+\\ny\")] public partial class S;");
        var declaration = new CodeModel.Declaration();
        Assert.Throws<InvalidProblemException>(() => build.New().Space.Evaluator.Formula.Describe(declaration));
        Assert.Equal(measure, declaration.Sources[0].Value);
    }

    [Fact]
    public void AFriendAssemblyCanDeclareSpacesToo()
    {
        var library = new Build(
            project => project.WithAssemblyName("Library"),
            $"[assembly: System.Runtime.CompilerServices.InternalsVisibleTo(\"User\")] {Space} partial class Base(int N);");
        var friend = new Build(
            project => project.AddReferences(MetadataReference.CreateFromImage(library.Emit())),
            $"{Line}[Basis(\"1, x\")] partial class S() : Base(1) "
            + "{ public double Both => Christoffel(0) + new Base(2).Christoffel(0); }");
        Assert.NotEmpty(friend.Emit());
    }

    [Fact]
    public void OnAStructOnlyTheCompilerComplains()
    {
        var build = new Build(Space + "partial record struct S(int N);");
        Assert.Empty(build.Diagnostics);
        Assert.Equal(2, build.Complaints.Count(complaint => complaint.Contains("CS0592")));
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("fi-FI")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    public void CultureAndLineEndingsChangeNoByte(string culture)
    {
        const string Source = $$""""
            {{Everything}}
            [Basis("""
                Low, 1e-30 / 7,
                x1 + 1234567.25
                """)]
            partial class S(int N) { const double Low = -1234.5e-20; }
            """";
        var expected = new Build(Source).Files;
        var original = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new(culture);
            var build = new Build(Source.ReplaceLineEndings("\r\n"));
            Assert.Equal(expected, build.Files);
            Assert.DoesNotContain('\r', build.Files["S.g.cs"]);
            Assert.EndsWith("with n = -2", new Formula(build.New("S", 3)).Declaration.Terms[0].Text, StringComparison.Ordinal);
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }
}
