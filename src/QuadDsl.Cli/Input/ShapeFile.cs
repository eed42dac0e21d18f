using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using NetTopologySuite.IO.Converters;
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
        bool inline = IsWellKnownText(value);
        string name = inline ? "The shape" : InputFile.NameOf(value);
        string text = (inline ? value : InputFile.ReadText(value, terminal)).Trim();
        bool json = text.StartsWith('{');
        try
        {
            return Unite([.. (json ? ReadGeoJson(text) : ReadWellKnownText(text)).SelectMany(Parts)], name);
        }
        catch (Exception error) when (error is ParseException or JsonException or ArgumentException or IOException or InvalidOperationException or NotSupportedException or FormatException or KeyNotFoundException)
        {
            throw new InvalidProblemException($"{name}: this is not valid {(json ? "GeoJSON" : "WKT")}. {error.Message}", error);
        }
    }

    public static bool IsWellKnownText(string value) =>
        (value.Contains('(') || value.EndsWith(" EMPTY", StringComparison.OrdinalIgnoreCase) || value.TrimStart().StartsWith("POLYGON ", StringComparison.OrdinalIgnoreCase))
        && !File.Exists(value) && Path.GetExtension(value).ToLowerInvariant() is not (".wkt" or ".json" or ".geojson" or ".txt");

    /// <summary>Cuts the text after each shape, because NetTopologySuite reads one and ignores what follows.</summary>
    private static IEnumerable<Geometry> ReadWellKnownText(string text)
    {
        text = string.Join('\n', text.Split('\r', '\n').Where(line => !line.TrimStart().StartsWith('#')));
        for (int start = 0, depth = 0, i = 0; i < text.Length; i++)
        {
            depth += text[i] == '(' ? 1 : text[i] == ')' ? -1 : 0;
            if ((text[i] == ')' && depth == 0) || i == text.Length - 1)
            {
                string shape = text[start..(i + 1)].Trim().Trim('"', ';', ',').Trim();
                start = i + 1;
                if (shape.Length > 0)
                {
                    yield return new WKTReader().Read(shape);
                }
            }
        }
    }

    private static IEnumerable<Geometry?> ReadGeoJson(string text)
    {
        // The converter's default factory would round coordinates.
        var options = new JsonSerializerOptions { Converters = { new GeoJsonConverterFactory(new GeometryFactory()) } };
        using var document = JsonDocument.Parse(text, new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
        IEnumerable<Geometry?> Shapes(JsonElement element) => (element.TryGetProperty("type", out var type) ? type.GetString() : null) switch
        {
            null => throw new JsonException("An object has no \"type\"."),
            "FeatureCollection" => element.GetProperty("features").EnumerateArray().SelectMany(Shapes),
            "Feature" => element.GetProperty("geometry") is { ValueKind: not JsonValueKind.Null } geometry ? Shapes(geometry) : [],
            _ => [JsonSerializer.Deserialize<Geometry>(JsonSerializer.Serialize(element), options)],
        };

        return [.. Shapes(document.RootElement)];
    }

    private static IEnumerable<Geometry> Parts(Geometry? shape) => shape switch
    {
        null or { IsEmpty: true } => [],
        GeometryCollection collection and not MultiPolygon => collection.Geometries.SelectMany(Parts),
        _ => [shape],
    };

    private static Geometry Unite(Geometry[] parts, string name)
    {
        foreach (var part in parts)
        {
            if (part is not IPolygonal)
            {
                throw new InvalidProblemException($"{name}: a {part.GeometryType} has no area; only polygons can be a region.");
            }

            if (new IsValidOp(part).ValidationError is { } fault)
            {
                throw new InvalidProblemException($"{name}: the polygon is not valid. {fault.Message} near ({fault.Coordinate.X}, {fault.Coordinate.Y}).");
            }
        }

        return parts switch
        {
            [] => throw new InvalidProblemException($"{name}: there is no polygon, so the domain is empty."),
            [var only] => only,
            _ => UnaryUnionOp.Union(parts),
        };
    }
}
