using System.Text;
using QuadDsl.Rules;

namespace QuadDsl.Cli.Hosting;

/// <summary>
/// A file in the cache. It is replaced atomically and ends with a checksum, so runs need no lock, and damage is only a miss.
/// </summary>
internal static class CacheFile
{
    /// <summary>The files of one kind that are kept, so that the cache does not grow for ever.</summary>
    private const int MostFiles = 500;

    private const ulong FnvOffsetBasis = 0xcbf29ce484222325;
    private const ulong FnvPrime = 0x100000001b3;

    /// <summary>Where the entry for a key is kept.</summary>
    public static string PathFor(string folder, string key, string extension)
    {
        ulong hash = Hash(Encoding.UTF8.GetBytes(key));
        return Path.Combine(folder, hash.ToString("x16", null) + extension);
    }

    /// <summary>The contents; null if the file is missing, damaged or out of reach.</summary>
    public static byte[]? Read(string path)
    {
        try
        {
            return File.Exists(path) ? CheckedContents(File.ReadAllBytes(path)) : null;
        }
        catch (Exception error) when (CacheFolder.IsUnusable(error))
        {
            return null;
        }
    }

    /// <summary>Writes a file, and removes the oldest of its kind if there are many. False if the folder cannot be written.</summary>
    public static bool TryWrite(string path, byte[] contents)
    {
        try
        {
            var folder = CacheFolder.Create(Path.GetDirectoryName(path)!);
            byte[] checksum = BitConverter.GetBytes(Hash(contents));
            AtomicFile.Write(path, stream => stream.Write([.. contents, .. checksum]));
            RemoveOldest(folder, Path.GetExtension(path));
            return true;
        }
        catch (Exception error) when (CacheFolder.IsUnusable(error))
        {
            return false;
        }
    }

    /// <summary>FNV-1a. It guards against accidents only, and a cryptographic hash would load a native library at each start.</summary>
    private static ulong Hash(ReadOnlySpan<byte> bytes)
    {
        ulong hash = FnvOffsetBasis;
        foreach (byte each in bytes)
        {
            hash = (hash ^ each) * FnvPrime;
        }

        return hash;
    }

    private static byte[]? CheckedContents(byte[] file)
    {
        int length = file.Length - sizeof(ulong);
        if (length < 0)
        {
            return null;
        }

        var contents = file.AsSpan(0, length);
        ulong checksum = BitConverter.ToUInt64(file, length);
        return checksum == Hash(contents) ? contents.ToArray() : null;
    }

    private static void RemoveOldest(DirectoryInfo folder, string extension)
    {
        var newestFirst = folder.GetFiles("*" + extension).OrderByDescending(file => file.LastWriteTimeUtc);
        foreach (var old in newestFirst.Skip(MostFiles))
        {
            old.Delete();
        }
    }
}
