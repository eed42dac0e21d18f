using System.Globalization;
using System.Reflection;

namespace QuadDsl.Tests;

/// <summary>Runs each example, and checks what it prints against values found another way.</summary>
public class ExampleTests
{
    [Fact]
    public void SingularHermite()
    {
        var printed = Run("SingularHermite");
        Assert.InRange(printed["nodes"], 1, 60);
        Assert.True(printed["least weight"] > 0);

        // From 30-digit integration.
        Assert.Equal(0.7617634011537661, printed["integral of psi"], 1e-13);
        Assert.Equal(0.2292689739952083, printed["integral of psi * cos(x)"], 1e-13);
    }

    [Fact]
    public void CutCells()
    {
        var printed = Run("CutCells");
        double exact = (4.0 / 9) - (Math.PI * Math.Pow(0.55, 6) / 24);
        Assert.InRange(printed["most nodes in a cell"], 1, 15);
        Assert.Equal(exact, printed["with the circle"], 1e-12);
        Assert.InRange(printed["with a polygon of 64 sides"] - exact, 1e-6, 1e-4);
    }

    [Fact]
    public void CrackTip()
    {
        var printed = Run("CrackTip");
        Assert.InRange(printed["nodes"], 1, printed["functions"] / 2);
        Assert.InRange(printed["error in the energy"], 0, 1e-11);
        Assert.InRange(printed["error of Gauss with 100 nodes"], 1e-3, 1);
    }

    [Fact]
    public void Uncertainty()
    {
        var printed = Run("Uncertainty");
        Assert.InRange(printed["model runs"], 1, 40);
        Assert.Equal(Math.Exp(0.256 / 2), printed["mean deflection"], 1e-4);
        Assert.InRange(printed["root-mean-square error of Monte Carlo with as many runs"], 1000 * printed["error of the rule"], 1);
    }

    /// <summary>The numbers on the lines "label: value".</summary>
    private static Dictionary<string, double> Run(string example)
    {
        var console = Console.Out;
        var culture = CultureInfo.CurrentCulture;
        using var output = new StringWriter();
        try
        {
            Console.SetOut(output);
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            Assembly.Load(example).EntryPoint!.Invoke(null, [Array.Empty<string>()]);
        }
        finally
        {
            Console.SetOut(console);
            CultureInfo.CurrentCulture = culture;
        }

        static double Number(string text) => double.TryParse(text, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
        string[] lines = output.ToString().Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries);
        return lines.Select(line => line.Split(": ")).ToDictionary(parts => parts[0], parts => Number(parts[1]));
    }
}
