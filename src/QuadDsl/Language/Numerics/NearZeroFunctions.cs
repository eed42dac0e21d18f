namespace QuadDsl.Language;

/// <summary>Two functions that keep the digits of a small argument. The runtime's own subtract and add 1, which loses them.</summary>
internal static class NearZeroFunctions
{
    public static double ExpMinusOne(double x) => Math.Abs(x) < 1 ? 2 * Math.Exp(x / 2) * Math.Sinh(x / 2) : Math.Exp(x) - 1;

    public static double LogOnePlus(double x) => Math.Abs(x) < 0.5 ? 2 * Math.Atanh(x / (2 + x)) : Math.Log(1 + x);
}
