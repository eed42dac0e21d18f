using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>
/// Evaluates the measure and some outputs at nodes, to a relative tolerance. A node at which doubles fall short is
/// evaluated again by <see cref="AccurateTape"/>. One whose weight or outputs doubles cannot hold is left out, and recorded.
/// </summary>
internal sealed class PatchEvaluator
{
    /// <summary>Rounding errors above this are worth more digits. A long formula in doubles stays below it.</summary>
    public const double FineTolerance = 1e-13;

    /// <summary>Three digits are enough to tell how much a node matters.</summary>
    public const double RoughTolerance = 1e-3;

    // Weights and outputs must stay within these, so that a rule can still be scaled a little.
    private const double Smallest = 1e-305;
    private const double Largest = 1e305;

    // A density within so many times its rounding error of zero may be negative only because its constants are rounded.
    private const double NoiseMargin = 16;

    // An output that is small at a node is measured against its mean on the patch, but by no more than this factor:
    // a polynomial may make that node count.
    private const double MostRelief = 100;

    // About five seconds of multiple precision.
    private const long MostWork = 8_000_000;

    private static readonly ThreadLocal<(Matrix Values, Matrix Errors)> Buffers = new(() => (new Matrix(0, 0), new Matrix(0, 0)));

    private readonly ChartExpressions expressions;
    private readonly AccurateTape tape;
    private readonly int dimension;

    /// <summary>The rows of the tape whose rounding errors are watched: all that vary, from the density on.</summary>
    private readonly int[] watched;

    public PatchEvaluator(ChartExpressions expressions, AnchoredGraph? graph = null)
    {
        this.expressions = expressions;
        Graph = graph ?? new AnchoredGraph(expressions.Chart.VariableCount, []);
        dimension = expressions.Chart.Coordinates.Length;
        var coordinates = Array.ConvertAll(expressions.Chart.Coordinates, Graph.TwoTerms);
        var isInside = Symbol.Select(expressions.Condition.Symbol, 1, 0).Node;
        Node[] roots =
        [
            .. coordinates.Select(terms => terms.First),
            .. coordinates.Select(terms => terms.Second),
            Graph.Of(isInside),
            (Graph.Shrinkage * Graph.Of(expressions.Density).Symbol).Node,
            .. Graph.Of([.. expressions.UserDensities, .. expressions.Outputs]),
        ];
        tape = new AccurateTape(roots) { MostWork = MostWork };
        watched = [.. Enumerable.Range(DensityRow, roots.Length - DensityRow).Where(row => !roots[row].IsExact)];
    }

    public AnchoredGraph Graph { get; }

    private int ConditionRow => 2 * dimension;

    private int DensityRow => ConditionRow + 1;

    private int FirstOutputRow => DensityRow + 1 + expressions.UserDensities.Length;

    /// <summary>Evaluates at points of the chart, for a rule that cannot step back from a value that is not finite.</summary>
    /// <param name="origin">What the points are measured from.</param>
    /// <param name="offsets">A row for each variable, a column for each node.</param>
    /// <param name="weights">The nodes' weights, before the densities.</param>
    /// <param name="tolerance">The relative error that is allowed in each value.</param>
    public Patch Evaluate(double[] origin, Matrix offsets, ReadOnlySpan<double> weights, double tolerance = FineTolerance)
    {
        var inputs = new Matrix(Graph.InputCount, weights.Length);
        for (int i = 0; i < origin.Length; i++)
        {
            offsets.Row(i)[..weights.Length].CopyTo(inputs.Row(i));
            inputs.Row(Graph.AnchorInput(i)).Fill(origin[i]);
        }

        try
        {
            return Evaluate(inputs, weights, tolerance, isBlind: static _ => false);
        }
        catch (NotFiniteException fault)
        {
            throw fault.Error;
        }
    }

