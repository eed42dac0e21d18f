using System.Numerics.Tensors;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Kernels;

namespace QuadDsl.Bases;

/// <summary>The paper's approximation weight W: the declared expression, or √(N/k) if it is <c>induced</c>.</summary>
internal sealed class ApproximationWeight(Evaluator evaluator, Declaration declaration, int dimension)
{
    public bool IsInduced => declaration.HasInducedWeight;

    /// <summary>W as an expression; 1 if it is induced.</summary>
    public Node Trace() => evaluator.Formula.ApproximationWeight(declaration.Point()).Node;

    /// <summary>Fills a table of one row with W, given the Christoffel function k at the points.</summary>
    public void Evaluate(Matrix points, ReadOnlySpan<double> christoffel, Matrix result)
    {
        result.Reshape(1, points.Columns);
        var weights = result.Row(0);
        if (IsInduced)
        {
            TensorPrimitives.Divide(dimension, christoffel, weights);
            TensorPrimitives.Sqrt(weights, weights);
            return;
        }

        Tiles.ForEach(points.Columns, new Work(evaluator, points, result));
        result.ClearPadding();
        for (int m = 0; m < weights.Length; m++)
        {
            if (!(weights[m] >= 0))
            {
                throw NotPositive(weights[m], points.GetColumn(m));
            }
        }
    }

    private InvalidProblemException NotPositive(double weight, double[] point)
    {
        string text = declaration.Sources.Find(source => source.Key == "ApproximationWeight").Value;
        return new InvalidProblemException(
            $"The approximation weight {text} must be positive, but is {Text.Of(weight)} at {Text.Point(declaration.Variables, point)}.");
    }

    private readonly struct Work(Evaluator evaluator, Matrix points, Matrix result) : ITileWork
    {
        public void Run<T>(int start, int count)
            where T : struct, ILanes<T> => evaluator.ApproximationWeight(points.View<T>(start, count), result.View<T>(start, count)[0]);
    }
}
