using System.Collections.Immutable;
using System.Numerics;
using QuadDsl.Kernels;

namespace QuadDsl;

/// <summary>An immutable quadrature rule, with the evidence for it.</summary>
public sealed partial class QuadratureRule
{
    internal QuadratureRule(
        IEnumerable<string> variables,
        double[] nodes,
        double[] weights,
        double[]? imaginaryWeights,
        RuleEvidence evidence,
        RuleSource source)
    {
        Variables = [.. variables];
        Nodes = [.. nodes];
        Weights = [.. weights];
        ImaginaryWeights = [.. imaginaryWeights ?? []];
        Evidence = evidence;
        Source = source;
    }

    /// <summary>The number of nodes.</summary>
    public int Count => Weights.Length;

    /// <summary>The names of a node's coordinates.</summary>
    public ImmutableArray<string> Variables { get; }

    /// <summary>The coordinates of the nodes, one node after another.</summary>
    public ImmutableArray<double> Nodes { get; }

    /// <summary>The weights; their real parts if the rule is complex.</summary>
    public ImmutableArray<double> Weights { get; }

    /// <summary>The imaginary parts of the weights; empty if the rule is real.</summary>
    public ImmutableArray<double> ImaginaryWeights { get; }

    /// <summary>Whether the weights are complex.</summary>
    public bool IsComplex => !ImaginaryWeights.IsEmpty;

    /// <summary>How exact the rule is, and how it was found.</summary>
    public RuleEvidence Evidence { get; }

    /// <summary>The declaration that the rule was made for.</summary>
    public RuleSource Source { get; }

    /// <summary>
    /// ⌈N / (d + 1)⌉: the count at which nodes and weights are as many as the equations, and about the least to hope for.
    /// </summary>
    public int EstimatedLeastCount => (Evidence.Dimension + Variables.Length) / (Variables.Length + 1);

    /// <summary>The coordinates of one node.</summary>
    public ReadOnlySpan<double> Node(int index) => Nodes.AsSpan(index * Variables.Length, Variables.Length);

    /// <summary>Applies the rule to a function of one variable.</summary>
    public double Integrate(Func<double, double> f) => Integrate(1, x => f(x[0]));

    /// <summary>Applies the rule to a function of two variables.</summary>
    public double Integrate(Func<double, double, double> f) => Integrate(2, x => f(x[0], x[1]));

    /// <summary>Applies the rule to a function of three variables.</summary>
    public double Integrate(Func<double, double, double, double> f) => Integrate(3, x => f(x[0], x[1], x[2]));

    /// <summary>Applies the rule to a function of any number of variables.</summary>
    public double IntegratePoints(Func<ReadOnlySpan<double>, double> f)
    {
        if (IsComplex)
        {
            throw new InvalidOperationException("The weights are complex: use IntegrateComplex.");
        }

        return IntegrateComplex(x => f(x)).Real;
    }

    /// <summary>Applies the rule where the function or the weights are complex.</summary>
    public Complex IntegrateComplex(Func<ReadOnlySpan<double>, Complex> f)
    {
        CompensatedSum real = default;
        CompensatedSum imaginary = default;
        for (int m = 0; m < Count; m++)
        {
            Complex value = f(Node(m));
            Complex term = IsComplex ? value * new Complex(Weights[m], ImaginaryWeights[m]) : value * Weights[m];
            real.Add(term.Real);
            imaginary.Add(term.Imaginary);
        }

        return new Complex(real.Value, imaginary.Value);
    }

    internal QuadratureRule WithWarning(string warning)
    {
        var evidence = Evidence with { Warnings = Evidence.Warnings.Add(warning) };
        return new QuadratureRule(Variables, [.. Nodes], [.. Weights], [.. ImaginaryWeights], evidence, Source);
    }

    /// <summary>The nodes as a table with a row for each variable.</summary>
    internal Matrix Points()
    {
        var points = new Matrix(Variables.Length, Count);
        for (int m = 0; m < Count; m++)
        {
            points.SetColumn(m, Node(m));
        }

        return points;
    }

    private double Integrate(int arguments, Func<ReadOnlySpan<double>, double> f)
    {
        if (arguments != Variables.Length)
        {
            string names = string.Join(", ", Variables);
            throw new ArgumentException($"The function takes {arguments} arguments, but the rule's variables are {names}.", nameof(f));
        }

        return IntegratePoints(f);
    }
}
