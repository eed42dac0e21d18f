using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Sampling;

namespace QuadDsl.Analysis;

/// <summary>The sites of a discrete measure. Among finitely many atoms, all that matters is which functions are zero at each.</summary>
internal sealed class AtomSites
{
    // k averages N. Below this share of that, every φ is under 1e-14 of its size: the rounding error of a zero.
    private const double NegligibleChristoffel = 1e-28;

    private readonly IReadOnlyList<string> names;
    private readonly int dimension;
    private readonly Singularities found;
    private readonly SymbolicRepresenter representer;
    private readonly Tape tape;

    /// <summary>The factors of a declared L.</summary>
    private readonly Tape factors;

    public AtomSites(SymbolicFunctions functions, IReadOnlyList<string> names, int dimension, Singularities found)
    {
        this.names = names;
        this.dimension = dimension;
        this.found = found;
        representer = functions.Representer;
        tape = new Tape([representer.ErrorBound, functions.Weight, functions.Density, .. representer.Parts]);
        factors = new Tape(representer.IsDeclared ? SpatialSites.ZeroFactors(representer.RealForm) : []);
    }

    /// <summary>Adds a site for the first atom with each pattern of zeros.</summary>
    public void AddAll(Atoms atoms)
    {
        HashSet<ZeroPattern> seen = [];
        for (int m = 0; m < atoms.Count; m++)
        {
            double[] point = atoms.Points.GetColumn(m);
            var zeros = ZerosAt(point);
            if (zeros.Representer && atoms.Christoffel[m] > 0 && !representer.IsClean)
            {
                found.MayHaveMissed(SiteKinds.RepresenterZeros, $"L is within its rounding error of zero at {Text.Point(names, point)}");
            }
            else if (atoms.Christoffel[m] > NegligibleChristoffel * dimension && seen.Add(zeros))
            {
                found.Sites.Add(SiteAt(point, zeros));
            }
        }
    }

    private static Bounds Size(bool isZero) => isZero ? Bounds.Zero : Bounds.One;

    private ZeroPattern ZerosAt(double[] point)
    {
        double[] outputs = tape.Values(point);
        double errorBound = outputs[0];
        double weight = outputs[1];
        double density = outputs[2];
        double modulus = double.Hypot(outputs[3], outputs.ElementAtOrDefault(4));

        // An exponential underflows, but never vanishes. So a declared L is zero only where one of its factors is.
        bool vanishes = modulus <= errorBound && (!representer.IsDeclared || factors.Values(point).Contains(0));
        return new ZeroPattern(vanishes, weight == 0, density == 0);
    }

    /// <summary>An atom stands as a short stretch of line on which nothing varies: that too has a finite, positive mass.</summary>
    private Site SiteAt(double[] point, ZeroPattern zeros) => new(
        $"at {Text.Point(names, point)}",
        BasisNorm: Bounds.One,
        Representer: Size(zeros.Representer),
        Weight: Size(zeros.Weight),
        Mass: Paths.VolumeElement(codimension: 1),
        Density: Size(zeros.Density));

    /// <summary>Which of L, W and τ² are zero.</summary>
    private readonly record struct ZeroPattern(bool Representer, bool Weight, bool Density);
}
