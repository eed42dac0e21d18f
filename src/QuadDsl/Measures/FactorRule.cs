namespace QuadDsl.Measures;

/// <summary>Weighted points of one declared measure.</summary>
/// <param name="Origin">What the points are measured from.</param>
/// <param name="Offsets">The points less the origin, a row for each variable.</param>
/// <param name="Weights">Their weights.</param>
internal sealed record FactorRule(double[] Origin, double[][] Offsets, double[] Weights)
{
    /// <summary>A rule of zeros, to be filled in.</summary>
    public static FactorRule Allocate(double[] origin, int count) =>
        new(origin, Array.ConvertAll(origin, _ => new double[count]), new double[count]);

    /// <summary>The tensor product of one-variable rules, the first of which varies fastest.</summary>
    /// <param name="origin">What the points are measured from.</param>
    /// <param name="rules">A rule for each variable.</param>
    /// <param name="scale">A factor on every weight.</param>
    /// <param name="map">Turns a point of the product into an offset, in place.</param>
    public static FactorRule Tensor(double[] origin, IReadOnlyList<Gauss> rules, double scale, Action<Span<double>> map)
    {
        int count = rules.Aggregate(1, (product, rule) => checked(product * rule.Nodes.Length));
        var result = Allocate(origin, count);
        var point = new double[origin.Length];
        for (int m = 0; m < count; m++)
        {
            // The digits of m, in the mixed radix of the rules' sizes, pick a node of each.
            int digits = m;
            double weight = scale;
            for (int i = 0; i < rules.Count; i++)
            {
                int node = digits % rules[i].Nodes.Length;
                digits /= rules[i].Nodes.Length;
                point[i] = rules[i].Nodes[node];
                weight *= rules[i].Weights[node];
            }

            map(point);
            result.Weights[m] = weight;
            for (int i = 0; i < point.Length; i++)
            {
                result.Offsets[i][m] = point[i];
            }
        }

        return result;
    }
}
