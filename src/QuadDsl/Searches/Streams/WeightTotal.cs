using System.Numerics;
using QuadDsl.Kernels;

namespace QuadDsl.Searches;

/// <summary>The sum of some weights, in a unit that keeps them and their sum within the range of doubles.</summary>
/// <param name="Sum">Σ w.</param>
/// <param name="Compensation">What adding totals has rounded off that sum.</param>
/// <param name="Size">Σ |Re w| + |Im w|.</param>
/// <param name="Unit">These three, and the weights that they sum, stand for their product with 2 to this power.</param>
internal readonly record struct WeightTotal(Complex Sum, Complex Compensation, double Size, int Unit)
{
    /// <summary>The exponent of a block's largest weight: far from overflow, with room below for all that a mass of 1 can hold.</summary>
    private const int LargestExponent = 128;

    /// <summary>Weights are rounded, so a sum below this share of their sizes may stand for zero.</summary>
    private const double CancelledShare = 16 * Vectors.Epsilon;

    public Complex Value => Sum + Compensation;

    /// <summary>Whether the weights' sum is real and positive, by more than their rounding.</summary>
    public bool IsPositive => Value.Real > CancelledShare * Size && Math.Abs(Value.Imaginary) <= CancelledShare * Size;

    /// <summary>The natural logarithm of a positive total, with its unit.</summary>
    public double Log
    {
        get
        {
            double plain = Math.ScaleB(Value.Real, Unit);
            return double.IsNormal(plain) ? Math.Log(plain) : Math.Log(Value.Real) + (Unit * Math.Log(2));
        }
    }

    /// <summary>Chooses a unit for a block of input, converts its weights to it, and sums them.</summary>
    public static WeightTotal ConvertAndSum(Block block)
    {
        double largest = Math.Max(Vectors.Largest(block.Weights), Vectors.Largest(block.ImaginaryWeights));
        if (largest == 0)
        {
            return default;
        }

        int unit = Math.ILogB(largest) - LargestExponent;
        block.ScaleWeights(-unit);
        var sum = new Complex(SumOf(block.Weights), SumOf(block.ImaginaryWeights));
        double size = Vectors.SumOfSizes(block.Weights) + Vectors.SumOfSizes(block.ImaginaryWeights);
        return new WeightTotal(sum, Compensation: 0, size, unit);
    }

    /// <summary>The total of both, in the larger of their units. That of a total with no terms means nothing.</summary>
    public WeightTotal Plus(WeightTotal other)
    {
        if (Size == 0 || other.Size == 0)
        {
            return Size == 0 ? other : this;
        }

        int unit = Math.Max(Unit, other.Unit);
        var a = InUnit(unit);
        var b = other.InUnit(unit);

        // Knuth's TwoSum.
        Complex sum = a.Sum + b.Sum;
        Complex added = sum - a.Sum;
        Complex roundingError = a.Sum - (sum - added) + (b.Sum - added);
        return new WeightTotal(sum, a.Compensation + b.Compensation + roundingError, a.Size + b.Size, unit);
    }

    public WeightTotal InUnit(int unit)
    {
        double factor = Math.ScaleB(1, Unit - unit);
        return new WeightTotal(Sum * factor, Compensation * factor, Size * factor, unit);
    }

    private static double SumOf(ReadOnlySpan<double> weights)
    {
        CompensatedSum sum = default;
        foreach (double weight in weights)
        {
            sum.Add(weight);
        }

        return sum.Value;
    }
}
