namespace QuadDsl.Integration;

/// <summary>A place on an axis where panels end.</summary>
internal sealed class Breakpoint(double x)
{
    public double X => x;

    /// <summary>Whether an inner integral may have a root singularity here.</summary>
    public bool IsSingular { get; set; }

    /// <summary>The distance over which a pole in later variables changes, if it has a turning point here.</summary>
    public double Scale { get; set; } = double.PositiveInfinity;

    /// <summary>The finder of a switch that vanishes here, if one does.</summary>
    public RootFinder? Source { get; set; }
}

/// <summary>Sorted breakpoints between two limits. Points a few doubles apart count as one.</summary>
internal sealed class Breakpoints(double lower, double upper)
{
    private const double Coincident = 1e-15;

    private readonly List<double> places = [lower, upper];

    public List<Breakpoint> Points { get; } = [new(lower), new(upper)];

    public Breakpoint Nearest(double x)
    {
        int found = places.BinarySearch(x);
        int next = Math.Clamp(found < 0 ? ~found : found, 1, places.Count - 1);
        return x - places[next - 1] <= places[next] - x ? Points[next - 1] : Points[next];
    }

    /// <summary>The breakpoint at x, or the one that stands for it. Outside the limits that is the nearer limit.</summary>
    /// <param name="x">The place.</param>
    /// <param name="scale">The size that its rounding error is relative to, if that is more than its own.</param>
    public Breakpoint Add(double x, double scale = 0)
    {
        var nearest = Nearest(x);
        if (Math.Abs(nearest.X - x) <= Coincident * Math.Max(Math.Abs(x), scale) || !(x > lower && x < upper))
        {
            return nearest;
        }

        int place = ~places.BinarySearch(x);
        places.Insert(place, x);
        Points.Insert(place, new Breakpoint(x));
        return Points[place];
    }
}
