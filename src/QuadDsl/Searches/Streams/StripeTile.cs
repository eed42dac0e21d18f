using System.Runtime.CompilerServices;
using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Searches;

/// <summary>
/// A function at eight points of each lane's group: a vector from each of eight stripes. They are fields,
/// and every operation names them all, because the JIT keeps fields in registers and arrays in memory.
/// </summary>
[method: MethodImpl(Lanes.Inline)]
internal struct StripeTile<T>(T a, T b, T c, T d, T e, T f, T g, T h)
    where T : struct, ILanes<T>
{
    private T a = a, b = b, c = c, d = d, e = e, f = f, g = g, h = h;

    public static StripeTile<T> Ones
    {
        [MethodImpl(Lanes.Inline)]
        get => new StripeTile<T>(1, 1, 1, 1, 1, 1, 1, 1);
    }

    /// <summary>Reads eight vectors that lie <paramref name="step"/> doubles apart, unchecked.</summary>
    [MethodImpl(Lanes.Inline)]
    public static StripeTile<T> Load(ref double x, nint step) => new(
        Lanes.At<T>(ref x), Lanes.At<T>(ref x, step), Lanes.At<T>(ref x, 2 * step), Lanes.At<T>(ref x, 3 * step),
        Lanes.At<T>(ref x, 4 * step), Lanes.At<T>(ref x, 5 * step), Lanes.At<T>(ref x, 6 * step), Lanes.At<T>(ref x, 7 * step));

    [MethodImpl(Lanes.Inline)]
    public static StripeTile<T> Product(in StripeTile<T> x, in StripeTile<T> y) =>
        new StripeTile<T>(x.a * y.a, x.b * y.b, x.c * y.c, x.d * y.d, x.e * y.e, x.f * y.f, x.g * y.g, x.h * y.h);

    [MethodImpl(Lanes.Inline)]
    public readonly StripeTile<T> Abs() => new(T.Abs(a), T.Abs(b), T.Abs(c), T.Abs(d), T.Abs(e), T.Abs(f), T.Abs(g), T.Abs(h));

    /// <summary>For each lane, the sum of the eight products, in two chains that hide each other's latency.</summary>
    [MethodImpl(Lanes.Inline)]
    public readonly T Dot(in StripeTile<T> y) =>
        T.MultiplyAdd(a, y.a, T.MultiplyAdd(b, y.b, T.MultiplyAdd(c, y.c, d * y.d)))
        + T.MultiplyAdd(e, y.e, T.MultiplyAdd(f, y.f, T.MultiplyAdd(g, y.g, h * y.h)));

    /// <summary>Multiplies by slope · x + shift.</summary>
    [MethodImpl(Lanes.Inline)]
    public void MultiplyByLine(in StripeTile<T> x, T slope, T shift)
    {
        a *= T.MultiplyAdd(x.a, slope, shift);
        b *= T.MultiplyAdd(x.b, slope, shift);
        c *= T.MultiplyAdd(x.c, slope, shift);
        d *= T.MultiplyAdd(x.d, slope, shift);
        e *= T.MultiplyAdd(x.e, slope, shift);
        f *= T.MultiplyAdd(x.f, slope, shift);
        g *= T.MultiplyAdd(x.g, slope, shift);
        h *= T.MultiplyAdd(x.h, slope, shift);
    }

    /// <summary>Field by field, which keeps this tile in registers.</summary>
    [MethodImpl(Lanes.Inline)]
    public readonly void Store(ref StripeTile<T> target)
    {
        target.a = a;
        target.b = b;
        target.c = c;
        target.d = d;
        target.e = e;
        target.f = f;
        target.g = g;
        target.h = h;
    }
}
