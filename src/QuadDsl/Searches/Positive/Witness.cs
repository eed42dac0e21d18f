using System.Numerics.Tensors;
using QuadDsl.Bases;
using QuadDsl.Kernels;
using QuadDsl.Polynomials;
using QuadDsl.Sampling;
using QuadDsl.Solvers;

namespace QuadDsl.Searches;

/// <summary>Explains why there is no positive rule: by a function that is nonnegative on the domain, yet has a negative moment.</summary>
/// <param name="basis">The basis that the rule was sought on.</param>
/// <param name="functional">The functional on it.</param>
/// <param name="source">The declaration.</param>
/// <param name="declaredLaws">The sampling laws of the very functions that the user listed, in which the witness is given.</param>
internal sealed class Witness(SpaceBasis basis, Functional functional, RuleSource source, SamplingLaws declaredLaws)
{
    private const string Advice = "A signed rule exists: use --kind signed, or Quadrature.Signed.";

    // A moment below this share of the functional's norm, negated, is negative beyond rounding.
    private const double ClearlyNegative = 1e-9;

    // So many induced samples for each function make a least-squares fit well conditioned.
    private const int SamplesPerFunction = 30;

    private string Subject => functional.IsGiven
        ? "these moments"
        : source.Attributes.FirstOrDefault(attribute => attribute.Key == "Functional").Value ?? "integral(f)";

    public NoRuleException NotReal() => new(
        $"There is no positive rule for {Subject}: it has a complex value on a real function in the space, "
        + $"and real weights cannot give that. {Advice}");

    /// <summary>From the residual r of a nonnegative solve that no point of the domain can improve.</summary>
    public NoRuleException FromResidual(double[] residual)
    {
        double length = Vectors.Norm(residual);
        var coefficients = basis.Orthonormal.ToDeclared(Array.ConvertAll(residual, entry => -entry / length));
        LiftClearOfZero(coefficients, length);
        double value = Vectors.Dot(coefficients, functional.Rows);
        if (basis != declaredLaws.Basis)
        {
            coefficients = OnDeclaredFunctions(coefficients);
        }

        return new NoRuleException(
            $"There is no positive rule for {Subject}. Witness: v = {CombinationText.Of(declaredLaws.Basis, coefficients)} "
            + $"was nonnegative wherever it was tested in the domain, yet the functional gives it the value {Text.Of(value, 4)}. {Advice}",
            coefficients);
    }

    /// <summary>−r·φ touches zero. If the space has a constant, half of the deficit is spent on that.</summary>
    private void LiftClearOfZero(double[] coefficients, double deficit)
    {
        int constant = Array.FindIndex(basis.Declared.Functions, IsPositiveConstant);
        if (constant < 0)
        {
            return;
        }

        int row = basis.Declared.Functions[constant].Real;
        double moment = functional.Rows[row];
        double unit = 1 / basis.Orthonormal.Lengths[row];
        if (moment * unit < -ClearlyNegative * functional.Norm)
        {
            // The constant alone is a witness, and the plainest.
            Array.Clear(coefficients);
        }

        coefficients[row] += moment > 0 ? Math.Min(unit, deficit / (2 * moment)) : unit;
    }

    private bool IsPositiveConstant(DeclaredFunction function) => function is { Polynomial: 0, Imaginary: < 0 }
        && basis.Specification.Rows[basis.Declared.Terms[function.Term].Row] is { IsConstant: true, Value: > 0 };

    /// <summary>The same function on the user's own rows, by a least-squares fit that is exact.</summary>
    private double[] OnDeclaredFunctions(double[] coefficients)
    {
        var declared = declaredLaws.Basis;
        var samples = new Samples(declared);
        var random = new RandomStream(0);
        new SampleSource(declaredLaws, functional, Sampler.Induced, theta: 1).Draw(SamplesPerFunction * declared.Count, ref random, samples);

        var values = new double[samples.Count];
        Products.ApplyTransposed(basis.DeclaredValues(samples.Points), coefficients, values);
        TensorPrimitives.Multiply(values, samples.Weights, values);
        var orthonormal = new double[declared.Count];
        Products.Apply(samples.Values, values, orthonormal);
        var fit = new LeastSquaresFit();
        if (fit.TryFactor(samples.Values, samples.Weights) && Cholesky.TryFactor(fit.Gramian))
        {
            Cholesky.Solve(fit.Gramian, orthonormal);
        }

        return declared.Orthonormal.ToDeclared(orthonormal);
    }
}
