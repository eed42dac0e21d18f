namespace QuadDsl.Cli.Sweeps;

/// <summary>A parameter and the values that it takes.</summary>
internal sealed record SweepAxis(string Name, double[] Values)
{
    /// <summary>Whether the parameter is named N, like the table's column for the dimension. It then gets no column of its own.</summary>
    public bool IsDimension => Name == "N";
}

/// <summary>One point of a sweep's grid.</summary>
/// <param name="Sampler">The sampler.</param>
/// <param name="Parameters">The value on each axis. Cells with the same values share one array, so it serves as a key.</param>
/// <param name="Alpha">The α of M = ⌈α N ln N⌉.</param>
internal sealed record SweepCell(Sampler Sampler, double[] Parameters, double Alpha);

/// <summary>A finished cell, with its row of the table.</summary>
internal sealed record SweepResult(SweepCell Cell, string Row);
