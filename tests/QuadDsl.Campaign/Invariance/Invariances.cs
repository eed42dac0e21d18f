namespace QuadDsl.Campaign;

/// <summary>Properties that need no known answer: two ways to declare a random model must give the same moments.</summary>
internal static class Invariances
{
    public static Family[] Families =>
    [
        new("property-shift", 40, Shift),
        new("property-scale", 40, Scale),
        new("property-permutation", 30, Permutation),
        new("property-respelling", 60, Respelling),
        new("property-added-densities", 30, AddedDensities),
        new("property-split-domain", 30, SplitDomain),
    ];

    /// <summary>Whole shifts, so that the laws' ends and centres move without rounding.</summary>
    private static Problem Shift(Draw draw)
    {
        var model = new RandomModel(draw, draw.Dimension, mustShift: true);
        Parameter Distance() => draw.Named(draw.OneOf(-1, 1) * Math.Round(draw.Magnitude(10, 1e6)));
        Axis Shifted(Axis axis, RandomLaw law) => law.CanShift ? axis with { Shift = Distance() } : axis;
        return Same(model, model.Plain with { Axes = [.. model.Plain.Axes.Zip(model.Laws, Shifted)] });
    }

    /// <summary>Each variable gets a unit of its own.</summary>
    private static Problem Scale(Draw draw)
    {
        var model = new RandomModel(draw, draw.Dimension);
        Axis Scaled(Axis axis) => axis with { Scale = draw.Named(Math.Pow(10, draw.Whole(-30, 30))) };
        return Same(model, model.Plain with { Axes = [.. model.Plain.Axes.Select(Scaled)] });
    }

    private static Problem Permutation(Draw draw)
    {
        var model = new RandomModel(draw, Math.Max(2, draw.Dimension));
        int[] order = model.Plain.Order;
        while (order.SequenceEqual(model.Plain.Order))
        {
            order = [.. order.OrderBy(_ => draw.Between(0, 1))];
        }

        return Same(model, model.Plain with { Order = order });
    }

    private static Problem Respelling(Draw draw)
    {
        var model = new RandomModel(draw, draw.Dimension);
        return Same(model, model.Plain with { IsRespelled = true });
    }

    private static Problem AddedDensities(Draw draw)
    {
        var model = new RandomModel(draw, draw.Dimension);
        return Same(model, model.Plain with { Summands = ..1 }, model.Plain with { Summands = 1.. });
    }

    private static Problem SplitDomain(Draw draw)
    {
        var model = new RandomModel(draw, draw.Dimension);
        return Same(model, model.Plain with { Side = "<" }, model.Plain with { Side = ">=" });
    }

    private static Problem Same(RandomModel model, params Wording[] others) =>
        Problem.Balance(model.Declare(model.Plain), [.. others.Select(model.Declare)]);
}
