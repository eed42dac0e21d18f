namespace QuadDsl.Cli.Hosting;

/// <summary>The user's own folder for what makes the next run quicker. The tool works without it.</summary>
internal static class CacheFolder
{
    public const string Variable = "QUADDSL_CACHE";

    /// <summary>Null if the user has no home. A shared folder is no substitute, since the cache holds code.</summary>
    public static string? Of(Func<string, string?> environment)
    {
        string? Under(string variable, string folder) =>
            environment(variable) is { } root && Path.IsPathFullyQualified(root) ? Path.Combine(root, folder) : null;

        return environment(Variable) is { Length: > 0 } chosen ? Path.GetFullPath(chosen)
            : OperatingSystem.IsWindows() ? Under("LOCALAPPDATA", "quaddsl")
            : Under("XDG_CACHE_HOME", "quaddsl") ?? Under("HOME", OperatingSystem.IsMacOS() ? "Library/Caches/quaddsl" : ".cache/quaddsl");
    }

    public static DirectoryInfo Create(string folder) => OperatingSystem.IsWindows()
        ? Directory.CreateDirectory(folder)
        : Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);

    public static bool IsUnusable(Exception error) => error is IOException or UnauthorizedAccessException;
}
