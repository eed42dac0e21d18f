using System.Numerics.Tensors;
using QuadDsl.Bases;
using QuadDsl.Kernels;

namespace QuadDsl.Searches;

/// <summary>
/// The equations Σ w ψ(x) = ℓ as a real system. Complex weights are their real parts followed by
/// their imaginary parts, with the matrix [Re −Im; Im Re]; its transpose then acts as the adjoint.
/// </summary>
/// <param name="Matrix">A row for each equation, a column for each unknown.</param>
/// <param name="Target">The right-hand side.</param>
/// <param name="IsComplex">Whether there are two unknowns for each point.</param>
internal sealed record MomentEquations(Matrix Matrix, double[] Target, bool IsComplex)
{
    /// <summary>The equations at points where φ has these values, with real weights if the paper's are real.</summary>
    public static MomentEquations Of(SpaceBasis basis, Functional functional, Matrix values)
    {
        if (functional.IsRealPreserving)
        {
            return new MomentEquations(values, functional.Real!, IsComplex: false);
        }

        var (real, imaginary) = Parts(basis, values);
        imaginary ??= new Matrix(real.Rows, real.Columns);
        var negated = Tables.Stack([imaginary]);
        TensorPrimitives.Negate(negated.Data, negated.Data);
        var matrix = Tables.Stack([Tables.Join([real, negated]), Tables.Join([imaginary, real])]);
        var moments = functional.Orthonormal;
        double[] target = [.. moments.Select(moment => moment.Real), .. moments.Select(moment => moment.Imaginary)];
        return new MomentEquations(matrix, target, IsComplex: true);
    }

    /// <summary>The real and imaginary parts of ψ, from φ; φ itself if V is closed under conjugation.</summary>
    public static (Matrix Real, Matrix? Imaginary) Parts(SpaceBasis basis, Matrix values)
    {
        if (basis.IsClosed)
        {
            return (values, null);
        }

        var both = new Matrix(0, 0);
        Products.Multiply(basis.ComplexFrame!.Parts, values, both);
        return (Tables.Join([both], 0, basis.Dimension), Tables.Join([both], basis.Dimension, basis.Dimension));
    }
}
