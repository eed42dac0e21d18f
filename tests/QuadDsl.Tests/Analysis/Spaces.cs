namespace QuadDsl.Tests.Analysis;

/// <summary>The example of Bělík, Narayan and Turnage.</summary>
[Measure("x ~ Normal(0, 1)")]
[Let("psi = |x + 1/2|^0.49 * |x - 1/2|^0.49")]
[Basis("1, psi, |x - 1|^-0.24 * |x|^-0.24 * |x + 1|^-0.24")]
[Basis("hermite(n, x) for n in 1..N-3")]
[Functional("integral(psi * f)")]
[ApproximationWeight("induced")]
internal sealed partial class Paper(int N);

/// <summary>K = (Degree + 1)², and L = 1 + Tilt · x.</summary>
[Measure("x ~ Uniform(-1, 1)")]
[Basis("polynomials(Degree)")]
[Functional("integral((1 + Tilt * x) * f)")]
internal sealed partial class Legendre(int Degree, double Tilt = 0);

[Measure("x ~ Normal(0, 1)")]
[Basis("polynomials(Degree)")]
internal sealed partial class Hermite(int Degree);

[Measure("x ~ Uniform(At, At + 1)")]
[Basis("1, (x - At)^-Order")]
internal sealed partial class Pole(double Order, double At = 0);

[Measure("x ~ Poisson(3)")]
[Basis("polynomials(Degree)")]
internal sealed partial class Counts(int Degree);

[Measure("(x, y) ~ Simplex()")]
[Basis("polynomials(Degree)")]
internal sealed partial class Triangle(int Degree);

[Measure("x ~ Normal(0, 1)")]
[Measure("y ~ Uniform(-1, 1)")]
[Basis("polynomials(Degree)")]
internal sealed partial class Strip(int Degree);

/// <summary>Not closed under conjugation, with a complex functional.</summary>
[Measure("x ~ Uniform(0, 2 * pi)")]
[Basis("exp(i * n * x) for n in 0..Degree")]
[Functional("integral((2 + i * exp(-i * x)) * f)")]
internal sealed partial class Hardy(int Degree);
