using System.Numerics;
using QuadDsl.Bases;
using QuadDsl.Expressions;
using QuadDsl.Integration;
using QuadDsl.Kernels;
using QuadDsl.Measures;

namespace QuadDsl.Analysis;

/// <summary>Some nodes of a rule for μ on a line.</summary>
/// <param name="Points">Where they are.</param>
/// <param name="Masses">Their weights under μ.</param>
/// <param name="Values">φ, which is accurate however near a singular point a node lies.</param>
/// <param name="Representer">L, if it is declared.</param>
internal sealed record MeshNodes(Matrix Points, double[] Masses, Matrix Values, Complex[]? Representer);

/// <summary>All that the analysis takes from integration. No other file here uses that layer.</summary>
internal sealed class IntegrationAdapter(IntegrationResult integration, SpaceBasis basis)
{
    /// <summary>The number of nodes at which the basis is evaluated at a time.</summary>
    public const int BlockSize = ReferenceRule.PatchSize;

    // The Gauss nodes on each panel of a graded mesh.
    private const int NodesPerPanel = 16;

    /// <summary>Whether a rule stands for the measure, and is not quasi-random. That of a discrete measure holds all its atoms.</summary>
    public bool HasDeterministicRule => integration.Reference is { IsQuasiRandom: false };

    /// <summary>The integrator of the moments, which a measure on a line always has.</summary>
    private Integrator Line => integration.Reference!.Integrator!;

    /// <summary>The part of a range in which zeros are sought: no farther out than integration looks for breaks.</summary>
    public static Interval SearchRange(Interval range) => range.Meet(Interval.Reachable);

    /// <summary>The nodes of the <see cref="GradedMesh"/> between some breakpoints, ascending.</summary>
    public IEnumerable<double> MeshPoints(SortedDictionary<double, bool> breakpoints) =>
        Mesh(breakpoints).SelectMany(panel => panel.Place(Gauss.Legendre(NodesPerPanel)).Offsets.Select(offset => panel.Anchor.X + offset))
            .Distinct().Order();

    /// <summary>The same nodes with their masses and the basis at them, a block at a time.</summary>
    public IEnumerable<MeshNodes> MeshRule(SortedDictionary<double, bool> breakpoints, SymbolicRepresenter representer)
    {
        List<Patch> patches = [.. Mesh(breakpoints).Select(TryEvaluate).OfType<Patch>()];
        foreach (var patch in Patch.Regroup(patches, BlockSize))
        {
            var declared = representer.IsDeclared ? ConjugateWeight(patch, isComplex: representer.Parts.Length > 1) : null;
            yield return new MeshNodes(Tables.Join([patch.Table], 0, 1), patch.Weights, basis.Values(patch), declared);
        }
    }

    private static Panel ToPanel(MeshPanel panel, Anchor anchor) => panel.Near == 0
        ? new Panel(anchor, panel.Direction, Spacing.Even, 0, panel.Far)
        : Panel.Between(anchor, panel.Direction, panel.Near, panel.Far);

    /// <summary>The integrator's own panels show where functions vary quickly, so their ends are knots too.</summary>
    private IEnumerable<Panel> Mesh(SortedDictionary<double, bool> breakpoints)
    {
        var ends = Line.Panels.Where(panel => panel.Spacing == Spacing.Even)
            .Select(panel => panel.Anchor.X + (panel.Direction * panel.Far));
        var anchors = Line.Panels.SelectMany(panel => new[] { panel.Anchor, panel.Opposite }).OfType<Anchor>().ToLookup(anchor => anchor.X);
        return GradedMesh.Of(breakpoints, ends.Concat(anchors.Select(group => group.Key)), basis.Dimension)
            .Select(panel => ToPanel(panel, anchors[panel.Anchor].FirstOrDefault(new Anchor(panel.Anchor))));
    }

    private Patch? TryEvaluate(Panel panel)
    {
        try
        {
            return Line.Line(panel, NodesPerPanel);
        }
        catch (NotFiniteException)
        {
            // The panel is nearer a pole than doubles can go, and than the moments needed.
            return null;
        }
    }

    /// <summary>conj g, for the functional ∫ g f. Its parts are the outputs that follow the rows of the basis.</summary>
    private Complex[] ConjugateWeight(Patch patch, bool isComplex)
    {
        int first = basis.Specification.Rows.Length;
        var values = new Complex[patch.Count];
        for (int m = 0; m < values.Length; m++)
        {
            values[m] = new Complex(patch.Output(first)[m], isComplex ? -patch.Output(first + 1)[m] : 0);
        }

        return values;
    }

    /// <summary>The zeros of an expression in one variable, by interval bisection.</summary>
    internal sealed class RootSearch(Node function)
    {
        // Enough for a few thousand roots.
        private const int MostBoxes = 50_000;

        private readonly RootFinder finder = new(new Switch(function, IsSoft: false), 0);

        /// <summary>The zeros in a range, ascending; null if some may have been missed.</summary>
        public List<double>? Find(Interval range)
        {
            List<double> roots = [];
            if (finder.Find([0], SearchRange(range), MostBoxes, roots).Count > 0)
            {
                return null;
            }

            roots.Sort();
            return roots;
        }

        /// <summary>Whether the expression is zero to within its rounding error.</summary>
        public bool Vanishes(double x) => finder.Vanishes([0], x);
    }
}
