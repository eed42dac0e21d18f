namespace QuadDsl.Generators.Algebra;

/// <summary>The families of polynomials, each by its name in the engine's enum <c>Family</c>.</summary>
internal static class OrthogonalPolynomials
{
    public const string Legendre = "Legendre";
    public const string Chebyshev = "Chebyshev";
    public const string Laguerre = "Laguerre";
    public const string Hermite = "Hermite";
    public const string Jacobi = "Jacobi";

    /// <summary>Only derivatives lead to this family, and to Laguerre's with a parameter.</summary>
    private const string Gegenbauer = "Gegenbauer";

    public static Expr Make(string family, Expr degree, Expr x, params Expr[] parameters) =>
        x.Graph.Make(new Head(ExprKind.Polynomial, family), [degree, x, .. parameters]);

    /// <summary>The derivative by the argument: a multiple of a polynomial of one degree less (DLMF 18.9).</summary>
    public static Expr Slope(Expr polynomial)
    {
        var graph = polynomial.Graph;
        var n = polynomial[0];
        var x = polynomial[1];
        var a = polynomial.Arguments.ElementAtOrDefault(2) ?? graph.Number(0);
        var b = polynomial.Arguments.ElementAtOrDefault(3) ?? graph.Number(0);
        return polynomial.Text switch
        {
            Legendre => Make(Gegenbauer, n - 1, x, graph.Number(3) / 2),
            Chebyshev => n * Make(Gegenbauer, n - 1, x, graph.Number(1)),
            Laguerre => -Make(Laguerre, n - 1, x, a + 1),
            Hermite => n * Make(Hermite, n - 1, x),
            Jacobi => (n + a + b + 1) / 2 * Make(Jacobi, n - 1, x, a + 1, b + 1),
            Gegenbauer => 2 * a * Make(Gegenbauer, n - 1, x, a + 1),
            _ => throw new InvalidOperationException($"{polynomial.Text} is no family of polynomials."),
        };
    }
}
