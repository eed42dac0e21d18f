using System.Runtime.InteropServices;
using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Tests.Kernels;

public sealed class Lanes512Tests() : LanesTests(new VectorFunctions<Lanes512>());

public sealed class LanesVectorTests() : LanesTests(new VectorFunctions<LanesVector>());

/// <summary>Each vector function against <see cref="Scalar"/>, which calls the platform's maths library.</summary>
public abstract class LanesTests
{
    private static readonly double[] Edges =
    [
        0, 1, 2, 0.5, 3, 1 + 1e-15, 1 - 1e-15,

        // The ends of the range of doubles, and numbers whose squares pass them.
        1e-320, double.Epsilon, 2.2250738585072014e-308, 1e-300, 1e-160, 1e-20, 1e20, 1e160, 1e300, double.MaxValue,

        // Where exp overflows, turns subnormal and underflows.
        708.5, 709.78, 709.79, 740, 745.1, 745.2, 1e4,

        // Where the reduction of an angle changes, cancels and gives up.
        Math.PI / 4, Math.PI / 2, Math.PI, 1e6 * Math.PI, 1e9, 1e22, double.PositiveInfinity, double.NaN,
    ];

    private readonly IFunctions vector;

    private protected LanesTests(IFunctions vector) => this.vector = vector;

    internal interface IFunctions
    {
        double[] Apply(string name, double[] a, double[] b);
    }

    [Theory]
    [InlineData("exp", 2)]
    [InlineData("log", 2)]
    [InlineData("sin", 2)]
    [InlineData("cos", 2)]
    [InlineData("pow", 3)]
    [InlineData("sqrt", 0)]
    [InlineData("floor", 0)]
    [InlineData("sign", 0)]
    [InlineData("min", 0)]
    [InlineData("max", 0)]
    [InlineData("atan2", 0)]
    [InlineData("tanh", 0)]
    [InlineData("conditions", 0)]
    public void FunctionsAgreeWithScalar(string name, double ulps)
    {
        double[] edges = [.. Edges, .. Edges.Select(x => -x)];
        double[] firsts = [.. edges.SelectMany(x => edges.Select(_ => x)), .. Arguments(1)];
        double[] seconds = [.. edges.SelectMany(_ => edges), .. Arguments(2)];
        AssertAgree(name, firsts, seconds, ulps);
    }

    [Fact]
    public void FixedPowersAgreeWithScalar()
    {
        double[] x = [.. Edges, .. Edges.Select(x => -x), .. Arguments(3).Take(4096)];
        var halves = Enumerable.Range(-16, 33).Select(k => k / 2.0);
        double[] exponents = [.. halves, 0.49, -0.24, 1.0 / 3, 31, -64, 63.5, 65, 1001, .. Edges];
        foreach (double exponent in exponents)
        {
            AssertAgree("power", x, [.. x.Select(_ => exponent)], 6);
        }
    }

    [Theory]
    [InlineData("exp")]
    [InlineData("log")]
    [InlineData("sin")]
    [InlineData("cos")]
    [InlineData("pow")]
    public void ALaneIgnoresItsNeighbours(string name)
    {
        static double[] FillVectors(double[] values) => [.. values.SelectMany(x => Enumerable.Repeat(x, 8))];
        double[] a = Arguments(4);
        double[] b = Arguments(5);
        double[] mixed = vector.Apply(name, a, b);
        double[] alone = vector.Apply(name, FillVectors(a), FillVectors(b));
        Assert.Equal(mixed, alone.Where((_, i) => i % 8 == 0));
    }

    private static double[] Arguments(int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, 40_000).Select(_ => ((2 * random.NextDouble()) - 1) * random.Next(5) switch
        {
            0 => 2,
            1 => 64,
            2 => 750,
            3 => Math.Pow(10, random.Next(-10, 12)),
            _ => Math.Pow(10, random.Next(-320, 308)),
        })];
    }

    private void AssertAgree(string name, double[] a, double[] b, double ulps)
    {
        double[] expected = new VectorFunctions<Scalar>().Apply(name, a, b);
        double[] actual = vector.Apply(name, a, b);
        for (int i = 0; i < a.Length; i++)
        {
            double size = Math.Abs(expected[i]);
            bool signsAgree = name == "sign" || double.IsNaN(size) || double.IsNegative(expected[i]) == double.IsNegative(actual[i]);
            double ulp = Math.BitIncrement(size) - size;
            bool isClose = expected[i].Equals(actual[i]) || Math.Abs(actual[i] - expected[i]) <= ulps * ulp;
            if (!signsAgree || !isClose)
            {
                Assert.Fail($"{name}({a[i]:R}, {b[i]:R}) is {actual[i]:R}, not {expected[i]:R}.");
            }
        }
    }

    internal sealed class VectorFunctions<T> : IFunctions
        where T : struct, ILanes<T>
    {
        public double[] Apply(string name, double[] a, double[] b)
        {
            double[] results = new double[a.Length];
            Span<T> x = MemoryMarshal.Cast<double, T>(a.AsSpan()), y = MemoryMarshal.Cast<double, T>(b.AsSpan());
            for (int i = 0; i < x.Length; i++)
            {
                MemoryMarshal.Cast<double, T>(results.AsSpan())[i] = Apply(name, x[i], y[i], b[0]);
            }

            return results;
        }

        private static T Apply(string name, T x, T y, double exponent) => name switch
        {
            "exp" => T.Exp(x),
            "log" => T.Log(x),
            "sin" => T.Sin(x),
            "cos" => T.Cos(x),
            "pow" => T.Pow(x, y),
            "power" => T.Pow(x, exponent),
            "sqrt" => T.Sqrt(T.Abs(x)),
            "floor" => T.Floor(-x),
            "sign" => T.Sign(x),
            "min" => T.Min(x, y),
            "max" => T.Max(x, y),
            "atan2" => T.Atan2(x, y),
            "tanh" => T.Apply(Special.Tanh, x),
            _ => T.Select(T.Or(T.And(T.Less(x, y), T.Not(T.LessOrEqual(x, 0))), T.Equal(x, y)), x - y, x / y),
        };
    }
}
