using System.Runtime.Loader;
using System.Text;

namespace QuadDsl.Cli.Hosting;

/// <summary>
/// Lets an idle core compile, ahead of need, the methods that an earlier run of the same command
/// used. The runtime trusts its profile and rewrites it in place, so it is given a private copy.
/// </summary>
internal sealed class StartupProfile
{
    private readonly string kept, copy;
    private readonly bool isKnown;

    private StartupProfile(string folder, string command)
    {
        string build = $"{command} {typeof(StartupProfile).Module.ModuleVersionId.ToString()} {typeof(ISpace).Module.ModuleVersionId.ToString()}";
        kept = Path.Combine(folder, CacheFile.Hash(Encoding.UTF8.GetBytes(build)).ToString("x16", null) + ".profile");
        copy = Path.Combine(folder, Path.GetRandomFileName() + ".profile");
        if (CacheFile.Read(kept) is { } profile)
        {
            File.WriteAllBytes(copy, profile);
            isKnown = true;
        }

        Context.SetProfileOptimizationRoot(folder);
        Context.StartProfileOptimization(Path.GetFileName(copy));
        File.Delete(copy);
    }

    private static AssemblyLoadContext Context => PrecompiledContext.Current;

    /// <summary>Null if there is no cache to keep a profile in.</summary>
    public static StartupProfile? Start(string[] args)
    {
        try
        {
            return args is [_, _, ..] && CacheFolder.Of(Environment.GetEnvironmentVariable) is { } folder && Directory.Exists(folder) ? new(folder, args[0]) : null;
        }
        catch (Exception error) when (CacheFolder.IsUnusable(error))
        {
            return null;
        }
    }

    /// <summary>Keeps the first profile of a run that succeeded without the compiler or a progress bar, which a later run must not load.</summary>
    public void Finish(bool succeeded)
    {
        try
        {
            Context.StartProfileOptimization(null);
            if (!isKnown && succeeded && File.Exists(copy) && !Context.Assemblies.Any(assembly => assembly.GetName().Name is "Microsoft.CodeAnalysis" or "Spectre.Console" or "ScottPlot"))
            {
                CacheFile.TryWrite(kept, File.ReadAllBytes(copy));
            }

            File.Delete(copy);
        }
        catch (Exception error) when (CacheFolder.IsUnusable(error))
        {
            // The next run only starts a little more slowly.
        }
    }
}
