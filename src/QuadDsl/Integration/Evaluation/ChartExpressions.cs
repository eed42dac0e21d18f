using QuadDsl.Expressions;
using QuadDsl.Measures;

namespace QuadDsl.Integration;

/// <summary>A chart's measure and some outputs, in the chart's own variables.</summary>
internal sealed class ChartExpressions
{
    /// <param name="chart">The measure.</param>
    /// <param name="outputs">Expressions in the user's variables.</param>
    public ChartExpressions(Chart chart, IReadOnlyList<Named> outputs)
    {
        Chart = chart;
        OutputNames = [.. outputs.Select(output => output.Text)];
        var pulled = StableForms.Of(chart.Pull([chart.Condition, .. chart.Densities.Concat(outputs).Select(named => named.Node)]));
        Condition = pulled[0];
        UserDensities = pulled[1..(1 + chart.Densities.Count)];
        Outputs = pulled[(1 + chart.Densities.Count)..];
        Density = Graph.Product([.. chart.Axes.Select(axis => axis.Density), .. UserDensities]);
    }

    public Chart Chart { get; }

    public Node Condition { get; }

    public Node[] UserDensities { get; }

    /// <summary>The product of the laws' densities and the user's.</summary>
    public Node Density { get; }

    public Node[] Outputs { get; }

    /// <summary>What the user wrote for each output.</summary>
    public string[] OutputNames { get; }

    /// <summary>The number of operations in all of them.</summary>
    public int Size => Graph.Order([Condition, Density, .. Outputs]).Count;
}
