using System.ComponentModel;

namespace QuadDsl.CodeModel;

/// <summary>What the generator writes for a declaration, with its parameters fixed.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IFormula
{
    /// <summary>Tells the engine the measure, the layout of <see cref="Basis"/> and the functional.</summary>
    void Describe(Declaration declaration);

    /// <summary>
    /// Writes one value for each <see cref="Declaration.Function"/> or
    /// <see cref="Declaration.Polynomials"/> call, in their order: the function, or the factor that
    /// multiplies the polynomials. A complex one takes two rows, real part first.
    /// </summary>
    void Basis<T>(Column<T> point, Column<T> values)
        where T : struct, ILanes<T>;

    /// <summary>Writes the gradient of each row of <see cref="Basis"/>, dotted with a direction.</summary>
    void Gradient<T>(Column<T> point, Column<T> direction, Column<T> values)
        where T : struct, ILanes<T>;

    /// <summary>The approximation weight W; 1 if there is none, or if it is <c>induced</c>.</summary>
    T ApproximationWeight<T>(Column<T> point)
        where T : struct, ILanes<T>;
}
