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
            return;
        }

        bool mayBePipe = file is { Exists: true, Length: 0 };
        if (mayBePipe && TryWritePipe(path, write))
        {
            return;
        }

        Replace(file, write);
    }

    /// <summary>Whether a path is one of the system's, such as /dev/stdout. Only /dev/shm holds plain files.</summary>
    public static bool IsDevice(string path) =>
        path.StartsWith("/proc/", StringComparison.Ordinal)
        || (path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal));

    /// <summary>A named pipe looks like an empty file, but cannot seek.</summary>
    private static bool TryWritePipe(string path, Action<Stream> write)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete);
        if (stream.CanSeek)
        {
            return false;
        }

        write(stream);
        return true;
    }

    /// <summary>Writes a temporary file with the same permissions, and renames it.</summary>
    private static void Replace(FileInfo file, Action<Stream> write)
    {
        // The same folder, because a rename is atomic only within one file system.
        string temporary = Path.Combine(file.DirectoryName!, $".quaddsl-{Random.Shared.NextInt64():x}.tmp");
        void Discard(object? sender, EventArgs e) => File.Delete(temporary);

        var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.Delete);

        // A process that is told to exit runs no finally block.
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
