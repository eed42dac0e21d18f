using QuadDsl.Expressions;
using QuadDsl.Kernels;

namespace QuadDsl;

/// <summary>A sampler of the caller's own, by its density τ² with respect to μ. Any positive multiple will do.</summary>
public sealed class SamplingDensity
{
    private readonly Func<ReadOnlySpan<double>, double> function;
    private readonly IReadOnlyList<string>? variables;

    /// <summary>Takes τ² from code. Its exponents cannot be read, so a verdict that depends on them is undecided.</summary>
    /// <param name="function">τ² at a point. It is called from several threads.</param>
    public SamplingDensity(Func<ReadOnlySpan<double>, double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        this.function = function;
    }

    /// <summary>Takes τ² from a declaration with the same variables whose basis is that one function. Its measure is not used.</summary>
    public SamplingDensity(ISpace declaration)
    {
        ArgumentNullException.ThrowIfNull(declaration);
        var space = declaration.Space;
        if (space.Declaration.Terms is not [{ IsComplex: false, Degree: null }])
        {
            throw new InvalidProblemException("A sampling density must be declared as a basis of one real function.");
        }

        Expression = space.Evaluator.TraceBasis(space.Declaration)[0];
        variables = space.Variables;
        function = point =>
        {
            double value = 0;
            space.Basis(point, new Span<double>(ref value));
            return value;
        };
    }

    /// <summary>τ² as an expression; null if it is code.</summary>
    internal Node? Expression { get; }

    /// <summary>Refuses a declaration whose variables are not those of the problem.</summary>
    internal void RequireVariables(IReadOnlyList<string> names)
    {
        if (variables is not null && !variables.SequenceEqual(names))
        {
            throw new InvalidProblemException(
                $"The sampling density's variables are {string.Join(", ", variables)}, but the problem's are {string.Join(", ", names)}.");
        }
    }

    /// <summary>Writes the values at some points. One that is not finite lies within rounding of a pole, and counts for nothing.</summary>
    internal void Evaluate(IReadOnlyList<string> names, Matrix points, Span<double> result)
    {
        Span<double> point = stackalloc double[points.Rows];
        for (int m = 0; m < points.Columns; m++)
        {
            for (int i = 0; i < point.Length; i++)
            {
                point[i] = points[i, m];
            }

            double value = function(point);
            if (value < 0)
            {
                throw new InvalidProblemException(
                    $"The sampling density is negative at {Text.Point(names, point)} (it is {Text.Of(value)}).");
            }

            result[m] = value;
        }
    }
}
