// The example of Bělík, Narayan and Turnage: a normal law, and a basis with cusps and poles.
using QuadDsl;

var rule = Quadrature.Positive(new SingularHermite(N: 60));
double value = rule.Integrate(x => Math.Cos(x));

Console.WriteLine($"nodes: {rule.Count}");
Console.WriteLine($"least weight: {rule.Weights.Min():0.0e0}");
Console.WriteLine($"residual: {rule.Evidence.Residual:0.0e0}");
Console.WriteLine($"route: {rule.Evidence.Route}");
Console.WriteLine($"integral of psi: {rule.Integrate(x => 1):G15}");
Console.WriteLine($"integral of psi * cos(x): {value:G15}");

[Measure("x ~ Normal(0, 1)")]
[Let("psi = |x + 1/2|^0.49 * |x - 1/2|^0.49")]
[Basis("1, psi, |x - 1|^-0.24 * |x|^-0.24 * |x + 1|^-0.24")]
[Basis("hermite(n, x) for n in 1..N-3")]
[Functional("integral(psi * f)")]
internal sealed partial class SingularHermite(int N);
