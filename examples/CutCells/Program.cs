// A plate with a hole, on a square mesh that ignores the hole. Each cell gets a rule for its own
// part of the plate, from one compiled class: with the true circle, or with a polygon from a mesher.
using NetTopologySuite.Geometries;
using QuadDsl;

const int Cells = 12;
const double Size = 2.0 / Cells, Radius = 0.55;
var hole = new Point(0, 0).Buffer(Radius, quadrantSegments: 16);
double curved = 0, polygonal = 0;
int nodes = 0;

for (int i = 0; i < Cells; i++)
{
    for (int j = 0; j < Cells; j++)
    {
        var box = new Envelope(-1 + (i * Size), -1 + ((i + 1) * Size), -1 + (j * Size), -1 + ((j + 1) * Size));
        var cell = hole.Factory.ToGeometry(box);
        if (cell.Coordinates.Any(corner => double.Hypot(corner.X, corner.Y) > Radius))
        {
            var rule = Quadrature.Positive(new CurvedCell(box.MinX, box.MinY, Size, Radius));
            curved += rule.Integrate((x, y) => x * x * y * y);
            nodes = Math.Max(nodes, rule.Count);
        }

        if (cell.Difference(hole) is { Area: > 0 } part)
        {
            polygonal += Quadrature.Positive(new PolygonalCell(part)).Integrate((x, y) => x * x * y * y);
        }
    }
}

Console.WriteLine($"most nodes in a cell: {nodes}");
Console.WriteLine($"integral of x^2 y^2, exact: {(4.0 / 9) - (Math.PI * Math.Pow(Radius, 6) / 24):G15}");
Console.WriteLine($"with the circle: {curved:G15}");
Console.WriteLine($"with a polygon of 64 sides: {polygonal:G15}");

[Measure("x ~ Lebesgue(left, left + size)")]
[Measure("y ~ Lebesgue(bottom, bottom + size)")]
[Where("x^2 + y^2 >= radius^2")]
[Basis("polynomials(4)")]
internal sealed partial class CurvedCell(double left, double bottom, double size, double radius);

[Measure("(x, y) ~ Polygon(shape)")]
[Basis("polynomials(4)")]
internal sealed partial class PolygonalCell(Geometry shape);
