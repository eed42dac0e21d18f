// The mean deflection of a beam whose load, length and stiffness are log-normal and correlated.
// The model stands for a simulator: all that counts is how often it is run.
using MathNet.Numerics.LinearAlgebra;
using QuadDsl;

double[,] covariance = { { 0.09, 0.006, 0.012 }, { 0.006, 0.01, -0.004 }, { 0.012, -0.004, 0.04 } };
static double Deflection(double load, double length, double stiffness) =>
    Math.Exp(load) * Math.Pow(Math.Exp(length), 3) / Math.Exp(stiffness);

var rule = Quadrature.Minimal(new Inputs([0, 0, 0], covariance, degree: 7), new() { Effort = 1 });
double mean = rule.Integrate(Deflection);

// This model's logarithm is normal, so the true mean is known.
var matrix = CreateMatrix.DenseOfArray(covariance);
var powers = CreateVector.Dense([1.0, 3, -1]);
double exact = Math.Exp(powers * matrix * powers / 2);

var factor = matrix.Cholesky().Factor;
var normal = new MathNet.Numerics.Distributions.Normal(new Random(1));
double MonteCarlo() => Enumerable.Range(0, rule.Count)
    .Select(_ => factor * CreateVector.Random<double>(3, normal))
    .Average(x => Deflection(x[0], x[1], x[2]));
double typical = Math.Sqrt(Enumerable.Range(0, 1000).Average(_ => Math.Pow(MonteCarlo() - exact, 2)));

Console.WriteLine($"model runs: {rule.Count}");
Console.WriteLine($"mean deflection: {mean:G10}");
Console.WriteLine($"error of the rule: {Math.Abs(mean - exact):0.0e0}");
Console.WriteLine($"root-mean-square error of Monte Carlo with as many runs: {typical:0.0e0}");

[Measure("(load, length, stiffness) ~ MultiNormal(mean, covariance)")]
[Basis("polynomials(degree)")]
internal sealed partial class Inputs(double[] mean, double[,] covariance, int degree);
