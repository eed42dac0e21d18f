namespace QuadDsl.Polynomials;

/// <summary>A declared function: its term, which of the term's polynomials, and the rows of its parts.</summary>
/// <param name="Term">The term's place.</param>
/// <param name="Polynomial">The polynomial's place in the term.</param>
/// <param name="Real">The row of the real part.</param>
/// <param name="Imaginary">The row of the imaginary part; −1 for a real function.</param>
internal readonly record struct DeclaredFunction(int Term, int Polynomial, int Real, int Imaginary)
{
    public bool IsComplex => Imaginary >= 0;

    /// <summary>The function's size, given that of each row.</summary>
    public double Size(double[] rowSizes) => double.Hypot(rowSizes[Real], IsComplex ? rowSizes[Imaginary] : 0);
}
