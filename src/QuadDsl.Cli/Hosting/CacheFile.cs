using QuadDsl.Rules;

namespace QuadDsl.Cli.Hosting;

/// <summary>A file in the cache: replaced atomically and ended by a checksum, so runs need no lock, and damage is only a miss.</summary>
internal static class CacheFile
{
    private const int MostFiles = 500;

    /// <summary>FNV-1a. It guards against accidents only, and a cryptographic hash would load a native library at each start.</summary>
    public static ulong Hash(ReadOnlySpan<byte> bytes)
    {
        ulong hash = 0xcbf29ce484222325;
        foreach (byte each in bytes)
        {
            hash = (hash ^ each) * 0x100000001b3;
        }

        return hash;
    }

    /// <summary>The contents; null if the file is missing, damaged or out of reach.</summary>
    public static byte[]? Read(string path)
    {
        try
        {
            byte[] file = File.Exists(path) ? File.ReadAllBytes(path) : [];
            int length = file.Length - sizeof(ulong);
            return length >= 0 && BitConverter.ToUInt64(file, length) == Hash(file.AsSpan(0, length)) ? file.AsSpan(0, length).ToArray() : null;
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
            AtomicFile.Write(path, stream => stream.Write([.. contents, .. BitConverter.GetBytes(Hash(contents))]));
            foreach (var old in folder.GetFiles("*" + Path.GetExtension(path)).OrderByDescending(file => file.LastWriteTimeUtc).Skip(MostFiles))
            {
                old.Delete();
            }

            return true;
        }
        catch (Exception error) when (CacheFolder.IsUnusable(error))
        {
            return false;
        }
    }
}