    /// <param name="inputs">The inputs of <see cref="Graph"/>, a column for each node.</param>
    /// <param name="weights">The nodes' weights, before the densities.</param>
    /// <param name="tolerance">The relative error that is allowed in each value.</param>
    /// <param name="isBlind">Whether a node is too near a break to say on which side it lies. If it is invalid, it is left out.</param>
    /// <param name="ledger">Excuses errors that do not matter, if there is one.</param>
    /// <exception cref="NotFiniteException">A value is undefined or infinite, or a density is negative.</exception>
    public Patch Evaluate(
        Matrix inputs,
        ReadOnlySpan<double> weights,
        double tolerance,
        Func<int, bool> isBlind,
        RoundingLedger? ledger = null)
    {
        var patch = new Patch(dimension, expressions.Outputs.Length, weights.Length);
        var (values, errors) = Buffers.Value;
        tape.Evaluate(inputs, values, errors);
        PlaceNodes(values, patch);
        var noise = RelativeErrors(values, errors, weights, DensityRow, FirstOutputRow);
        var ofOutputs = RelativeErrors(values, errors, weights, FirstOutputRow, values.Rows);
        for (int m = 0; m < patch.Count; m++)
        {
            bool isOutside = values[ConditionRow, m] == 0 && errors[ConditionRow, m] == 0;
            if (isOutside || !(weights[m] > 0) || (values[DensityRow, m] == 0 && errors[DensityRow, m] == 0))
            {
                continue;
            }

            double weight = weights[m] * values[DensityRow, m];
            bool isExcused = ofOutputs[m] > FineTolerance && double.IsFinite(ofOutputs[m])
                && ledger is not null && IsExcused(ledger, weight, m);
            noise[m] = Math.Max(noise[m], isExcused ? 0 : ofOutputs[m]);
            if (noise[m] <= tolerance && weight is > Smallest and < Largest && errors[ConditionRow, m] == 0)
            {
                patch.Weights[m] = weight;
                patch.Noise = Math.Max(patch.Noise, noise[m]);
            }
            else if (new DifficultNode(this, values, errors, m, weights[m], tolerance).Admit(inputs, patch) is { } fault && !isBlind(m))
            {
                throw new NotFiniteException(fault);
            }
        }

        for (int k = 0; k < expressions.Outputs.Length; k++)
        {
            Span<double> source = values.Row(FirstOutputRow + k), target = patch.Output(k);
            for (int m = 0; m < target.Length; m++)
            {
                target[m] = patch.Weights[m] > 0 ? source[m] : 0;
            }
        }

        return patch;
    }

    private bool IsExcused(RoundingLedger ledger, double weight, int node)
    {
        var (values, errors) = Buffers.Value;
        return ledger.Excuses(weight, k => (values[FirstOutputRow + k, node], errors[FirstOutputRow + k, node]));
    }

    /// <summary>A function that passes through zero at a node is measured against its smaller neighbour.</summary>
    private static double LocalSize(ReadOnlySpan<double> values, int m)
    {
        double own = Math.Abs(values[m]);
        return m == 0 || m == values.Length - 1 ? own : double.MaxNumber(own, Math.Min(Math.Abs(values[m - 1]), Math.Abs(values[m + 1])));
    }

    /// <summary>The mean size of an output under the measure on the patch; 0 if doubles do not give it.</summary>
    private double MeanSize(Matrix values, int row, ReadOnlySpan<double> weights)
    {
        double sum = 0, mass = 0;
        for (int m = 0; m < weights.Length; m++)
        {
            double weight = weights[m] * values[DensityRow, m] * values[ConditionRow, m];
            sum += weight * Math.Abs(values[row, m]);
            mass += weight;
        }

        return double.IsFinite(sum / mass) ? sum / mass : 0;
    }

    /// <summary>
    /// The worst relative error of some rows at each node; infinite where a value is out of range, or a density is
    /// negative.
    /// </summary>
    private double[] RelativeErrors(Matrix values, Matrix errors, ReadOnlySpan<double> weights, int firstRow, int endRow)
    {
        var worst = new double[values.Columns];
        foreach (int row in watched)
        {
            if (row < firstRow || row >= endRow)
            {
                continue;
            }

            double mean = row < FirstOutputRow ? 0 : MeanSize(values, row, weights);
            Span<double> found = values.Row(row), error = errors.Row(row);
            double least = row < FirstOutputRow ? 0 : -Largest;
            for (int m = 0; m < worst.Length; m++)
            {
                if (!(found[m] >= least && found[m] < Largest && error[m] < Largest))
                {
                    worst[m] = double.PositiveInfinity;
                }
                else if (error[m] > worst[m] * Math.Abs(found[m]))
                {
                    double local = LocalSize(found, m);
                    worst[m] = Math.Max(worst[m], Math.Min(Largest, error[m] / Math.Max(local, Math.Min(mean, MostRelief * local))));
                }
            }
        }

        return worst;
    }

    private void PlaceNodes(Matrix values, Patch patch)
    {
        for (int i = 0; i < dimension; i++)
        {
            double origin = expressions.Chart.Origin[i];
            Span<double> first = values.Row(i), second = values.Row(dimension + i);
            Span<double> coordinate = patch.Coordinate(i), remainder = patch.Remainder(i);
            for (int m = 0; m < coordinate.Length; m++)
            {
                var (offset, lost) = CompensatedSum.TwoSum(first[m], second[m]);
                (coordinate[m], remainder[m]) = CompensatedSum.TwoSum(origin, offset);
                remainder[m] += lost;
            }
        }
    }

    /// <summary>A node that doubles do not settle.</summary>
    private sealed class DifficultNode(PatchEvaluator owner, Matrix plain, Matrix plainErrors, int node, double weight, double tolerance)
    {
        private readonly Wide[] values = new Wide[plain.Rows];
        private readonly Wide[] errors = new Wide[plain.Rows];

