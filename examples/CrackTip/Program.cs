// The element that holds a crack tip, in an extended finite element method. The crack runs left
// from the tip. Stiffness integrands jump across it and grow as 1/r, which defeats Gauss rules.
using QuadDsl;

const double TipX = 0.3, TipY = -0.2;
var rule = Quadrature.Minimal(new TipElement(TipX, TipY), new() { Effort = 1 });

// The energy of the enrichment √r sin(θ/2): its squared gradient is 1 / (4r).
static double Energy(double x, double y) => 1 / (4 * double.Hypot(x - TipX, y - TipY));

// ∫ 1/r over a rectangle that has the tip at a corner.
static double Corner(double a, double b) => (a * Math.Asinh(b / a)) + (b * Math.Asinh(a / b));
double exact = (Corner(1 - TipX, 1 - TipY) + Corner(1 + TipX, 1 - TipY) + Corner(1 - TipX, 1 + TipY) + Corner(1 + TipX, 1 + TipY)) / 4;

var line = Quadrature.Minimal(new GaussLine(19));
double gauss = line.Integrate(x => line.Integrate(y => Energy(x, y)));

Console.WriteLine($"functions: {rule.Evidence.Dimension}");
Console.WriteLine($"nodes: {rule.Count}");
Console.WriteLine($"error in the energy: {Math.Abs(rule.Integrate(Energy) - exact):0.0e0}");
Console.WriteLine($"error of Gauss with {line.Count * line.Count} nodes: {Math.Abs(gauss - exact):0.0e0}");

[Measure("(x, y) ~ Lebesgue(-1, 1)")]
[Let("r = sqrt((x - tipX)^2 + (y - tipY)^2)")]
[Let("theta = atan2(y - tipY, x - tipX)")]
[Basis("polynomials(4), 1 / r, cos(theta) / r, sin(theta) / r")]
[Basis("sin(theta / 2) / sqrt(r) * polynomials(2), cos(theta / 2) / sqrt(r) * polynomials(2)")]
internal sealed partial class TipElement(double tipX, double tipY);

[Measure("x ~ Lebesgue(-1, 1)")]
[Basis("polynomials(degree)")]
internal sealed partial class GaussLine(int degree);
