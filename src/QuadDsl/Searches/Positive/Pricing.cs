using QuadDsl.Kernels;
using QuadDsl.Sampling;

namespace QuadDsl.Searches;

/// <summary>The pricing step of column generation: finds the points at which a residual r most wants weight.</summary>
internal static class Pricing
{
    // So many points are kept from the top of the ranking, and as many again from the rest of it.
    private const int KeptPerFunction = 4;
    private const int ExtraKept = 50;

    // A local search tries this many moves for each node in use, and for a few nodes more.
    private const int MovesPerNode = 64;
    private const int ExtraNodes = 4;

    // A move is from 10 to 1e-8 times the way to a sample, evenly in the logarithm.
    private const int LongestMoveExponent = 1;
    private const int MoveDecades = 9;

    /// <summary>The points at which r·φ / |φ| is largest, and that value.</summary>
    /// <param name="request">The basis and the domain.</param>
    /// <param name="residual">r.</param>
    /// <param name="support">The nodes in use.</param>
    /// <param name="fresh">A fresh draw.</param>
    public static (Candidates Wanted, double Violation) MostWanted(RuleRequest request, double[] residual, Candidates support, Candidates fresh)
    {
        var laws = request.Draws.Laws;
        var atoms = laws.Atoms.Points;
        var breakpoints = laws.Breakpoints().Select(x => new[] { x }).Where(point => request.Domain.Contains(point));
        var special = Tables.FromColumns(request.Domain.Dimension, [.. breakpoints, .. Near(request, support, fresh)]);
        var points = Tables.Join([fresh.Points, atoms, special]);
        var gains = Atoms.Map(request.Basis, points, (block, values) =>
        {
            var result = new double[block.Columns];
            Products.ApplyTransposed(Candidates.Scale(block, values).Values, residual, result);
            return result;
        });

        // The very best lie side by side, so every so many of the rest are taken too.
        int[] ranked = [.. Enumerable.Range(0, gains.Length).Where(m => gains[m] > 0).OrderByDescending(m => gains[m])];
        int best = (KeptPerFunction * residual.Length) + ExtraKept;
        int step = 1 + (ranked.Length / best);
        int[] kept = [.. ranked.Where((_, rank) => rank < best || rank % step == 0)];
        return (Candidates.At(request.Basis, points.Pick(kept)), gains.Max());
    }

    /// <summary>Points of the domain at every distance from the nodes in use, towards and away from random samples.</summary>
    private static List<double[]> Near(RuleRequest request, Candidates support, Candidates samples)
    {
        List<double[]> points = [];
        if (support.Count == 0 || samples.Count == 0)
        {
            return points;
        }

        ref var random = ref request.Draws.Random;
        for (int k = 0; k < MovesPerNode * (support.Count + ExtraNodes); k++)
        {
            var point = support.Points.GetColumn(k % support.Count);
            var towardsSample = samples.Points.GetColumn(random.NextBelow(samples.Count));
            Vectors.AddScaled(towardsSample, -1, point);
            int sign = random.NextBelow(2) == 0 ? 1 : -1;
            double share = Math.Pow(10, LongestMoveExponent - (MoveDecades * random.NextUniform()));
            Vectors.AddScaled(point, sign * share, towardsSample);
            request.Domain.Project(point);
            if (request.Domain.Contains(point))
            {
                points.Add(point);
            }
        }

        return points;
    }
}
