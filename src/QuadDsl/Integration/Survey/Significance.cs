namespace QuadDsl.Integration;

/// <summary>
/// Says whether a contribution from some box matters to one family of integrals. The polynomials are stood for by
/// powers of the distance from the place where most of the mass is, on each side along each variable. Each such
/// integral is known from below, by the largest estimate that any box has given. Sizes are natural logarithms.
/// </summary>
internal sealed class Significance
{
    // ln 1e-19. Thousands of boxes may be dismissed, and an estimate may be too large, before 1e-15 is lost.
    private const double LogNegligible = -44;

    // ln 1e-305: no rule has weights below this.
    private const double LogSmallestWeight = -702;

    private const double TypicalPartOfSide = 16;

    // Powers between those that are followed have their mass between theirs.
    private const int MostPowers = 24;

    private readonly IntegralShape shape;
    private readonly double logFloor;
    private double logBest = double.NegativeInfinity;
    private int[] powers = [];
    private double[] centre = [];

    /// <summary>By variable, then side, then power.</summary>
    private double[] logMoments = [];

    /// <param name="shape">The integrals.</param>
    /// <param name="logFloor">A size that is assumed for an integral until a larger one is seen.</param>
    public Significance(IntegralShape shape, double logFloor)
    {
        this.shape = shape;
        this.logFloor = logFloor;
    }

    public IntegralShape Shape => shape;

    /// <summary>The estimate of the integral without a polynomial.</summary>
    public double LogScale => Math.Max(logBest, logFloor);

    /// <summary>The user's variables where that estimate was made, less the chart's origin; null if there is none.</summary>
    public double[]? Peak { get; private set; }

    /// <summary>
    /// Starts to follow the polynomials too. An orthonormal one lives where the monomial of twice its degree
    /// has its mass, as Hermite's of degree n reaches 2√n, so powers up to that are followed.
    /// </summary>
    public void FollowPolynomials()
    {
        if (shape.Degree == 0 || Peak is null)
        {
            return;
        }

        var evenInRoot = Enumerable.Range(1, MostPowers)
            .Select(k => (int)Math.Ceiling(2.0 * shape.Degree * k * k / (MostPowers * MostPowers)));
        powers = [.. evenInRoot.Append(shape.Degree).Distinct()];
        centre = Peak;
        logMoments = new double[2 * centre.Length * powers.Length];
        Array.Fill(logMoments, double.NegativeInfinity);
    }

    /// <summary>Takes in the sample of a box.</summary>
    public void Learn(BoxBounds bounds, double logCellWeight)
    {
        double estimate = bounds.LogEstimate(shape) + logCellWeight;
        if (!bounds.IsSampleInside || !double.IsFinite(estimate))
        {
            return;
        }

        if (estimate > logBest)
        {
            logBest = estimate;
            Peak = bounds.Sample;
        }

        for (int i = 0; i < centre.Length; i++)
        {
            double offset = bounds.Sample[i] - centre[i];

            // The sample may lie on the centre itself, though most of its box does not.
            double logDistance = Math.Log(Math.Max(Math.Abs(offset), bounds.Coordinates[i].Width / TypicalPartOfSide));
            var moments = Moments(i, isAbove: offset > 0);
            for (int k = 0; k < powers.Length; k++)
            {
                moments[k] = Math.Max(moments[k], estimate + (powers[k] * logDistance));
            }
        }
    }

    /// <summary>Whether so large a contribution from a box, before the polynomials, is more than negligible.</summary>
    public bool Matters(double logSize, BoxBounds bounds)
    {
        if (double.IsNegativeInfinity(logSize))
        {
            return false;
        }

        if (logSize > LogScale + LogNegligible)
        {
            return true;
        }

        // The powers above the degree serve only to place nodes, and none is placed where its weight would underflow.
        int highest = bounds.LogVolume + bounds.Density.LogSize < LogSmallestWeight ? shape.Degree : int.MaxValue;
        for (int i = 0; i < centre.Length; i++)
        {
            var range = bounds.Coordinates[i];
            if (MattersOnSide(logSize, range.High - centre[i], i, isAbove: true, highest)
                || MattersOnSide(logSize, centre[i] - range.Low, i, isAbove: false, highest))
            {
                return true;
            }
        }

        return false;
    }

    private bool MattersOnSide(double logSize, double distance, int variable, bool isAbove, int highest)
    {
        if (!(distance > 0))
        {
            return false;
        }

        double logDistance = Math.Log(distance);
        var own = Moments(variable, isAbove);
        var other = Moments(variable, !isAbove);
        for (int k = 0; k < powers.Length; k++)
        {
            double known = double.IsFinite(own[k]) ? own[k] : other[k];
            if (powers[k] <= highest && logSize + (powers[k] * logDistance) > known + LogNegligible)
            {
                return true;
            }
        }

        return false;
    }

    private Span<double> Moments(int variable, bool isAbove) =>
        logMoments.AsSpan(((2 * variable) + (isAbove ? 1 : 0)) * powers.Length, powers.Length);
}
