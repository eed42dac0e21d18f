extern alias generator;

using generator::QuadDsl.Generators;
using generator::QuadDsl.Generators.Common;
using generator::QuadDsl.Generators.Diagnostics;
using generator::QuadDsl.Generators.Syntax;

namespace QuadDsl.Generators.Tests.Fuzzing;

/// <summary>The front end on arbitrary text, and on valid declarations with a few tokens changed.</summary>
public class TextTests
{
    private static readonly string[] Words =
    [
        .. "x y z z1 k n f p r j e pi inf 0 1 2 3 0.5 1e400".Split(' '),
        .. "+ - * / ^ | ( ) ( ) , , [ ] .. ~ = < >= != and or not if for in ' 'a' data".Split(' '),
        .. "sum product min diff integral polynomials hermite jacobi besselj sqrt exp re tensor induced".Split(' '),
        .. "Normal Simplex MultiNormal Polygon Samples Ball".Split(' '),
    ];

    private static readonly (AttributeKind Kind, string Text)[] Valid =
    [
        (AttributeKind.Measure, "( x , y ) ~ MultiNormal ( ( 0 , p ) , ( ( 1 , 0 ) , ( 0 , 1 ) ) )"),
        (AttributeKind.Measure, "z [ 1 .. p ] ~ Uniform ( x , r )"),
        (AttributeKind.Let, "r = sqrt ( x ^ 2 + | y | ) + if ( p > 1 , 1 , 2 )"),
        (AttributeKind.Density, "product ( z [ k ] + min ( x , n ) for k in 1 .. p for n in 0 .. 2 )"),
        (AttributeKind.Where, "0 < x <= 1 and not y > p or p == 2"),
        (AttributeKind.Basis, "r * polynomials ( p , tensor ) , "
            + "exp ( j * n * x ) * hermite ( n , z [ 1 ] ) for n in 0 .. p if n != 1 , diff ( ( x + j ) ^ p , x )"),
        (AttributeKind.Functional, "integral ( r * f - diff ( y * f , x , 2 ) ) / p + sum ( k * f ( k , 0 , 1 , 1 ) for k in 1 .. p )"),
        (AttributeKind.ApproximationWeight, "1 + besselj ( p , x ) * 2"),
    ];

    [Fact]
    public void ArbitraryTextGivesDiagnosticsInsideTheText()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 1500; trial++)
        {
            string Character() => ((char)random.Next(random.Next(2) == 0 ? 128 : char.MaxValue + 1)).ToString();
            string Word() => trial % 4 == 0 ? Character() : Words[random.Next(Words.Length)] + " ";
            string Text() => string.Concat(Enumerable.Range(0, random.Next(9)).Select(_ => Word()));
            var output = Compile([.. AttributeText.Kinds.Select(kind => (kind, Text()))]);
            Assert.NotEmpty(output.Mistakes);
        }
    }

    [Fact]
    public void AMutatedDeclarationIsRefusedOrCompilesAndRuns()
    {
        var random = new Random(2);
        var accepted = new List<string>();
        Assert.Empty(Compile(Valid).Mistakes);
        for (int trial = 0; trial < 1500; trial++)
        {
            var attributes = Valid.ToArray();
            int victim = random.Next(Valid.Length);
            var tokens = Valid[victim].Text.Split(' ').ToList();
            for (int edit = random.Next(3); edit >= 0; edit--)
            {
                int at = random.Next(tokens.Count);
                string word = random.Next(2) == 0 ? Words[random.Next(Words.Length)] : tokens[random.Next(tokens.Count)];
                tokens[at] = random.Next(4) switch { 0 => "", 1 => $"{tokens[at]} {word}", _ => word };
            }

            attributes[victim].Text = string.Join(' ', tokens);
            if (Compile(attributes).Mistakes.Count == 0 && attributes[victim].Text != Valid[victim].Text)
            {
                string lines = string.Join('\n', attributes.Select(attribute => $"{attribute.Kind}: {attribute.Text}"));
                accepted.Add(Build.Class(lines, "int p", $"S{accepted.Count}"));
            }
        }

        string[] sample = [.. accepted.Take(50)];
        var build = new Build(sample);
        Assert.InRange(sample.Index().Count(space => Runs(build.New($"S{space.Index}", 2))), 35, 50);

        static bool Runs(ISpace space)
        {
            try
            {
                var formula = new Formula(space);
                return formula.Rows(new double[9]).Length == formula.Gradient(new double[9], new double[9]).Length;
            }
            catch (InvalidProblemException)
            {
                return false;
            }
        }
    }

    [Fact]
    public void PrintingAndParsingAgainKeepsTheMeaning()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 2000; trial++)
        {
            var term = Term.Draw(random, 1 + (trial % 5));
            var report = new Report([]);
            var tokens = Lexer.Read(new AttributeText(AttributeKind.Basis, term.ToString(), 0));
            var parsed = new Parser(new TokenReader(tokens), report).Item();
            Assert.Empty(report.Mistakes);
            Assert.Equal(Prefix(term), Prefix(ToTerm(parsed)));
        }
    }

    private static string Prefix(Term term) => $"{term.Head}({string.Join(' ', term.Parts.Select(Prefix))})";

    private static Term ToTerm(Node node) => node switch
    {
        Number number => new(number.Digits),
        Name name => new(name.Text),
        Unary unary => new(unary.Operator == "-" ? "neg" : unary.Operator, ToTerm(unary.Operand)),
        Binary binary => new(binary.Operator, ToTerm(binary.Left), ToTerm(binary.Right)),
        Comparison comparison => new(comparison.Operators.Single(), [.. comparison.Operands.Select(ToTerm)]),
        Call call => new(call.Function!, [.. call.Arguments.Select(ToTerm)]),
        _ => ToTerm(((Comprehension)node).Body),
    };

    private static Output Compile((AttributeKind Kind, string Text)[] attributes)
    {
        var output = Compiler.Compile(BareDeclaration.Of(attributes), default);
        Assert.All(output.Mistakes, mistake =>
        {
            bool isInsideText = mistake.Span is not { } span || (span.Start <= span.End && span.End <= span.Source.Text.Length);
            Assert.True(mistake.Rule != Catalogue.Internal && isInsideText, $"{mistake.Message}\n{string.Join('\n', attributes)}");
        });
        return output;
    }
}
