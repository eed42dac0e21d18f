using System.Reflection;
using System.Text;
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
        string key = (build ?? ThisBuild) + string.Concat(sources.Select(source => $"\0{source.Path}\0{source.Code}"));
        string? folder = CacheFolder.Of(terminal.Variable);
        string? path = folder is null ? null : Path.Combine(folder, CacheFile.Hash(Encoding.UTF8.GetBytes(key)).ToString("x16", null) + ".compiled");
        if (path is not null && CacheFile.Read(path) is { } entry && Unpack(entry, key) is { } cached)
        {
            return cached;
        }

        var compiled = Compile(sources);
        if (path is not null && !CacheFile.TryWrite(path, Pack(compiled, key)))
        {
            terminal.Note($"{folder} cannot be written, so each run compiles afresh. Set {CacheFolder.Variable} to another folder.");
        }

        return compiled;
    }

    private static CompiledAssembly? Unpack(byte[] entry, string key)
    {
        using var reader = new BinaryReader(new MemoryStream(entry));
        return reader.ReadString() == key ? new(reader.ReadBytes(reader.ReadInt32()), reader.ReadString()) : null;
    }

    private static byte[] Pack(CompiledAssembly compiled, string key)
    {
        using var entry = new MemoryStream();
        using var writer = new BinaryWriter(entry);
        writer.Write(key);
        writer.Write(compiled.Image.Length);
        writer.Write(compiled.Image);
        writer.Write(compiled.Warnings);
        return entry.ToArray();
    }

    private CompiledAssembly Compile(IReadOnlyList<Source> sources)
    {
        using var progress = new ProgressBar(terminal, "Compiling the declaration");
        return Compiler.Compile(sources, terminal.Cancellation);
    }
}
