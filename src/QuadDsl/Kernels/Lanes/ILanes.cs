using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace QuadDsl.CodeModel;

/// <summary>
/// The arithmetic that generated formulas are written in: one value per point, for as many points
/// as the type holds. One formula thus serves a single point, every vector width and the engine's
/// symbolic analysis. A condition is also a <typeparamref name="T"/>, good only for
/// <see cref="And"/>, <see cref="Or"/>, <see cref="Not"/> and <see cref="Select"/>.
/// </summary>
/// <typeparam name="T">The implementing type.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
[SuppressMessage("Naming", "CA1716", Justification = "Only generated C# calls these members.")]
public interface ILanes<T>
    where T : struct, ILanes<T>
{
    /// <summary>The same value at every point.</summary>
    static abstract implicit operator T(double value);

    /// <summary>The sum.</summary>
    static abstract T operator +(T a, T b);

    /// <summary>The difference.</summary>
    static abstract T operator -(T a, T b);

    /// <summary>The product.</summary>
    static abstract T operator *(T a, T b);

    /// <summary>The quotient.</summary>
    static abstract T operator /(T a, T b);

    /// <summary>The negative.</summary>
    static abstract T operator -(T a);

    /// <summary><c>a * b + c</c>, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>The absolute value.</summary>
    static abstract T Abs(T x);

    /// <summary>The square root.</summary>
    static abstract T Sqrt(T x);

    /// <summary>The exponential.</summary>
    static abstract T Exp(T x);

    /// <summary>The natural logarithm.</summary>
    static abstract T Log(T x);

    /// <summary>The sine.</summary>
    static abstract T Sin(T x);

    /// <summary>The cosine.</summary>
    static abstract T Cos(T x);

    /// <summary>A power whose exponent is the same at every point, as <see cref="Math.Pow"/>.</summary>
    static abstract T Pow(T x, double exponent);

    /// <summary>A power, as <see cref="Math.Pow"/>.</summary>
    static abstract T Pow(T x, T exponent);

    /// <summary>The largest whole number not above <paramref name="x"/>.</summary>
    static abstract T Floor(T x);

    /// <summary>−1, 0 or 1; NaN for NaN.</summary>
    static abstract T Sign(T x);

    /// <summary>The smaller value; NaN if either is.</summary>
    static abstract T Min(T a, T b);

    /// <summary>The larger value; NaN if either is.</summary>
    static abstract T Max(T a, T b);

    /// <summary>The angle of the point (x, y).</summary>
    static abstract T Atan2(T y, T x);

    /// <summary>A function without a vector form.</summary>
    /// <param name="kind">Which function.</param>
    /// <param name="x">Its argument.</param>
    /// <param name="order">The order of a Bessel or polygamma function.</param>
    static abstract T Apply(Special kind, T x, double order = 0);

    /// <summary>The condition <c>a &lt; b</c>.</summary>
    static abstract T Less(T a, T b);

    /// <summary>The condition <c>a &lt;= b</c>.</summary>
    static abstract T LessOrEqual(T a, T b);

    /// <summary>The condition <c>a == b</c>.</summary>
    static abstract T Equal(T a, T b);

    /// <summary>Both conditions.</summary>
    static abstract T And(T a, T b);

    /// <summary>Either condition.</summary>
    static abstract T Or(T a, T b);

    /// <summary>The opposite condition.</summary>
    static abstract T Not(T a);

    /// <summary><paramref name="a"/> where the condition holds, else <paramref name="b"/>.</summary>
    static abstract T Select(T condition, T a, T b);
}
