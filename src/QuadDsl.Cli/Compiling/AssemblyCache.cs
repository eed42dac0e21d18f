using System.Reflection;
using QuadDsl.Cli.Hosting;

namespace QuadDsl.Cli.Compiling;

/// <summary>Keeps compiled declarations between runs. An entry holds its whole key, so no other is ever taken for it.</summary>
/// <param name="terminal">The source of the folder's name.</param>
/// <param name="build">What identifies the code that compiles and runs a declaration.</param>
internal sealed class AssemblyCache(Terminal terminal, string? build = null)
{
    /// <summary>A module's id changes with its contents, so two builds of one version never share entries.</summary>
    private static string ThisBuild => string.Join(
        ' ',
        typeof(AssemblyCache).Module.ModuleVersionId.ToString(),
        typeof(ISpace).Module.ModuleVersionId.ToString(),
        Assembly.Load("QuadDsl.Generators").ManifestModule.ModuleVersionId.ToString());

    public CompiledAssembly GetOrCompile(IReadOnlyList<Source> sources)
    {
        string? folder = CacheFolder.Of(terminal.Variable);
        if (folder is null)
        {
            return Compile(sources);
        }

        string key = (build ?? ThisBuild) + string.Concat(sources.Select(source => $"\0{source.Path}\0{source.Code}"));
        string path = CacheFile.PathFor(folder, key, ".compiled");
        if (ReadEntry(path, key) is { } cached)
        {
            return cached;
        }

        var compiled = Compile(sources);
        if (!TryWriteEntry(path, key, compiled))
        {
            terminal.Note($"{folder} cannot be written, so each run compiles afresh. Set {CacheFolder.Variable} to another folder.");
        }

        return compiled;
    }

    private static CompiledAssembly? ReadEntry(string path, string key)
    {
        if (CacheFile.Read(path) is not { } entry)
        {
            return null;
        }

        using var reader = new BinaryReader(new MemoryStream(entry));
        if (reader.ReadString() != key)
        {
            return null;
        }

        int imageLength = reader.ReadInt32();
        byte[] image = reader.ReadBytes(imageLength);
        string warnings = reader.ReadString();
        return new CompiledAssembly(image, warnings);
    }

    private static bool TryWriteEntry(string path, string key, CompiledAssembly compiled)
    {
        using var entry = new MemoryStream();
        using var writer = new BinaryWriter(entry);
        writer.Write(key);
        writer.Write(compiled.Image.Length);
        writer.Write(compiled.Image);
        writer.Write(compiled.Warnings);
        return CacheFile.TryWrite(path, entry.ToArray());
    }

    private CompiledAssembly Compile(IReadOnlyList<Source> sources)
    {
        using var progress = new ProgressBar(terminal, "Compiling the declaration");
        return Compiler.Compile(sources, terminal.Cancellation);
    }
}
