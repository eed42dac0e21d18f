using ScottPlot;

namespace QuadDsl.Cli.Plots;

/// <summary>The colours of all plots.</summary>
internal static class PlotColors
{
    public static Color Ink { get; } = Color.FromHex("#26323f");

    public static Color Blue { get; } = Color.FromHex("#1f63b0");

    public static Color Red { get; } = Color.FromHex("#d4402f");

    public static Color Domain { get; } = Color.FromHex("#e8f0f9");

    /// <summary>The cells of a sweep that have no value.</summary>
    public static Color Missing { get; } = Color.FromHex("#dde1e6");

    /// <summary>Okabe and Ito's colours, which the colour-blind can tell apart.</summary>
    public static Color[] Series { get; } = Color.FromHex(["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"]);
}
