using QuadDsl.Expressions;

namespace QuadDsl.Measures;

/// <summary>A trapezoid with vertical sides: the x of each side, and the y of each corner.</summary>
internal sealed record Trapezoid(double Left, double Right, double BottomLeft, double BottomRight, double TopLeft, double TopRight)
{
    /// <summary>The Jacobian is linear, so its value in the middle is its integral.</summary>
    public double Area => MapFromSquare(0.5, 0.5).Jacobian;

    /// <summary>The iterated integral over any trapezoid: x from side to side, then y from edge to edge.</summary>
    /// <param name="text">The measure that it comes from.</param>
    /// <param name="cell">The variables that hold the values of <see cref="ToCell"/>.</param>
    /// <param name="x">The variable of the first axis.</param>
    public static Axis[] Axes(string text, Node[] cell, Node x)
    {
        var left = cell[0];
        var right = cell[1];
        var across = (x.Symbol - left.Symbol) / (right.Symbol - left.Symbol);
        Node Edge(Node atLeft, Node atRight) => (atLeft.Symbol + ((atRight.Symbol - atLeft.Symbol) * across)).Node;

        var bottom = Edge(cell[2], cell[3]);
        var top = Edge(cell[4], cell[5]);
        return [new Axis(text, left, right), new Axis(text, bottom, top)];
    }

    public Cell ToCell() => new([Left, Right, BottomLeft, BottomRight, TopLeft, TopRight], Weight: 1);

    /// <summary>The image of a point of the unit square.</summary>
    public (double X, double Y, double Jacobian) MapFromSquare(double across, double up)
    {
        // Where two edges meet, rounding may let them cross.
        double height = Math.Max(0, double.Lerp(TopLeft - BottomLeft, TopRight - BottomRight, across));
        double width = Right - Left;
        double bottom = BottomLeft + (across * (BottomRight - BottomLeft));
        return (Left + (across * width), bottom + (up * height), width * height);
    }
}
