using System.Reflection;
using System.Runtime.Loader;
using QuadDsl.Cli.Hosting;

namespace QuadDsl.Cli.Compiling;

/// <summary>A compiled declaration.</summary>
/// <param name="Image">The assembly's bytes.</param>
/// <param name="Warnings">The generator's warnings as they are printed, so that a cached run prints them too.</param>
internal sealed record CompiledAssembly(byte[] Image, string Warnings)
{
    public Assembly Load() => new DeclarationContext().LoadFromStream(new MemoryStream(Image));

    /// <summary>A context for each declaration, since all have one name. What they refer to is the tool's own.</summary>
    private sealed class DeclarationContext : AssemblyLoadContext
    {
        protected override Assembly Load(AssemblyName assemblyName) =>
            PrecompiledContext.Current.LoadFromAssemblyName(assemblyName);
    }
}
