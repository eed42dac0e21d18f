using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace QuadDsl.Cli.Input;

/// <summary>Reads the shapes in a GeoJSON geometry, feature or collection of features.</summary>
internal static class GeoJson
{
    public static List<Geometry?> Read(string text)
    {
        // The converter's default factory would round coordinates.
        var options = new JsonSerializerOptions { Converters = { new GeoJsonConverterFactory(new GeometryFactory()) } };
        var lenient = new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };
        using var document = JsonDocument.Parse(text, lenient);
        List<Geometry?> shapes = [];
        AddShapes(document.RootElement, options, shapes);
        return shapes;
    }

    private static void AddShapes(JsonElement element, JsonSerializerOptions options, List<Geometry?> shapes)
    {
        string? type = element.TryGetProperty("type", out var member) ? member.GetString() : null;
        switch (type)
        {
            case null:
                throw new JsonException("An object has no \"type\".");
            case "FeatureCollection":
                foreach (var feature in element.GetProperty("features").EnumerateArray())
                {
                    AddShapes(feature, options, shapes);
                }

                break;
            case "Feature":
                var geometry = element.GetProperty("geometry");
                if (geometry.ValueKind != JsonValueKind.Null)
                {
                    AddShapes(geometry, options, shapes);
                }

                break;
            default:
                // Writing the element afresh drops its comments and trailing commas.
                string strict = JsonSerializer.Serialize(element);
                shapes.Add(JsonSerializer.Deserialize<Geometry>(strict, options));
                break;
        }
    }
}
