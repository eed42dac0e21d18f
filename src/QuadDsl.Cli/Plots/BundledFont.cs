using System.Reflection;
using ScottPlot;
using SkiaSharp;

namespace QuadDsl.Cli.Plots;

/// <summary>Gives Inter for every font that is asked for, from the resources of the package that carries it.</summary>
internal sealed class BundledFont : IFontResolver
{
    public const string Name = "Inter";

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => Load();

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) => Load();

    private static SKTypeface Load()
    {
        var package = Assembly.LoadFile(Path.Combine(AppContext.BaseDirectory, "Avalonia.Fonts.Inter.dll"));
        using var resources = package.GetManifestResourceStream("!AvaloniaResources")!;
        return SKTypeface.FromData(SKData.CreateCopy(ReadFile(resources, "Inter-Regular.ttf")));
    }

    /// <summary>The resources are the length of an index, the index of names, offsets and lengths, and then the files.</summary>
    private static byte[] ReadFile(Stream resources, string fileName)
    {
        using var reader = new BinaryReader(resources);
        int filesStart = sizeof(int) + reader.ReadInt32();

        // The version of the index.
        _ = reader.ReadInt32();
        int count = reader.ReadInt32();
        for (int i = 0; i < count; i++)
        {
            string path = reader.ReadString();
            int offset = reader.ReadInt32();
            int length = reader.ReadInt32();
            if (path.EndsWith(fileName, StringComparison.Ordinal))
            {
                resources.Position = filesStart + offset;
                return reader.ReadBytes(length);
            }
        }

        throw new InvalidOperationException($"The package of fonts has no {fileName}.");
    }
}
