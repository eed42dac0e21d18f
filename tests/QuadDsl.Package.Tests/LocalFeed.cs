using System.Diagnostics;
using System.Reflection;
using System.Security;

namespace QuadDsl.Package.Tests;

/// <summary>
/// The packed packages, and a folder outside the checkout to use them in. That folder has a package
/// cache of its own, so a copy of the same version in the user's cache is never taken for them.
/// </summary>
public sealed class LocalFeed : IAsyncLifetime
{
    public static string Version => Metadata("Version");

    public string Root { get; } = Directory.CreateTempSubdirectory("quaddsl-packages-").FullName;

    /// <summary>The folder of packages: QUADDSL_PACKAGES, or else a fresh pack of the solution.</summary>
    public string Packages { get; private set; } = "";

    public async Task InitializeAsync()
    {
        Packages = Environment.GetEnvironmentVariable("QUADDSL_PACKAGES") ?? await Pack();

        // What our packages depend on comes from those already restored, so no network is needed.
        Write("nuget.config", $"""
            <configuration>
              <packageSources>
                <clear />
                <add key="ours" value="{SecurityElement.Escape(Packages)}" />
                <add key="restored" value="{SecurityElement.Escape(Metadata("RestoredPackages"))}" />
              </packageSources>
              <fallbackPackageFolders><clear /></fallbackPackageFolders>
              <packageSourceMapping>
                <clear />
                <packageSource key="ours"><package pattern="QuadDsl*" /></packageSource>
                <packageSource key="restored"><package pattern="*" /></packageSource>
              </packageSourceMapping>
            </configuration>
            """);
    }

    public Task DisposeAsync()
    {
        Directory.Delete(Root, recursive: true);
        return Task.CompletedTask;
    }

    public void Write(string path, string text)
    {
        var file = new FileInfo(Path.Combine(Root, path));
        file.Directory!.Create();
        File.WriteAllText(file.FullName, text);
    }

    /// <summary>Runs a program in the folder, requires that it succeeds, and returns its standard output.</summary>
    public Task<string> Run(string program, params string[] args) => Complete(new(program, args)
    {
        Environment =
        {
            ["NUGET_PACKAGES"] = Path.Combine(Root, "nuget"),
            ["QUADDSL_CACHE"] = Path.Combine(Root, "cache"),
            ["DOTNET_CLI_HOME"] = Root,
        },
    });

    private static string Metadata(string key) =>
        typeof(LocalFeed).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(attribute => attribute.Key == key).Value!;

    /// <summary>Precompiling the tool would take longer than all these tests, so only CI's pack has it.</summary>
    private async Task<string> Pack()
    {
        string packages = Path.Combine(Root, "packages");
        string[] arguments =
        [
            "pack", Metadata("Solution"), "--output", packages, "--artifacts-path", Path.Combine(Root, "artifacts"),
            "-p:Precompile=false", "-p:RunAnalyzers=false",
        ];
        await Complete(new ProcessStartInfo("dotnet", arguments));
        return packages;
    }

    private async Task<string> Complete(ProcessStartInfo start)
    {
        start.WorkingDirectory = Root;
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;

        // A build node that stayed alive would keep the pipes open.
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        start.Environment["DOTNET_NOLOGO"] = "1";
        start.Environment["DOTNET_ADD_GLOBAL_TOOLS_TO_PATH"] = start.Environment["DOTNET_GENERATE_ASPNET_CERTIFICATE"] = "false";
        using var process = Process.Start(start)!;
        string[] said = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, $"{start.FileName} {string.Join(' ', start.ArgumentList)}:\n{said[0]}{said[1]}");
        return said[0];
    }
}
