namespace QuadDsl.Cli.Hosting;

/// <summary>The user's own folder for what makes the next run quicker. The tool works without it.</summary>
internal static class CacheFolder
{
    public const string Variable = "QUADDSL_CACHE";

    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    /// <summary>Null if the user has no home. A shared folder is no substitute, since the cache holds code.</summary>
    public static string? Of(Func<string, string?> environment)
    {
        string? chosen = environment(Variable);
        if (!string.IsNullOrEmpty(chosen))
        {
            return Path.GetFullPath(chosen);
        }

        if (OperatingSystem.IsWindows())
        {
            return Under(environment("LOCALAPPDATA"), "quaddsl");
        }

        string inHome = OperatingSystem.IsMacOS() ? "Library/Caches/quaddsl" : ".cache/quaddsl";
        return Under(environment("XDG_CACHE_HOME"), "quaddsl") ?? Under(environment("HOME"), inHome);
    }

    public static DirectoryInfo Create(string folder) =>
        OperatingSystem.IsWindows() ? Directory.CreateDirectory(folder) : Directory.CreateDirectory(folder, OwnerOnly);

    public static bool IsUnusable(Exception error) => error is IOException or UnauthorizedAccessException;

    private static string? Under(string? root, string folder) =>
        root is not null && Path.IsPathFullyQualified(root) ? Path.Combine(root, folder) : null;
}
