using QuadDsl.Expressions;
using QuadDsl.Kernels;

namespace QuadDsl.Integration;

/// <summary>
/// More points for the products, among separated integrands, that live on a very small part of the measure, as x > 4.5 does
/// under a normal law. Their moments are known; but a rule can only be exact on them if it has nodes to choose there.
/// </summary>
internal static class RareProducts
{
    // A product whose effective share of the measure is below this gets too few of the quasi-random points.
    private const double RareShare = 1e-3;

    // Each rare product gets a patch of points, up to so many.
    private const int MostProducts = 64;

    /// <summary>Draws from each rare product's absolute value, with the weights of importance sampling.</summary>
    public static void Draw(ProductMeasure measure, SeparableMoments moments, PatchWriter writer, CancellationToken cancellation)
    {
        Dictionary<(Marginal, Node), Tilted> known = [];
        Tilted Law(string name, SeparatedProduct product, int i)
        {
            var factor = product.Factors.TryGetValue(i, out var own) ? Graph.Substitute(own, _ => Node.Variable(0)) : Node.One;
            var key = (Marginal: measure.Marginals[i]!, factor);
            return known.TryGetValue(key, out var law) ? law : known[key] = new Tilted(key.Marginal, new Named(name, factor), cancellation);
        }

        var random = new RandomStream(seed: 0, stream: 0);
        var point = new double[measure.Marginals.Length];
        var rare = moments.Products.DistinctBy(entry => Graph.Product(entry.Product.Factors.Values)).Where(entry =>
            entry.Product.Factors.Keys.Aggregate(1.0, (share, i) => share * Law(entry.Name, entry.Product, i).Share)
                is > 0 and < RareShare);
        foreach (var (name, product) in rare.Take(MostProducts))
        {
            Tilted[] laws = [.. point.Select((_, i) => Law(name, product, i))];
            for (int m = 0; m < ReferenceRule.PatchSize; m++)
            {
                double weight = 1.0 / ReferenceRule.PatchSize;
                for (int i = 0; i < point.Length; i++)
                {
                    (point[i], double own) = laws[i].At(random.NextUniform());
                    weight *= own;
                }

                Array.ForEach(measure.Normals, normal => normal.Place(point));
                writer.Add(point, weight);
            }
        }
    }

    /// <summary>The law |f| μ of one variable, on the nodes of a rule for it.</summary>
    private sealed class Tilted
    {
        private readonly List<(double X, double Size)> nodes = [];
        private readonly GuideTable? table;

        public Tilted(Marginal marginal, Named factor, CancellationToken cancellation)
        {
            List<double> masses = [];
            foreach (var patch in Integrator.Integrate(marginal.Chart, [factor], 0, cancellation).Patches)
            {
                for (int m = 0; m < patch.Count; m++)
                {
                    nodes.Add((patch.Coordinate(0)[m], Math.Abs(patch.Output(0)[m])));
                    masses.Add(patch.Weights[m] * nodes[^1].Size);
                }
            }

            if (masses.Exists(mass => mass > 0))
            {
                table = new GuideTable(masses);
                double squares = masses.Zip(nodes, (mass, node) => mass / table.Mass * node.Size).Sum();
                Share = table.Mass / squares / marginal.RoughQuantiles!.Mass;
            }
        }

        /// <summary>(∫|f|)² / (∫f² ∫1), which for an indicator is its probability.</summary>
        public double Share { get; }

        public (double X, double Weight) At(double probability)
        {
            var (x, size) = nodes[table!.At(probability).Index];
            return (x, table.Mass / size);
        }
    }
}
