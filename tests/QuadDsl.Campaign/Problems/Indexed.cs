namespace QuadDsl.Campaign;

/// <summary>Text and numbers for problems in any number of variables, which are named x1, x2 and so on.</summary>
internal static class Indexed
{
    public static string Variable(int k) => $"x{k + 1}";

    /// <summary>Independent copies of a measure.</summary>
    public static string Copies(int dimension, string measure) => $"x[1..{dimension}] ~ {measure}";

    public static T[] Each<T>(int count, Func<int, T> item) => [.. Enumerable.Range(0, count).Select(item)];

    /// <summary>A term for each variable, from its index and its name.</summary>
    public static string Join(string separator, int dimension, Func<int, string, string> term) =>
        string.Join(separator, Each(dimension, k => term(k, Variable(k))));

    public static double Sum(int count, Func<int, double> term) => Each(count, term).Sum();

    public static double Product(int count, Func<int, double> factor) => Each(count, factor).Aggregate(1.0, (a, b) => a * b);

    public static double Square(double x) => x * x;
}
