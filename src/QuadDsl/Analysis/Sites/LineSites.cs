using QuadDsl.Measures;

namespace QuadDsl.Analysis;

/// <summary>The sites of one continuous variable: both ends of each piece between breakpoints.</summary>
internal sealed class LineSites(SymbolicFunctions functions, string name, Axis axis, Singularities found, CancellationToken cancellation)
{
    /// <summary>Adds the sites, and marks the breakpoints at which a function is singular or zero.</summary>
    public void AddAll()
    {
        double[] points = [.. found.Breakpoints.Keys];
        foreach (var (left, right) in points.Zip(points.Skip(1)))
        {
            int leftSign = Add(left, side: 1)?.Sign ?? 0;
            int rightSign = Add(right, side: -1)?.Sign ?? 0;
            if (leftSign * rightSign < 0)
            {
                found.MayHaveMissed(
                    SiteKinds.RepresenterZeros,
                    $"L changes sign between {Text.Of(left)} and {Text.Of(right)} at a point that doubles cannot reach");
            }
        }
    }

    private static bool IsSingular(Site site)
    {
        Bounds[] sizes = [site.BasisNorm, site.Representer, site.Weight, site.Density, site.Mass / Paths.VolumeElement(codimension: 1)];
        return !Array.TrueForAll(sizes, size => size.IsOrderOne);
    }

    /// <summary>Adds the site above (1) or below (−1) a point; null if that side is outside the domain.</summary>
    private Site? Add(double point, int side)
    {
        cancellation.ThrowIfCancellationRequested();
        var site = double.IsInfinity(point) ? InTail(point) : Beside(point, side);
        if (site is not null)
        {
            found.Sites.Add(site);
            found.Breakpoints[point] |= IsSingular(site);
        }

        return site;
    }

    private Site? InTail(double end)
    {
        Germ[] path = [Paths.ToInfinity(Math.Sign(end))];
        var site = functions.SiteAlong($"as {name} → {Text.Of(end)}", path, LawDensity(end, path));
        return site is null ? null : site with { IsTail = true };
    }

    private Site? Beside(double point, int side)
    {
        Germ[] path = [Paths.ToPoint(point, side)];
        return functions.SiteAlong($"near {name} = {Text.Of(point)}", path, LawDensity(point, path) * Paths.VolumeElement(codimension: 1));
    }

    /// <summary>Inside its support, the density of every law is positive.</summary>
    private Bounds LawDensity(double point, Germ[] path) =>
        point == axis.Lower.Value || point == axis.Upper.Value ? functions.SizeAlong(axis.Density, path) : Bounds.One;
}
