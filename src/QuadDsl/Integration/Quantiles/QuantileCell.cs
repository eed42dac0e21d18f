using System.Runtime.CompilerServices;
using QuadDsl.Kernels;

namespace QuadDsl.Integration;

/// <summary>
/// The layout of one piece of an inverse distribution function: a polynomial in Newton's form that takes a mass, counted
/// from the start of the piece, to an offset from its anchor. A cell is plain numbers, so that all can lie in one array.
/// </summary>
internal static class QuantileCell
{
    /// <summary>The degree of the polynomial. <see cref="Offset"/> is written out for it.</summary>
    public const int Degree = 6;

    // The places in a cell: the anchor, the offsets of the two ends, the masses at the nodes, and the divided differences.
    public const int Anchor = 0;
    public const int LowEnd = 1;
    public const int HighEnd = 2;
    public const int Masses = 3;
    public const int Coefficients = Masses + Degree + 1;
    public const int Size = Coefficients + Degree + 1;

    /// <summary>The place of the cell's whole mass, which is that at its last node.</summary>
    public const int Mass = Masses + Degree;

    /// <summary>The polynomial at a mass. A loop would cost as much again.</summary>
    [MethodImpl(Lanes.Inline)]
    public static double Offset(ReadOnlySpan<double> cell, double mass)
    {
        double value = double.MultiplyAddEstimate(cell[Coefficients + 6], mass - cell[Masses + 5], cell[Coefficients + 5]);
        value = double.MultiplyAddEstimate(value, mass - cell[Masses + 4], cell[Coefficients + 4]);
        value = double.MultiplyAddEstimate(value, mass - cell[Masses + 3], cell[Coefficients + 3]);
        value = double.MultiplyAddEstimate(value, mass - cell[Masses + 2], cell[Coefficients + 2]);
        value = double.MultiplyAddEstimate(value, mass - cell[Masses + 1], cell[Coefficients + 1]);
        return double.MultiplyAddEstimate(value, mass - cell[Masses], cell[Coefficients]);
    }

    /// <summary>The point at a mass, kept within the cell and off its anchor.</summary>
    [MethodImpl(Lanes.Inline)]
    public static double Point(ReadOnlySpan<double> cell, double mass)
    {
        double offset = Offset(cell, mass);
        if (!(offset > cell[LowEnd]))
        {
            offset = cell[LowEnd];
        }
        else if (!(offset < cell[HighEnd]))
        {
            offset = cell[HighEnd];
        }

        double x = cell[Anchor] + offset;
        if (x != cell[Anchor])
        {
            return x;
        }

        // The anchor may be a pole. A point too near it to be a double goes to the nearest on its own side.
        return cell[HighEnd] > 0 ? Math.BitIncrement(x) : Math.BitDecrement(x);
    }
}
