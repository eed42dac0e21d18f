using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace QuadDsl.Campaign;

/// <summary>The random choices of one problem. Numbers become parameters, so that problems of one form share a class.</summary>
/// <param name="key">What the choices depend on. It is hashed, as generators with neighbouring seeds are correlated.</param>
/// <param name="index">The problem's place in its family.</param>
internal sealed class Draw(string key, int index)
{
    /// <summary>Sums and products of a few numbers with so many significant bits are exact.</summary>
    private const int ShortBits = 10;

    /// <summary>Consecutive problems take these in turn. Most are in one or two variables, where they are cheap.</summary>
    private static readonly int[] Dimensions = [1, 2, 1, 2, 3, 1, 4, 5, 1, 2, 1, 2, 1, 2, 1, 3, 1, 2, 1, 2];

    private readonly Random random = new(BinaryPrimitives.ReadInt32LittleEndian(SHA256.HashData(Encoding.UTF8.GetBytes(key))));
    private readonly List<Parameter> parameters = [];

    public IReadOnlyList<Parameter> Parameters => parameters;

    public int Index => index;

    /// <summary>The number of variables, from 1 to 5, for a family that takes any.</summary>
    public int Dimension => Dimensions[index % Dimensions.Length];

    public bool Chance(double probability) => random.NextDouble() < probability;

    /// <summary>A whole number, with both ends included.</summary>
    public int Whole(int least, int most) => random.Next(least, most + 1);

    public T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];

    public double Between(double least, double most) => double.Lerp(least, most, random.NextDouble());

    /// <summary>A positive number whose logarithm is uniform.</summary>
    public double Magnitude(double least, double most) => Math.Exp(Between(Math.Log(least), Math.Log(most)));

    public Parameter Named(double value)
    {
        parameters.Add(new Parameter($"p{parameters.Count + 1}", value));
        return parameters[^1];
    }

    public Parameter Uniform(double least, double most) => Named(Between(least, most));

    public Parameter LogUniform(double least, double most) => Named(Magnitude(least, most));

    /// <summary>A whole number whose logarithm is nearly uniform.</summary>
    public Parameter Count(double least, double most) => Named(Math.Round(Magnitude(least, most)));

    /// <summary>A number near this one with few bits, for a problem that the rounding of its own constants would change.</summary>
    public Parameter Dyadic(double value)
    {
        double unit = Math.ScaleB(1, Math.ILogB(value) + 1 - ShortBits);
        return Named(Math.Round(value / unit) * unit);
    }

    /// <summary>A dyadic number of either sign, with a magnitude in this range.</summary>
    public Parameter Offset(double least, double most) => Dyadic(OneOf(-1, 1) * Magnitude(least, most));
}
