using System.Numerics;
using QuadDsl.Bases;
using QuadDsl.Expressions;
using QuadDsl.Integration;
using QuadDsl.Kernels;
using QuadDsl.Sampling;
using QuadDsl.Spaces;

namespace QuadDsl.Analysis;

/// <summary>A node of a <see cref="Cloud"/>.</summary>
/// <param name="Point">Where it is.</param>
/// <param name="Mass">Its weight under μ.</param>
/// <param name="Values">The paper's functions there.</param>
internal sealed record CloudNode(double[] Point, double Mass, PointAnalysis Values)
{
    /// <summary>Its weight under ρ.</summary>
    public double Probability => Mass * Values.SamplingDensity;
}

/// <summary>The paper's functions at given points, and at the nodes of a fine rule for μ, from which suprema, tails and norms are estimated.</summary>
internal sealed class Cloud(Problem problem, Functional functional, SampleSource source)
{
    /// <summary>The functions at some points.</summary>
    /// <param name="points">The points.</param>
    /// <param name="declared">The parts of L as expressions, if they are known: they keep their digits near a zero and in a tail.</param>
    public PointAnalysis[] At(Matrix points, Tape? declared = null)
    {
        Complex Declared(int m) => declared.Values(points.GetColumn(m)) is var parts ? new(parts[0], parts.ElementAtOrDefault(1)) : Complex.Zero;
        return Analyse(new Samples(problem.Basis) { Points = points }.Evaluate(functional), declared is null ? null : Declared);
    }

    public List<CloudNode> Nodes(Survey survey, CancellationToken cancellation)
    {
        List<CloudNode> nodes = [];
        var representer = survey.Expressions.Representer;
        void Add(Matrix points, IEnumerable<double> masses, PointAnalysis[] values)
        {
            cancellation.ThrowIfCancellationRequested();
            nodes.AddRange(masses.Select((mass, m) => new CloudNode(points.GetColumn(m), mass, values[m]))
                .Where(node => node.Mass > 0 && double.IsFinite(node.Values.Christoffel + node.Probability)));
        }

        if (survey.Breaks.Count > 0)
        {
            int g = problem.Basis.Specification.Rows.Length;
            foreach (var patch in Patch.Regroup([.. Patches(survey)], ReferenceRule.PatchSize))
            {
                var samples = new Samples(problem.Basis) { Points = Tables.Join([patch.Table], 0, 1), Values = problem.Basis.Values(patch) }.Summarise();
                Complex Declared(int m) => new(patch.Output(g)[m], representer.Parts.Length > 1 ? -patch.Output(g + 1)[m] : 0);
                Add(samples.Points, patch.Weights, Analyse(samples, representer.IsDeclared ? Declared : null));
            }

            return nodes;
        }

        var (atoms, tape) = (problem.Laws.Fine.Atoms, representer.IsDeclared ? new Tape(representer.Parts) : null);
        foreach (int[] columns in Enumerable.Range(0, atoms.Count).Chunk(ReferenceRule.PatchSize))
        {
            var points = atoms.Points.Pick(columns);
            Add(points, columns.Select(m => atoms.Weights[m]), At(points, tape));
        }

        return nodes;
    }

    private IEnumerable<Patch> Patches(Survey survey)
    {
        var integrator = problem.Integration.Reference!.Integrator!;
        Patch? TryLine(Panel panel)
        {
            try
            {
                return integrator.Line(panel, LineLayout.Order);
            }
            catch (NotFiniteException)
            {
                // The panel is nearer a pole than doubles can go, and than the moments needed.
                return null;
            }
        }

        return LineLayout.Of(survey.Breaks, integrator, problem.Basis.Dimension).Select(TryLine).OfType<Patch>();
    }

    private PointAnalysis[] Analyse(Samples samples, Func<int, Complex>? representer)
    {
        static double Ratio(double a, double b) => a == 0 ? 0 : a / b;
        double[] densities = new double[samples.Count];
        source.Density(samples.EvaluateRepresenter(functional), densities);
        return [.. densities.Select((density, m) =>
        {
            var l = representer?.Invoke(m) ?? new(samples.RepresenterReal[m], samples.RepresenterImaginary[m]);
            double k = samples.Christoffel[m], weight = samples.ApproximationWeight[m], most = functional.Norm * Math.Sqrt(k);
            var reference = density == 0 ? 0 : new Complex(l.Real / density, 0 - (l.Imaginary / density));
            return new PointAnalysis(
                k, l, k / problem.Basis.Dimension, density, weight, reference, k == 0 ? 1 : Math.Min(1, l.Magnitude / most), Ratio(most, density), Ratio(reference.Magnitude, weight));
        })];
    }
}
