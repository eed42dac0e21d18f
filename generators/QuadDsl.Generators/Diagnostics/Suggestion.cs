namespace QuadDsl.Generators.Diagnostics;

/// <summary>Finds the name that a misspelling was meant to be.</summary>
internal static class Suggestion
{
    // Two edits would turn a shorter name into too many others.
    private const int ShortestForTwoEdits = 5;

    /// <summary>" Did you mean 'sin'?", or nothing if no name is near. The earlier of two equally near names wins.</summary>
    public static string For(string name, IEnumerable<string> candidates)
    {
        int allowed = AllowedEdits(name);
        string? nearest = null;
        int fewest = allowed + 1;
        foreach (string candidate in candidates.Where(candidate => Math.Abs(candidate.Length - name.Length) <= allowed))
        {
            int edits = Edits(name.ToUpperInvariant(), candidate.ToUpperInvariant());
            if (edits < fewest)
            {
                nearest = candidate;
                fewest = edits;
            }
        }

        return nearest is null ? "" : $" Did you mean '{nearest}'?";
    }

    private static int AllowedEdits(string name) => name.Length switch
    {
        // A name of one letter is one edit from every other, so only its case may differ.
        <= 1 => 0,
        < ShortestForTwoEdits => 1,
        _ => 2,
    };

    /// <summary>Insertions, deletions, replacements and swaps of neighbours that turn one word into the other.</summary>
    private static int Edits(string a, string b)
    {
        // edits[i][k] is for the first i letters of a and the first k of b. It starts as i + k, which is right if either is 0.
        int[][] edits = [.. Enumerable.Range(0, a.Length + 1).Select(i => Enumerable.Range(i, b.Length + 1).ToArray())];
        for (int i = 1; i <= a.Length; i++)
        {
            for (int k = 1; k <= b.Length; k++)
            {
                int deleting = edits[i - 1][k] + 1;
                int inserting = edits[i][k - 1] + 1;
                int replacing = edits[i - 1][k - 1] + (a[i - 1] == b[k - 1] ? 0 : 1);
                edits[i][k] = Math.Min(Math.Min(deleting, inserting), replacing);

                bool isSwap = i > 1 && k > 1 && a[i - 1] == b[k - 2] && a[i - 2] == b[k - 1];
                if (isSwap)
                {
                    edits[i][k] = Math.Min(edits[i][k], edits[i - 2][k - 2] + 1);
                }
            }
        }

        return edits[a.Length][b.Length];
    }
}
