using System.Reflection;
using System.Text;
using QuadDsl.Cli.Hosting;
using QuadDsl.Files;

namespace QuadDsl.Cli.Compiling;

/// <summary>
/// Keeps compiled declarations between runs. An entry is one file, replaced atomically, that holds
/// its whole key and a checksum: so runs need no lock, and a damaged or foreign entry is only a miss.
/// </summary>
/// <param name="terminal">The source of the folder's name.</param>
/// <param name="build">What identifies the code that compiles and runs a declaration.</param>
internal sealed class AssemblyCache(Terminal terminal, string? build = null)
{
    private const string Extension = ".compiled";
    private const int MostEntries = 500;

    /// <summary>A module's id changes with its contents, so two builds of one version never share entries.</summary>
    private static string ThisBuild => string.Join(
        ' ',
        typeof(AssemblyCache).Module.ModuleVersionId.ToString(),
        typeof(ISpace).Module.ModuleVersionId.ToString(),
        Assembly.Load("QuadDsl.Generators").ManifestModule.ModuleVersionId.ToString());

    public CompiledAssembly GetOrCompile(IReadOnlyList<Source> sources)
    {
        string key = (build ?? ThisBuild) + string.Concat(sources.Select(source => $"\0{source.Path}\0{source.Code}"));
        string? path = CacheFolder.Of(terminal) is { } folder ? Path.Combine(folder, Hash(Encoding.UTF8.GetBytes(key)).ToString("x16", null) + Extension) : null;
        return (path is null ? null : Read(path, key)) ?? CompileInto(path, key, sources);
    }

    /// <summary>FNV-1a. It guards against accidents only, and a cryptographic hash would load a native library at each start.</summary>
    private static ulong Hash(ReadOnlySpan<byte> bytes)
    {
        ulong hash = 0xcbf29ce484222325;
        foreach (byte each in bytes)
        {
            hash = (hash ^ each) * 0x100000001b3;
        }

        return hash;
    }

    private static CompiledAssembly? Read(string path, string key)
    {
        try
        {
            byte[] entry = File.Exists(path) ? File.ReadAllBytes(path) : [];
            int length = entry.Length - sizeof(ulong);
            if (length < 0 || BitConverter.ToUInt64(entry, length) != Hash(entry.AsSpan(0, length)))
            {
                return null;
            }

            using var reader = new BinaryReader(new MemoryStream(entry));
            return reader.ReadString() == key ? new(reader.ReadBytes(reader.ReadInt32()), reader.ReadString()) : null;
        }
        catch (Exception error) when (CacheFolder.IsUnusable(error))
        {
            return null;
        }
    }

    private static void Write(string path, string key, CompiledAssembly compiled)
    {
        using var entry = new MemoryStream();
        using var writer = new BinaryWriter(entry);
        writer.Write(key);
        writer.Write(compiled.Image.Length);
        writer.Write(compiled.Image);
        writer.Write(compiled.Warnings);
        writer.Write(Hash(entry.ToArray()));

        var folder = CacheFolder.Create(Path.GetDirectoryName(path)!);
        AtomicFile.Write(path, entry.WriteTo);
        foreach (var old in folder.GetFiles("*" + Extension).OrderByDescending(file => file.LastWriteTimeUtc).Skip(MostEntries))
        {
            old.Delete();
        }
    }

    private CompiledAssembly CompileInto(string? path, string key, IReadOnlyList<Source> sources)
    {
        CompiledAssembly compiled;
        using (new ProgressBar(terminal, "Compiling the declaration"))
        {
            compiled = Compiler.Compile(sources, terminal.Cancellation);
        }

        try
        {
            if (path is not null)
            {
                Write(path, key, compiled);
            }
        }
        catch (Exception error) when (CacheFolder.IsUnusable(error))
        {
            terminal.Note($"{Path.GetDirectoryName(path)} cannot be written, so each run compiles afresh. Set {CacheFolder.Variable} to another folder.");
        }

        return compiled;
    }
}
