using QuadDsl.Kernels;

namespace QuadDsl.Rules;

/// <summary>Writes a file so that a reader, or a failure, finds either the old contents or all of the new.</summary>
internal static class AtomicFile
{
    public static void Write(string path, Action<Stream> write)
    {
        var file = new FileInfo(path);
        if (IsDevice(file.FullName))
        {
            using var device = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            write(device);
            return;
        }

        // A rename would put a plain file in the place of a link or a named pipe.
        if (file.LinkTarget is not null)
        {
            Write(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName, write);
        }
        else if (!(file is { Exists: true, Length: 0 } && TryWritePipe(path, write)))
        {
            Replace(file, write);
        }
    }

    public static bool IsDevice(string path) =>
        path.StartsWith("/proc/", StringComparison.Ordinal)
        || (path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal));

    private static bool TryWritePipe(string path, Action<Stream> write)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete);
        if (!stream.CanSeek)
        {
            write(stream);
        }

        return !stream.CanSeek;
    }

    private static void Replace(FileInfo file, Action<Stream> write)
    {
        // The same folder, because a rename is atomic only within one file system.
        string temporary = Path.Combine(file.DirectoryName!, $".quaddsl-{Random.Shared.NextInt64():x}.tmp");
        void Discard(object? sender, EventArgs e) => File.Delete(temporary);

        var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.Delete);
        AppDomain.CurrentDomain.ProcessExit += Discard;
        try
        {
            using (stream)
            {
                if (file.Exists && !OperatingSystem.IsWindows())
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, file.UnixFileMode);
                }

                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, file.FullName, overwrite: true);
        }
        finally
        {
            AppDomain.CurrentDomain.ProcessExit -= Discard;
            File.Delete(temporary);
        }
    }
}
