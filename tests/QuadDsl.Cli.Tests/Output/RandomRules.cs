using CsCheck;

namespace QuadDsl.Cli.Tests.Output;

/// <summary>Rules made of arbitrary bits and awkward text, for round trips.</summary>
internal static class RandomRules
{
    public const string AwkwardText = "a \"b\", */ \\\n#error c\u2028</summary> ??/";

    private static readonly Gen<double> Number = Gen.OneOf(
        Gen.Long.Select(BitConverter.Int64BitsToDouble).Where(double.IsFinite),
        Gen.Double[-1000, 1000],
        Gen.Int[-99_999, 99_999].Select(whole => whole / 1000.0),
        Gen.OneOfConst(
            0.0, -0.0, double.Epsilon, double.MaxValue, 2.2250738585072011e-308, 1e23, 9007199254740993, 1e15, 123456789012345678));

    public static Gen<QuadratureRule> Any { get; } =
        from dimension in Gen.Int[1, 4]
        from count in Gen.Int[1, 50]
        from complex in Gen.Bool
        from nodes in Number.Array[count * dimension]
        from weights in Number.Array[count]
        from imaginary in Number.Array[complex ? count : 0]
        select Of([.. Enumerable.Range(1, dimension).Select(k => $"u{k}")], nodes, weights, imaginary);

    public static QuadratureRule Of(string[] variables, double[] nodes, double[] weights, double[]? imaginary = null)
    {
        var evidence = new RuleEvidence { Warnings = [AwkwardText] };
        var source = new RuleSource([new("Basis", AwkwardText)], [new("b", double.NegativeInfinity)]);
        return new QuadratureRule(variables, nodes, weights, imaginary, evidence, source);
    }

    /// <summary>Runs a check on rules drawn from one fixed seed.</summary>
    public static void Check(Action<QuadratureRule> check, int count = 100)
    {
        var random = new PCG(1, 2024);
        for (int i = 0; i < count; i++)
        {
            check(Any.Generate(random, null, out _));
        }
    }

    public static double[] Cells(QuadratureRule rule)
    {
        List<double> cells = [];
        for (int m = 0; m < rule.Count; m++)
        {
            cells.AddRange(rule.Node(m));
            cells.Add(rule.Weights[m]);
            if (rule.IsComplex)
            {
                cells.Add(rule.ImaginaryWeights[m]);
            }
        }

        return [.. cells];
    }

    public static void AssertSameBits(IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.Equal(expected.Select(BitConverter.DoubleToInt64Bits), actual.Select(BitConverter.DoubleToInt64Bits));
}
