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

/// <summary>Special functions, conditions, complex values and each kind of recurrence.</summary>
[Measure("x[1..d] ~ Uniform(-2, 2)"), Measure("t ~ Uniform(-2, 2)")]
[Let("r = sqrt(sum(x[k]^2 for k in 1..d))")]
[Basis("ln(r), r^t, sqrt(t), if(r < 1 and p > 0, erf(t), floor(t)), atan2(x2, x1), min(x1, t) * sign(x2)")]
[Basis("(exp(j * n * t), t^n, (x1 + j * x2)^n, chebyshev(n, t) * laguerre(p - n, r)) for n in 0..p")]
[Basis("jacobi(n, k, 1/2, x[k]) * product(legendre(n, x[m]) for m in 1..k) for k in 1..d for n in 1..p if n + k < 5")]
internal sealed partial class Medley(int d, int p);
