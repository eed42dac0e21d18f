using System.Collections.Concurrent;
using QuadDsl.Cli.Compiling;

namespace QuadDsl.Campaign;

/// <summary>Turns declarations into spaces with the tool's compiler. Each shape of declaration is compiled once.</summary>
internal static class SpaceCompiler
{
    /// <summary>Enough classes to hide the fixed cost of a compilation.</summary>
    private const int BatchSize = 32;

    private static readonly ConcurrentDictionary<string, Type> Classes = new();

    /// <summary>Compiles in batches what <see cref="Create"/> would compile one by one.</summary>
    public static void Prepare(IEnumerable<Declaration> declarations, int threads)
    {
        var batches = declarations.DistinctBy(each => each.Shape).Where(each => !Classes.ContainsKey(each.Shape)).Chunk(BatchSize);
        Parallel.ForEach([.. batches], new ParallelOptions { MaxDegreeOfParallelism = threads }, (Declaration[] batch) =>
        {
            try
            {
                Compile(batch);
            }
            catch (InvalidProblemException)
            {
                // Create compiles these one by one, and so charges the error to the declaration that has it.
            }
        });
    }

    public static ISpace Create(Declaration declaration)
    {
        if (!Classes.ContainsKey(declaration.Shape))
        {
            Compile([declaration]);
        }

        object[] arguments = [.. declaration.Parameters.Select(parameter => (object)parameter.Value)];
        return (ISpace)Activator.CreateInstance(Classes[declaration.Shape], arguments)!;
    }

    private static void Compile(Declaration[] batch)
    {
        string code = string.Concat(batch.Select((declaration, k) => declaration.ToClass($"Space{k}")));
        var assembly = Compiler.Compile([new Source(Path: "", code, Literals: [])], CancellationToken.None).Load();
        for (int k = 0; k < batch.Length; k++)
        {
            Classes[batch[k].Shape] = assembly.GetType($"Space{k}", throwOnError: true)!;
        }
    }
}
