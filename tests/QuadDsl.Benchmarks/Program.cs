using System.Globalization;
using BenchmarkDotNet.Running;
using QuadDsl.Benchmarks;

switch (args)
{
    case ["compare", .. var names]:
        return Report.Print(names);
    case ["record", var document, .. var names] when File.Exists(document):
        return Report.Print(names, document);
    case ["stream", var count]:
        LongStream.RunHere((long)double.Parse(count, CultureInfo.InvariantCulture));
        return 0;
    case ["job", var index]:
        Growth.RunHere(int.Parse(index, CultureInfo.InvariantCulture));
        return 0;
    case ["micro", .. var rest]:
        // In process, since BenchmarkDotNet would otherwise build the whole solution again.
        BenchmarkSwitcher.FromAssembly(typeof(Report).Assembly).Run(["--inProcess", .. rest is [] ? ["--filter", "*"] : rest]);
        return 0;
    default:
        Console.Error.WriteLine($"""
            compare [NAME...]       tables of figures beside their peers and targets; names: {string.Join(", ", Report.Names)}
            record FILE [NAME...]   the same, also written over the tables in an existing file, such as docs/performance.md
            stream COUNT            prune so many generated points, and print the time, peak memory and moment error
            job INDEX               one row of the growth comparison
            micro [OPTION...]       BenchmarkDotNet, such as: micro --filter '*Basis*'
            """);
        return 2;
}
