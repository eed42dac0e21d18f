using QuadDsl.Integration;
using QuadDsl.Kernels;

namespace QuadDsl.Sampling;

/// <summary>Masses on a finite set of points.</summary>
internal sealed class AtomLaw(Matrix atoms, IEnumerable<double> masses) : PointLaw
{
    private readonly GuideTable table = new(masses);

    public override double Mass => table.Mass;

    public override void Draw(ref RandomStream random, Matrix points, int start, int count)
    {
        for (int m = start; m < start + count; m++)
        {
            int atom = table.At(random.NextUniform()).Index;
            for (int i = 0; i < atoms.Rows; i++)
            {
                points[i, m] = atoms[i, atom];
            }
        }
    }
}
