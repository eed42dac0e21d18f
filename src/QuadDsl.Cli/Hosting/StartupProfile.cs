using System.Reflection;
using System.Runtime.Loader;

namespace QuadDsl.Cli.Hosting;

/// <summary>
/// Lets an idle core compile, ahead of need, the methods that an earlier run of the same command
/// used. The runtime trusts its profile and rewrites it in place, so it is given a private copy.
/// </summary>
internal sealed class StartupProfile
{
    private const string Extension = ".profile";

    private readonly string cachedPath;
    private readonly string copyPath;
    private readonly bool wasCached;

    private StartupProfile(string folder, string command)
    {
        string toolBuild = typeof(StartupProfile).Module.ModuleVersionId.ToString();
        string engineBuild = typeof(ISpace).Module.ModuleVersionId.ToString();
        cachedPath = CacheFile.PathFor(folder, $"{command} {toolBuild} {engineBuild}", Extension);
        copyPath = Path.Combine(folder, Path.GetRandomFileName() + Extension);
        if (CacheFile.Read(cachedPath) is { } profile)
        {
            File.WriteAllBytes(copyPath, profile);
            wasCached = true;
        }

        Context.SetProfileOptimizationRoot(folder);
        Context.StartProfileOptimization(Path.GetFileName(copyPath));
        File.Delete(copyPath);
    }

    private static AssemblyLoadContext Context => PrecompiledContext.Current;

    /// <summary>Null if there is no command with arguments to run, or no cache to keep a profile in.</summary>
    public static StartupProfile? Start(string[] args)
    {
        if (args.Length < 2)
        {
            return null;
        }

        try
        {
            string? folder = CacheFolder.Of(Environment.GetEnvironmentVariable);
            return Directory.Exists(folder) ? new StartupProfile(folder, command: args[0]) : null;
        }
        catch (Exception error) when (CacheFolder.IsUnusable(error))
        {
            return null;
        }
    }

    /// <summary>Keeps the first profile of a run that succeeded, and loaded nothing that a later run may not need.</summary>
    public void Finish(bool succeeded)
    {
        try
        {
            // Stopping makes the runtime write the profile.
            Context.StartProfileOptimization(null);
            if (!wasCached && succeeded && File.Exists(copyPath) && !Context.Assemblies.Any(IsLoadedOnDemand))
            {
                CacheFile.TryWrite(cachedPath, File.ReadAllBytes(copyPath));
            }

            File.Delete(copyPath);
        }
        catch (Exception error) when (CacheFolder.IsUnusable(error))
        {
            // The next run only starts a little more slowly.
        }
    }

    /// <summary>The compiler, the progress bar and plots.</summary>
    private static bool IsLoadedOnDemand(Assembly assembly) =>
        assembly.GetName().Name is "Microsoft.CodeAnalysis" or "Spectre.Console" or "ScottPlot";
}
