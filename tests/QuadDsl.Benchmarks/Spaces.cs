using NetTopologySuite.Geometries;

namespace QuadDsl.Benchmarks;

/// <summary>The example of Bělík, Narayan and Turnage.</summary>
[Measure("x ~ Normal(0, 1)")]
[Let("psi = |x + 1/2|^0.49 * |x - 1/2|^0.49")]
[Basis("1, psi, |x - 1|^-0.24 * |x|^-0.24 * |x + 1|^-0.24")]
[Basis("hermite(n, x) for n in 1..N-3")]
[Functional("integral(psi * f)")]
internal sealed partial class SingularHermite(int N);

[Measure("x[1..D] ~ Uniform(-1, 1)")]
[Basis("polynomials(Degree)")]
internal sealed partial class Cube(int D, int Degree);

[Measure("(x, y) ~ Polygon(shape)")]
[Basis("polynomials(6)")]
internal sealed partial class CutCell(Geometry shape);
