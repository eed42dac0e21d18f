namespace QuadDsl.Cli.Input;

/// <summary>Which columns of a table hold the coordinates, and which the weight.</summary>
/// <param name="Names">Each coordinate's name, as the file or <c>--columns</c> spells it.</param>
/// <param name="Coordinates">Each coordinate's column.</param>
/// <param name="Weights">No column, one, or those of the real and imaginary parts.</param>
internal sealed record ColumnChoice(string[] Names, int[] Coordinates, int[] Weights)
{
    public bool HasWeights => Weights.Length > 0;

    public bool HasComplexWeights => Weights.Length == 2;

    /// <summary>This choice for a further file, with its coordinates in the order of the first file's.</summary>
    public ColumnChoice AlignedWith(ColumnChoice first, string file, string firstFile)
    {
        int[] order = Array.ConvertAll(first.Names, IndexOf);
        if (Names.Length != first.Names.Length || order.Contains(-1))
        {
            throw new InvalidProblemException(
                $"{file} has the variables {Excerpt.OfList(Names)}, but {firstFile} has {Excerpt.OfList(first.Names)}.");
        }

        if (HasWeights != first.HasWeights)
        {
            throw new InvalidProblemException(
                $"Only one of {firstFile} and {file} has weights, so their rows cannot be weighed against each other.");
        }

        return new ColumnChoice(first.Names, Array.ConvertAll(order, index => Coordinates[index]), Weights);
    }

    /// <summary>The coordinate of exactly this name, or else the first that matches it; -1 if there is none.</summary>
    private int IndexOf(string name)
    {
        int exact = Array.IndexOf(Names, name);
        return exact >= 0 ? exact : Array.FindIndex(Names, each => ColumnNames.Match(each, name));
    }
}
