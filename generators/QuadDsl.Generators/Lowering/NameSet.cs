namespace QuadDsl.Generators.Lowering;

/// <summary>Hands out C# identifiers that differ from each other and from the reserved ones.</summary>
internal sealed class NameSet(IEnumerable<string> reserved)
{
    private const string Discard = "_";

    private readonly HashSet<string> taken = [.. reserved, Discard];

    /// <summary>For each stem, the number from which the search for a free name goes on.</summary>
    private readonly Dictionary<string, int> nextNumbers = [];

    /// <summary>The indices of loops that have ended, by the names that were wanted for them.</summary>
    private readonly Dictionary<string, string> returned = [];

    /// <summary>A set in which all that is taken here is reserved.</summary>
    public NameSet Copy() => new(taken);

    /// <summary>The wanted name, or that with a number after it: x, x_2, x_3.</summary>
    public string Fresh(string wanted) => taken.Add(wanted) ? CSharp.Identifier(wanted) : Numbered(wanted + "_", first: 2);

    /// <summary>A name for the index of a loop, which may be that of a loop that has ended.</summary>
    public string Borrow(string wanted)
    {
        if (!returned.TryGetValue(wanted, out string? name))
        {
            return Fresh(wanted);
        }

        returned.Remove(wanted);
        return name;
    }

    /// <summary>Gives a borrowed name back, at the end of its loop.</summary>
    public void Return(string wanted, string name) => returned[wanted] = name;

    public string Numbered(string stem, int first = 1)
    {
        int number = nextNumbers.TryGetValue(stem, out int next) ? next : first;
        while (taken.Contains(stem + CSharp.Number(number)))
        {
            number++;
        }

        string name = stem + CSharp.Number(number);
        taken.Add(name);
        nextNumbers[stem] = number + 1;
        return name;
    }
}
