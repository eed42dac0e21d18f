using System.Numerics.Tensors;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Integration;
using QuadDsl.Kernels;

namespace QuadDsl.Bases;

/// <summary>
/// Evaluates a basis in doubles, as it was written, at some nodes of a reference rule, to see whether that is good
/// enough.
/// </summary>
internal sealed class RoundingAudit
{
    // Rounding errors may make up this share of each integral.
    private const double TolerableShare = 3e-14;

    // An error that so many roundings of the point would cause as well does not count.
    private const double InherentRoundings = 16;

    // That is judged on about so many patches.
    private const int PatchesExamined = 24;

    // So many nodes without a value are tried with more digits. Nearly always they have merely been rounded onto a pole.
    private const int MostPreciseTrials = 2;

    private readonly Specification specification;
    private readonly AccurateTape tape;
    private readonly Matrix points;
    private readonly double[] weights;
    private readonly Matrix values = new(0, 0);
    private readonly Matrix errors = new(0, 0);

    public RoundingAudit(Specification specification, ReferenceRule reference)
    {
        this.specification = specification;
        int stride = 1 + (reference.Patches.Count / PatchesExamined);
        List<Patch> patches = [.. reference.Patches.Where((_, index) => index % stride == 0)];
        points = Tables.Join(patches.ConvertAll(patch => patch.Table), firstRow: 0, reference.Dimension);
        weights = [.. patches.SelectMany(patch => patch.Weights)];
        tape = new AccurateTape(specification.Rows);
        tape.Evaluate(points, values, errors);
    }

    /// <summary>The errors are weighed by the measure; for a term with polynomials, also by the highest power of each variable.</summary>
    public bool Passes() => !LosesValues() && specification.Terms.Where(Varies).GroupBy(term => term.Degree ?? 0).All(terms =>
    {
        var tilted = Enumerable.Range(0, terms.Key > 0 ? points.Rows : 0).Select(variable => Tilted(variable, terms.Key));
        return tilted.Prepend(weights).All(own => terms.SelectMany(RowsOf).All(row => IsAccurate(row, own)));
    });

    private static IEnumerable<int> RowsOf(Term term) => Enumerable.Range(term.Row, term.Parts);

    private bool Varies(Term term) => RowsOf(term).Any(row => !specification.Rows[row].IsConstant);

    /// <summary>Whether a function has no value in doubles at a node where it has one.</summary>
    private bool LosesValues()
    {
        var better = new Wide[tape.Count];
        int trials = 0;
        for (int m = 0; m < points.Columns; m++)
        {
            int lost = 0;
            while (lost < values.Rows && double.IsFinite(values[lost, m]))
            {
                lost++;
            }

            if (lost < values.Rows)
            {
                // The first round has a wide exponent, and the second more digits too.
                int rounds = double.IsNaN(values[lost, m]) && trials++ < MostPreciseTrials ? 2 : 1;
                tape.Refine(points.GetColumn(m), (_, _) => --rounds == 0, better, new Wide[tape.Count]);
                if (double.IsFinite(better[lost].Value))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private double[] Tilted(int variable, int degree)
    {
        double centre = points[variable, TensorPrimitives.IndexOfMax<double>(weights)];
        double[] logarithms =
        [
            .. weights.Select((weight, m) => Math.Log(weight) + (degree * Math.Log(Math.Abs(points[variable, m] - centre)))),
        ];
        double largest = logarithms.Max();
        return Array.ConvertAll(logarithms, logarithm => Math.Exp(logarithm - largest));
    }

    /// <summary>Next to a pole, rounding the point itself changes the value as much. No evaluation can mend that.</summary>
    private bool IsAccurate(int row, double[] nodeWeights) =>
        IsAccurate(row, nodeWeights, sensitivity: null) || IsAccurate(row, nodeWeights, Sensitivity(row));

    /// <summary>Σ |x ∂f/∂x| at each point.</summary>
    private double[] Sensitivity(int row)
    {
        var f = specification.Rows[row];
        var terms = Graph.Variables(f).Select(i => Symbol.Abs(Node.Variable(i).Symbol * Derivative.Of(f, i).Symbol));
        var found = new Matrix(0, 0);
        new AccurateTape(terms.Aggregate((Symbol)0, (a, b) => a + b).Node).Evaluate(points, found, errors: new Matrix(0, 0));
        return found.Row(0).ToArray();
    }

    private bool IsAccurate(int row, double[] nodeWeights, double[]? sensitivity)
    {
        Span<double> found = values.Row(row), error = errors.Row(row);
        double lost = 0, size = 0;
        for (int m = 0; m < nodeWeights.Length; m++)
        {
            if (double.IsFinite(found[m] + error[m]))
            {
                bool isInherent = sensitivity is not null && error[m] <= InherentRoundings * RoundingTape.Unit * sensitivity[m];
                lost += isInherent ? 0 : nodeWeights[m] * error[m];
                size += nodeWeights[m] * Math.Abs(found[m]);
            }
        }

        return !(lost > TolerableShare * size);
    }
}
