namespace QuadDsl.Generators.Lowering;

/// <summary>Hands out C# identifiers that differ from each other and from the reserved ones.</summary>
internal sealed class NameSet(IEnumerable<string> reserved)
{
    private readonly HashSet<string> taken = [.. reserved, "_"];
    private readonly Dictionary<string, int> numbers = [];
    private readonly Dictionary<string, string> returned = [];

    public NameSet Copy() => new(taken);

    /// <summary>The wanted name, or that with a number after it.</summary>
    public string Fresh(string wanted) => taken.Add(wanted) ? CSharp.Identifier(wanted) : Numbered(wanted + "_", 2);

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

    public void Return(string wanted, string name) => returned[wanted] = name;

    public string Numbered(string stem, int first = 1)
    {
        int number = numbers.TryGetValue(stem, out int next) ? next : first;
        while (!taken.Add(stem + CSharp.Number(number)))
        {
            number++;
        }

        numbers[stem] = number + 1;
        return stem + CSharp.Number(number);
    }
}
