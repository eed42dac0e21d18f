using System.Numerics.Tensors;
using QuadDsl.Bases;
using QuadDsl.Kernels;

using QuadDsl.Spaces;

namespace QuadDsl.Solvers;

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
    public static MomentEquations Of(Problem problem, Functional functional, Matrix values)
    {
        if (functional.IsRealPreserving)
        {
            return new(values, functional.Real!, false);
        }

        var (real, imaginary) = Parts(problem, values);
        imaginary ??= new Matrix(real.Rows, real.Columns);
        var negated = Tables.Stack([imaginary]);
        TensorPrimitives.Negate(negated.Data, negated.Data);
        return new(
            Tables.Stack([Tables.Join([real, negated]), Tables.Join([imaginary, real])]),
            [.. functional.Orthonormal.Select(moment => moment.Real), .. functional.Orthonormal.Select(moment => moment.Imaginary)],
            true);
    }

    /// <summary>The real and imaginary parts of ψ, from φ; φ itself if V is closed under conjugation.</summary>
    public static (Matrix Real, Matrix? Imaginary) Parts(Problem problem, Matrix values)
    {
        if (problem.IsClosed)
        {
            return (values, null);
        }

        var both = new Matrix(0, 0);
        Products.Multiply(problem.ComplexFrame!.Parts, values, both);
        return (Tables.Join([both], 0, problem.Dimension), Tables.Join([both], problem.Dimension, problem.Dimension));
    }

    /// <summary>The paper's weights; null if the Gramian is singular.</summary>
    public double[]? LeastSquaresWeights(ReadOnlySpan<double> sampleWeights, int refinements)
    {
        var (fit, weights) = (new LeastSquaresFit(), new double[Matrix.Columns]);
        if (!fit.TryFactor(Matrix, IsComplex ? [.. sampleWeights, .. sampleWeights] : sampleWeights))
        {
            return null;
        }

        fit.Solve(Target, weights, refinements);
        return weights;
    }
}