        private Chart Chart => owner.expressions.Chart;

        /// <summary>Gives the node its weight, and its outputs in the plain table; or returns what is wrong there.</summary>
        public InvalidProblemException? Admit(Matrix inputs, Patch patch)
        {
            owner.tape.Refine(inputs.GetColumn(node), IsAccurate, values, errors);
            if (values[owner.ConditionRow].IsZero || HasNoDensity(values))
            {
                return null;
            }

            if (Fault(patch.Point(node)) is { } fault)
            {
                return fault;
            }

            var mass = weight * values[owner.DensityRow];
            var outputs = values[owner.FirstOutputRow..];
            if (mass.IsNegative)
            {
                return null;
            }

            if (mass.Value is not (> Smallest and < Largest) || Array.Exists(outputs, output => Math.Abs(output.Value) >= Largest))
            {
                Interval[] place = [.. patch.Point(node).Zip(Chart.Origin, (x, origin) => (Interval)(x - origin))];
                string cause = mass.Value <= Smallest ? "the density underflows" : "it overflows";
                var logSizes = Array.ConvertAll(outputs, output => output.LogSize);
                patch.Unseen.Add(new UnseenMass(mass.LogSize, logSizes, place, cause) { IsNode = true });
                return null;
            }

            patch.Weights[node] = mass.Value;
            double worst = owner.watched.Select(row => RelativeError(values, errors, row)).DefaultIfEmpty().Max();
            patch.Noise = Math.Max(patch.Noise, Math.Min(1, worst));
            for (int row = owner.FirstOutputRow; row < values.Length; row++)
            {
                plain[row, node] = values[row].Value;
            }

            return null;
        }

        /// <summary>A factor that is zero makes the density zero, whatever the others are.</summary>
        private bool HasNoDensity(ReadOnlySpan<Wide> found)
        {
            for (int row = owner.DensityRow; row < owner.FirstOutputRow; row++)
            {
                if (found[row].IsZero)
                {
                    return true;
                }
            }

            return false;
        }

        private bool IsAccurate(ReadOnlySpan<Wide> found, ReadOnlySpan<Wide> foundErrors)
        {
            if (found[owner.ConditionRow].IsZero || (found[owner.DensityRow].IsZero && foundErrors[owner.DensityRow].IsZero))
            {
                return true;
            }

            double allowed = (weight * found[owner.DensityRow]).Value <= Smallest ? Math.Max(tolerance, RoughTolerance) : tolerance;
            foreach (int row in owner.watched)
            {
                if (!(RelativeError(found, foundErrors, row) <= allowed))
                {
                    return false;
                }
            }

            return true;
        }

        /// <summary>A row that doubles did settle keeps the size that it had among its neighbours.</summary>
        private double RelativeError(ReadOnlySpan<Wide> found, ReadOnlySpan<Wide> foundErrors, int row)
        {
            double local = LocalSize(plain.Row(row), node);
            bool wasSettled = double.IsFinite(local) && plainErrors[row, node] <= tolerance * local;
            var size = Wide.Max(Wide.Abs(found[row]), wasSettled ? local : 0);
            return !found[row].IsFinite ? double.NaN : foundErrors[row].IsZero ? 0 : (foundErrors[row] / size).Value;
        }

        private InvalidProblemException? Fault(double[] point)
        {
            for (int k = 0; k < Chart.Densities.Count; k++)
            {
                int row = owner.DensityRow + 1 + k;
                string name = $"The density {Chart.Densities[k].Text}";
                bool isNoise = values[row].IsWithin(NoiseMargin, plainErrors[row, node]) && double.IsFinite(plainErrors[row, node]);
                if (!values[row].IsFinite)
                {
                    return NotFinite(name, values[row], point);
                }

                if (values[row].IsNegative && !isNoise)
                {
                    return new InvalidProblemException(
                        $"{name} is negative at {Text.Point(Chart.Names, point)} (it is {Text.Of(values[row].Value)}).");
                }
            }

            if (!values[owner.DensityRow].IsFinite)
            {
                return NotFinite($"The density of {Chart.Axes[^1].Text}", values[owner.DensityRow], point);
            }

            int bad = Array.FindIndex(values, owner.FirstOutputRow, value => !value.IsFinite);
            return bad < 0 ? null : NotFinite(owner.expressions.OutputNames[bad - owner.FirstOutputRow], values[bad], point);
        }

        private InvalidProblemException NotFinite(string name, Wide value, double[] point) => new(value.IsNaN
            ? $"{name} is undefined at {Text.Point(Chart.Names, point)}, which lies in the domain."
            : $"{name} is not finite at {Text.Point(Chart.Names, point)}, which lies in the domain.");
    }
}
