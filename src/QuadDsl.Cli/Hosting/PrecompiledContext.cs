using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace QuadDsl.Cli.Hosting;

/// <summary>
/// Runs the tool from the ReadyToRun copies that Precompile.targets makes, which spares most of the
/// just-in-time compiling. Such a copy loads on one platform only, so the portable assemblies stay beside it.
/// </summary>
internal sealed class PrecompiledContext(string folder) : AssemblyLoadContext("precompiled")
{
    /// <summary>The context that the engine is in, which a compiled declaration must share.</summary>
    public static AssemblyLoadContext Current => GetLoadContext(typeof(PrecompiledContext).Assembly)!;

    /// <summary>The exit code; null if there are no copies for this platform, or this is one already.</summary>
    public static int? TryRun(string[] args)
    {
        string folder = Path.Combine(AppContext.BaseDirectory, "precompiled", SystemName() + "-" + ProcessorName());
        string tool = Path.Combine(folder, "quaddsl.dll");
        if (Current != Default || !File.Exists(tool))
        {
            return null;
        }

        var copy = new PrecompiledContext(folder).LoadFromAssemblyPath(tool);
        var main = copy.EntryPoint!.CreateDelegate<Func<string[], int>>();
        return main(args);
    }

    /// <summary>All of the tool's assemblies load here, precompiled or not, so that they agree on their types.</summary>
    protected override Assembly? Load(AssemblyName assemblyName)
    {
        string file = assemblyName.Name + ".dll";
        string precompiled = Path.Combine(folder, file);
        if (File.Exists(precompiled))
        {
            return LoadFromAssemblyPath(precompiled);
        }

        string portable = Path.Combine(AppContext.BaseDirectory, file);
        return File.Exists(portable) ? LoadFromAssemblyPath(portable) : null;
    }

    private static string SystemName()
    {
        if (OperatingSystem.IsWindows())
        {
            return "win";
        }

        if (OperatingSystem.IsMacOS())
        {
            return "osx";
        }

        return OperatingSystem.IsLinux() ? "linux" : "";
    }

    private static string ProcessorName() => RuntimeInformation.ProcessArchitecture switch
    {
        Architecture.X64 => "x64",
        Architecture.Arm64 => "arm64",
        _ => "",
    };
}
