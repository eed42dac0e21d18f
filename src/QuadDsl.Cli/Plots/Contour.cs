using ScottPlot;

namespace QuadDsl.Cli.Plots;

/// <summary>
/// Traces the boundary of a region by marching squares. Each edge of a grid that leaves the region is a crossing,
/// and leads to the next with the inside on its left. The window's border counts as outside, so every ring closes.
/// </summary>
internal sealed class Contour(Func<Coordinates, bool> contains, CoordinateRect window)
{
    /// <summary>The squares along each side of the window: one for every few pixels.</summary>
    private const int Squares = 500;

    /// <summary>These place a crossing to within 1/256 of a square, which no pixel shows.</summary>
    private const int Bisections = 7;

    private const int Corners = 4;

    public List<Coordinates[]> Trace()
    {
        var next = LinkCrossings();
        List<Coordinates[]> rings = [];
        while (next.Count > 0)
        {
            List<Coordinates> ring = [];
            var crossing = next.Keys.First();
            while (next.Remove(crossing, out var following))
            {
                ring.Add(Locate(crossing));
                crossing = following;
            }

            rings.Add([.. ring]);
        }

        return rings;
    }

    /// <summary>Links each crossing where a walk around a square leaves the region to the one where it comes back.</summary>
    private static void LinkInSquare(Vertex[] corners, bool[,] inside, Dictionary<Crossing, Crossing> next)
    {
        Vertex Corner(int k) => corners[k % Corners];
        bool IsInside(int k) => inside[Corner(k).I, Corner(k).J];

        for (int last = 0; last < Corners; last++)
        {
            if (!IsInside(last) || IsInside(last + 1))
            {
                continue;
            }

            int back = last + 2;
            while (!IsInside(back))
            {
                back++;
            }

            var leaving = new Crossing(Inside: Corner(last), Outside: Corner(last + 1));
            next[leaving] = new Crossing(Inside: Corner(back), Outside: Corner(back - 1));
        }
    }

    private Dictionary<Crossing, Crossing> LinkCrossings()
    {
        var inside = new bool[Squares + 1, Squares + 1];
        for (int i = 1; i < Squares; i++)
        {
            for (int j = 1; j < Squares; j++)
            {
                inside[i, j] = contains(At(i, j));
            }
        }

        Dictionary<Crossing, Crossing> next = [];
        for (int i = 0; i < Squares; i++)
        {
            for (int j = 0; j < Squares; j++)
            {
                Vertex[] anticlockwise = [new(i, j), new(i + 1, j), new(i + 1, j + 1), new(i, j + 1)];
                LinkInSquare(anticlockwise, inside, next);
            }
        }

        return next;
    }

    /// <summary>Finds the boundary on a crossing's edge by bisection.</summary>
    private Coordinates Locate(Crossing crossing)
    {
        var (from, to) = crossing;
        Coordinates Along(double share) => At(double.Lerp(from.I, to.I, share), double.Lerp(from.J, to.J, share));

        double low = 0;
        double high = 1;
        for (int step = 0; step < Bisections; step++)
        {
            double middle = (low + high) / 2;
            if (contains(Along(middle)))
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return Along((low + high) / 2);
    }

    private Coordinates At(double i, double j) =>
        new(window.Left + (window.Width * i / Squares), window.Bottom + (window.Height * j / Squares));

    private readonly record struct Vertex(int I, int J);

    private readonly record struct Crossing(Vertex Inside, Vertex Outside);
}
