using QuadDsl.Kernels;

namespace QuadDsl.Searches;

/// <summary>One seeded search: remove a node, restore exactness, and repeat until no node can go.</summary>
internal sealed class Descent
{
    private readonly RuleRequest request;
    private readonly Restorer restorer;
    private readonly int estimate;

    /// <summary>The Newton steps that one count may use before the search gives up on going lower.</summary>
    private readonly long patience;

    public Descent(RuleRequest request, Walls walls, int estimate, int run, CancellationToken cancellation)
    {
        (this.request, this.estimate) = (request, estimate);
        restorer = new(request.Domain, request.Basis, walls, request.Functional.Real!, cancellation);

        // The last nodes go by persistence more than by a lucky start, so later searches persist longer.
        patience = Math.Min(1 + (run / 4), 4) * (long)Math.Clamp(4e10 / Math.Pow(request.Basis.Count, 3), 150, 3000);
    }

    /// <summary>Ever smaller verified rules, starting from a positive one.</summary>
    public IEnumerable<QuadratureRule> From(QuadratureRule start)
    {
        var draft = new Draft(start.Points(), [.. start.Weights]);
        for (int batch = Math.Max(1, (draft.Count - estimate) / 8); draft.Count > 1;)
        {
            // Far from the end, many nodes can go at once.
            batch = Math.Min(batch, Math.Max(1, (draft.Count - estimate) / 8));
            var smaller = batch > 1 ? restorer.Restore(draft.Without(Ranked(restorer.Significance(draft), 0).AsSpan(0, batch))) : RemoveOne(draft);
            if (smaller is null && batch == 1)
            {
                yield break;
            }

            (draft, batch) = smaller is null ? (draft, batch / 2) : (smaller, batch);
            if (smaller is not null && Verified(smaller) is { } rule)
            {
                yield return rule;
            }
        }
    }

    /// <summary>The most exact rule that a few undamped steps give.</summary>
    private QuadratureRule? Verified(Draft draft)
    {
        QuadratureRule? best = null;
        for (int attempt = 0; attempt < 6 && !(best?.Evidence.Residual < 1e-14); attempt++)
        {
            draft = restorer.Polish(draft);
            var rule = attempt < 5 ? request.Verifier.Verify(draft.Points, draft.Weights, RuleRoute.NodeElimination) : request.Verifier.Correct(draft.Points, [.. draft.Weights], RuleRoute.NodeElimination);
            best = rule is null || best?.Evidence.Residual < rule.Evidence.Residual ? best : rule;
        }

        return best;
    }

    /// <summary>Tries the nodes in turn, least significant first. When none can go, shakes the rule and tries again.</summary>
    private Draft? RemoveOne(Draft draft)
    {
        // Below the estimate there are more equations than unknowns, and only symmetry can help.
        long limit = restorer.Steps + (draft.Count > estimate ? patience : patience / 20);
        for (int round = 0; restorer.Steps < limit; round++)
        {
            foreach (int node in Ranked(restorer.Significance(draft), round == 0 ? 0 : 0.5).Take(round == 0 ? 12 : 4))
            {
                if ((restorer.Restore(draft.Without([node])) ?? (request.Domain.Dimension == 1 ? Fade(draft, node) : null)) is { } smaller)
                {
                    return smaller;
                }

                if (restorer.Steps >= limit)
                {
                    return null;
                }
            }

            draft = Shake(draft) ?? draft;
        }

        return null;
    }

    /// <summary>Takes a node's weight away little by little. On a line the other nodes must often all shift, which one jump cannot do.</summary>
    private Draft? Fade(Draft draft, int node)
    {
        var rest = draft.Without([node]);
        for (double left = 1, step = 0.25; step > 1e-3;)
        {
            double next = Math.Max(0, left - step);
            if (restorer.Restore(rest, restorer.MomentsWithout(draft, node, next)) is not { } moved)
            {
                step /= 4;
                continue;
            }

            if (next == 0)
            {
                return moved;
            }

            (rest, left, step) = (moved, next, step * 1.5);
        }

        return null;
    }

    /// <summary>Another exact rule of the same size: a few random nodes are let in, and as many are removed.</summary>
    private Draft? Shake(Draft draft)
    {
        var guests = request.Draws.Draw(Sampler.Induced, 2 + request.Draws.Random.NextBelow(3));
        double typical = restorer.Significance(draft).Sum() / request.Basis.Count;
        double[] weights = [.. draft.Weights, .. restorer.Shares(guests.Points).Select(share => share * typical)];
        var shaken = restorer.Restore(new(Tables.Join([draft.Points, guests.Points]), weights));
        while (shaken is { } larger && larger.Count > draft.Count)
        {
            shaken = Ranked(restorer.Significance(larger), 0.7).Take(4).Select(node => restorer.Restore(larger.Without([node]))).FirstOrDefault(found => found is not null);
        }

        return shaken;
    }

    /// <summary>The nodes by ascending score, each blurred by a random factor of up to e^±blur.</summary>
    private int[] Ranked(double[] scores, double blur)
    {
        var keys = Array.ConvertAll(scores, score => score * Math.Exp(blur * ((2 * request.Draws.Random.NextUniform()) - 1)));
        return [.. Enumerable.Range(0, keys.Length).OrderBy(m => keys[m])];
    }
}
