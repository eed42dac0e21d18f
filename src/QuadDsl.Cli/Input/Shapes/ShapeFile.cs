using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using NetTopologySuite.Operation.Union;
using NetTopologySuite.Operation.Valid;
using QuadDsl.Cli.Hosting;

namespace QuadDsl.Cli.Input;

/// <summary>Reads the region of a <c>Polygon</c> measure from WKT or GeoJSON. Several shapes stand for their union.</summary>
internal static class ShapeFile
{
    /// <summary>Reads a file, or WKT given in its place.</summary>
    public static Geometry Read(string value, Terminal terminal)
    {
        bool isInline = IsInlineShape(value);
        string name = isInline ? "The shape" : InputFile.NameOf(value);
        string text = (isInline ? value : InputFile.ReadText(value, terminal)).Trim();
        bool isJson = text.StartsWith('{');
        try
        {
            var shapes = isJson ? GeoJson.Read(text) : WellKnownText.Read(text);
            return Unite([.. shapes.SelectMany(Parts)], name);
        }
        catch (Exception error) when (IsMalformedText(error))
        {
            string format = isJson ? "GeoJSON" : "WKT";
            throw new InvalidProblemException($"{name}: this is not valid {format}. {error.Message}", error);
        }
    }

    /// <summary>Whether a value is WKT itself, and not the name of a file.</summary>
    public static bool IsInlineShape(string value)
    {
        bool looksLikeShape = value.Contains('(')
            || value.EndsWith(" EMPTY", StringComparison.OrdinalIgnoreCase)
            || value.TrimStart().StartsWith("POLYGON ", StringComparison.OrdinalIgnoreCase);
        bool looksLikeFile = Path.GetExtension(value).ToLowerInvariant() is ".wkt" or ".json" or ".geojson" or ".txt";
        return looksLikeShape && !looksLikeFile && !File.Exists(value);
    }

    /// <summary>The libraries that read shapes report bad text in all these ways.</summary>
    private static bool IsMalformedText(Exception error) =>
        error is ParseException or JsonException or ArgumentException or IOException
            or InvalidOperationException or NotSupportedException or FormatException or KeyNotFoundException;

    /// <summary>The shapes that are not empty, with mixed collections opened.</summary>
    private static IEnumerable<Geometry> Parts(Geometry? shape) => shape switch
    {
        null or { IsEmpty: true } => [],
        GeometryCollection collection and not MultiPolygon => collection.Geometries.SelectMany(Parts),
        _ => [shape],
    };

    private static Geometry Unite(Geometry[] parts, string name)
    {
        if (parts.Length == 0)
        {
            throw new InvalidProblemException($"{name}: there is no polygon, so the domain is empty.");
        }

        foreach (var part in parts)
        {
            RequireValidPolygon(part, name);
        }

        return parts.Length == 1 ? parts[0] : UnaryUnionOp.Union(parts);
    }

    private static void RequireValidPolygon(Geometry part, string name)
    {
        if (part is not IPolygonal)
        {
            throw new InvalidProblemException($"{name}: a {part.GeometryType} has no area; only polygons can be a region.");
        }

        if (new IsValidOp(part).ValidationError is { } fault)
        {
            throw new InvalidProblemException(
                $"{name}: the polygon is not valid. {fault.Message} near ({fault.Coordinate.X}, {fault.Coordinate.Y}).");
        }
    }
}
