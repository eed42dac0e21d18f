using System.Runtime.InteropServices;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Integration;
using QuadDsl.Kernels;

namespace QuadDsl.Bases;

/// <summary>
/// Stands in for generated code where that overflows or cancels on a part of the measure that matters, as
/// exp(100x)/(1 + exp(100x)) and ln(1 + 1/x²) do. It is several times slower, and far more so at the points that need more digits.
/// </summary>
internal sealed class CarefulEvaluator : Evaluator
{
    // Slopes only steer an iteration.
    private const double SlopeTolerance = 1e-8;

    private readonly Evaluator generated;
    private readonly AccurateTape values;
    private readonly Lazy<AccurateTape> slopes;
    private readonly int dimension;

    private CarefulEvaluator(Evaluator generated, Node[] rows, int dimension)
    {
        this.generated = generated;
        this.dimension = dimension;
        values = new AccurateTape(StableForms.Of(rows));
        slopes = new Lazy<AccurateTape>(() => new AccurateTape(Array.ConvertAll(rows, AlongDirection)));
    }

    public override IFormula Formula => generated.Formula;

    /// <summary>The generated code if it is accurate at the nodes of a reference rule, and else an evaluator that is.</summary>
    public static Evaluator IfNeeded(Evaluator evaluator, Specification specification, ReferenceRule? reference)
    {
        if (reference is null || evaluator is CarefulEvaluator || Array.TrueForAll(specification.Rows, row => row.A is null))
        {
            return evaluator;
        }

        return new RoundingAudit(specification, reference).Passes()
            ? evaluator
            : new CarefulEvaluator(evaluator, specification.Rows, reference.Dimension);
    }

    public override void Basis<T>(Rows<T> points, Rows<T> values) =>
        Run(this.values, PatchEvaluator.FineTolerance, points, points, hasDirection: false, values);

    public override void Gradient<T>(Rows<T> points, Rows<T> direction, Rows<T> values) =>
        Run(slopes.Value, SlopeTolerance, points, direction, hasDirection: true, values);

    public override void ApproximationWeight<T>(Rows<T> points, Span<T> values) => generated.ApproximationWeight(points, values);

    /// <summary>The inputs are the point, then the direction.</summary>
    private Node AlongDirection(Node row) =>
        Graph.Variables(row)
            .Aggregate((Symbol)0, (sum, i) => sum + (Derivative.Of(row, i).Symbol * Node.Variable(dimension + i).Symbol))
            .Node;

    private void Run<T>(AccurateTape tape, double tolerance, Rows<T> points, Rows<T> direction, bool hasDirection, Rows<T> results)
        where T : struct, ILanes<T>
    {
        var inputs = new T[hasDirection ? 2 * dimension : dimension];
        T[] found = new T[tape.Count], errors = new T[tape.Count];
        for (int c = 0; c < points.Columns; c++)
        {
            for (int i = 0; i < inputs.Length; i++)
            {
                inputs[i] = i < dimension ? points[i][c] : direction[i - dimension][c];
            }

            tape.Evaluate<T>(inputs, salt: 0, found, errors);
            Mend(tape, tolerance, AsDoubles(inputs), AsDoubles(found), AsDoubles(errors));
            for (int row = 0; row < found.Length; row++)
            {
                results[row][c] = found[row];
            }
        }

        static Span<double> AsDoubles(T[] vectors) => MemoryMarshal.Cast<T, double>(vectors.AsSpan());
    }

    /// <summary>Evaluates again each lane that has a value with too large an error. The spans hold one vector after another.</summary>
    private static void Mend(
        AccurateTape tape,
        double tolerance,
        ReadOnlySpan<double> inputs,
        Span<double> found,
        ReadOnlySpan<double> errors)
    {
        int width = found.Length / tape.Count;
        for (int lane = 0; lane < width; lane++)
        {
            bool isAccurate = true;
            for (int k = lane; k < found.Length; k += width)
            {
                isAccurate &= double.IsFinite(found[k]) && errors[k] <= tolerance * Math.Abs(found[k]);
            }

            if (isAccurate)
            {
                continue;
            }

            var point = new double[inputs.Length / width];
            for (int i = 0; i < point.Length; i++)
            {
                point[i] = inputs[(i * width) + lane];
            }

            foreach (var (row, value) in tape.Values(point, tolerance).Index())
            {
                found[(row * width) + lane] = value.Value;
            }
        }
    }
}
