namespace QuadDsl.Generators.Diagnostics;

/// <summary>Finds the name that a misspelling was meant to be.</summary>
internal static class Suggestion
{
    /// <summary>" Did you mean 'sin'?", or nothing if no name is near. The earlier of two equally near names wins.</summary>
    public static string For(string name, IEnumerable<string> candidates)
    {
        // A name of one letter is one edit from every other, so only its case may differ.
        int allowed = name.Length < 2 ? 0 : name.Length < 5 ? 1 : 2;
        return candidates
            .Where(candidate => Math.Abs(candidate.Length - name.Length) <= allowed)
            .Select(candidate => (Name: candidate, Edits: Edits(name.ToUpperInvariant(), candidate.ToUpperInvariant())))
            .Where(candidate => candidate.Edits <= allowed)
            .OrderBy(candidate => candidate.Edits)
            .Select(candidate => $" Did you mean '{candidate.Name}'?")
            .FirstOrDefault() ?? "";
    }

    /// <summary>Insertions, deletions, replacements and swaps of neighbours that turn one word into the other.</summary>
    private static int Edits(string a, string b)
    {
        int[][] edits = [.. Enumerable.Range(0, a.Length + 1).Select(i => Enumerable.Range(i, b.Length + 1).ToArray())];
        for (int i = 1; i <= a.Length; i++)
        {
            for (int k = 1; k <= b.Length; k++)
            {
                edits[i][k] = Math.Min(Math.Min(edits[i - 1][k], edits[i][k - 1]) + 1, edits[i - 1][k - 1] + (a[i - 1] == b[k - 1] ? 0 : 1));
                if (i > 1 && k > 1 && a[i - 1] == b[k - 2] && a[i - 2] == b[k - 1])
                {
                    edits[i][k] = Math.Min(edits[i][k], edits[i - 2][k - 2] + 1);
                }
            }
        }

        return edits[a.Length][b.Length];
    }
}
