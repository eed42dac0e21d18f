using QuadDsl.CodeModel;
using QuadDsl.Language;

namespace QuadDsl.Expressions;

/// <summary>
/// Writes a definite quadratic as a sum of squares of linear forms, by Lagrange's reduction. Intervals cannot
/// show that x² − 2rxy + y² is large far from the origin, but they can for (x − ry)² + (1 − r²) y².
/// </summary>
internal static class CompletedSquares
{
    // The reduction takes the cube of the number of variables, and searches by boxes are lost in more than these anyway.
    private const int MostVariables = 16;

    /// <summary>
    /// The sum of some multiples of parts of degree 1 or 2; null where it is indefinite, or names each variable once
    /// already.
    /// </summary>
    public static Node? TryOf(IReadOnlyList<(Node Coefficient, Node Part)> terms)
    {
        var variables = Graph.Variables(terms.Select(term => term.Part));
        int mentions = terms.Sum(term => Mentions(term.Part));
        if (mentions <= variables.Count || variables.Count > MostVariables)
        {
            return null;
        }

        // The quadratic is zᵀ Q z, where z is the variables followed by 1.
        int size = variables.Count + 1;
        var matrix = new Symbol[size, size];
        foreach (var (coefficient, part) in terms)
        {
            if (!TryAdd(matrix, coefficient.Symbol, part, variables))
            {
                return null;
            }
        }

        Symbol[] z = [.. variables.Select(index => Node.Variable(index).Symbol), 1];
        return Reduce(matrix, z);
    }

    private static int Mentions(Node part) => part.Operation == Operation.Multiply
        ? Graph.Variables(part.A!).Count + Graph.Variables(part.B!).Count
        : Graph.Variables(part).Count;

    private static bool TryAdd(Symbol[,] matrix, Symbol coefficient, Node part, List<int> variables)
    {
        var (left, right) = part.Operation switch
        {
            Operation.Multiply => (part.A!, part.B!),
            Operation.Power when part.Value == 2 => (part.A!, part.A!),
            _ => (part, Node.One),
        };
        if (Affine(left, variables) is not { } first || Affine(right, variables) is not { } second)
        {
            return false;
        }

        foreach (var (i, a) in first)
        {
            foreach (var (j, b) in second)
            {
                var half = coefficient * a * b / 2;
                matrix[i, j] += half;
                matrix[j, i] += half;
            }
        }

        return true;
    }

    /// <summary>The entries of a linear form on z; null if it is none.</summary>
    private static List<(int Place, Symbol Coefficient)>? Affine(Node expression, List<int> variables)
    {
        var form = LinearForm.Of(expression);
        if (form.Terms.Any(term => term.Part.Operation != Operation.Variable))
        {
            return null;
        }

        var entries = form.Terms.Select(term => (variables.IndexOf(term.Part.Index), term.Coefficient.Symbol));
        return [.. entries, (variables.Count, form.Constant.Symbol)];
    }

    private static Node? Reduce(Symbol[,] matrix, Symbol[] z)
    {
        int last = z.Length - 1;
        var left = Enumerable.Range(0, z.Length).ToList();
        Symbol sum = 0;
        int sign = 0;
        while (left.FindLastIndex(i => i < last && !matrix[i, i].Node.Is(0)) is >= 0 and var place)
        {
            int k = left[place];
            left.RemoveAt(place);
            var pivot = matrix[k, k];
            if (!double.IsNormal(pivot.Node.Value) || sign * pivot.Node.Value < 0)
            {
                return null;
            }

            sign = Math.Sign(pivot.Node.Value);
            var linear = z[k];
            foreach (int i in left.Where(i => !matrix[k, i].Node.Is(0)))
            {
                linear += matrix[k, i] / pivot * z[i];
                foreach (int j in left)
                {
                    matrix[i, j] -= matrix[k, i] * matrix[k, j] / pivot;
                }
            }

            sum += pivot * Symbol.Pow(linear, 2);
        }

        // What is left has no squares. It may be linear, but a product would make the quadratic indefinite.
        foreach (int i in left.Where(i => i < last))
        {
            if (left.Exists(j => j < last && !matrix[i, j].Node.Is(0)))
            {
                return null;
            }

            if (!matrix[i, last].Node.Is(0))
            {
                sum += 2 * matrix[i, last] * z[i];
            }
        }

        return (sum + matrix[last, last]).Node;
    }
}
