using QuadDsl.Integration;
using QuadDsl.Kernels;
using QuadDsl.Polynomials;

namespace QuadDsl.Sampling;

/// <summary>A finite measure on the domain that points can be drawn from. Drawing allocates nothing.</summary>
internal abstract class PointLaw
{
    public abstract double Mass { get; }

    /// <summary>Fills some columns with independent points.</summary>
    public abstract void Draw(ref RandomStream random, Matrix points, int start, int count);
}

internal sealed class LineLaw(LineSampler quantiles) : PointLaw
{
    public override double Mass => quantiles.Mass;

    public LineSampler Quantiles => quantiles;

    public override void Draw(ref RandomStream random, Matrix points, int start, int count)
    {
        var drawn = points.Row(0).Slice(start, count);
        random.Fill(drawn);
        quantiles.Map(drawn);
    }
}

/// <summary>Masses on a finite set of points.</summary>
internal sealed class AtomLaw(Matrix atoms, IEnumerable<double> masses) : PointLaw
{
    private readonly GuideTable choice = new(masses);

    public override double Mass => choice.Mass;

    public override void Draw(ref RandomStream random, Matrix points, int start, int count)
    {
        for (int m = start; m < start + count; m++)
        {
            int atom = choice.At(random.NextUniform()).Index;
            for (int i = 0; i < atoms.Rows; i++)
            {
                points[i, m] = atoms[i, atom];
            }
        }
    }
}

/// <summary>
/// For orthonormal product polynomials the induced law is an even mixture of the product laws φₙ² μ,
/// so a point takes one function at random and then each coordinate alone. The constant function gives μ.
/// </summary>
internal sealed class ProductLaw : PointLaw
{
    private readonly ProductPolynomials polynomials;
    private readonly int functions;

    /// <summary>For each variable, the law p[n]² μ for each power n.</summary>
    private readonly IQuantiles[][] laws;

    public ProductLaw(IntegrationResult integration, bool induced)
    {
        polynomials = (ProductPolynomials)integration.Basis.Polynomials[0]!;
        functions = induced ? polynomials.Count : 1;
        int degree = integration.Problem.Specification.Degree;
        Dictionary<Marginal, IQuantiles[]> known = [];
        laws =
        [
            .. integration.Problem.Product.Marginals.Select((marginal, i) => known.TryGetValue(marginal!, out var shared) ? shared : known[marginal!] =
                [.. Enumerable.Range(0, induced ? polynomials.Recurrences[i].Degree + 1 : 1).Select(power => Quantiles.OfSquare(marginal!, degree, power))]),
        ];
        Mass = induced ? functions : polynomials.Recurrences.Aggregate(1.0, (mass, recurrence) => mass * recurrence.Mass);
    }

    public override double Mass { get; }

    public override void Draw(ref RandomStream random, Matrix points, int start, int count)
    {
        Span<double> point = stackalloc double[laws.Length];
        for (int m = start; m < start + count; m++)
        {
            var index = polynomials.Indices[random.NextBelow(functions)];
            for (int i = laws.Length - 1; i >= 0; i--)
            {
                bool used = index.Parent >= 0 && index.Variable == i;
                point[i] = laws[i][used ? index.Power : 0].At(random.NextUniform());
                index = used ? polynomials.Indices[index.Parent] : index;
            }

            foreach (var normal in polynomials.Normals)
            {
                normal.Mix(point.Slice(normal.First, normal.Count));
                Vectors.AddScaled(point.Slice(normal.First, normal.Count), 1, normal.Origin);
            }

            points.SetColumn(m, point);
        }
    }
}
