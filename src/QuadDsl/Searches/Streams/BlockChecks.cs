using QuadDsl.Kernels;

namespace QuadDsl.Searches;

/// <summary>Finds the first bad row of a block. A vector pass clears a good block; only a suspect one is read point by point.</summary>
internal static class BlockChecks
{
    /// <summary>Throws for a number that is not finite, and for a negative weight in a positive pruning.</summary>
    public static void RequireValidInput(PruningSetup setup, Block block)
    {
        bool mustBeNonnegative = setup.Kind == PruningKind.Positive;
        bool isFinite = IsSurelyFinite(block.Points) && IsSurelyFinite(block.Weights) && IsSurelyFinite(block.ImaginaryWeights);
        bool hasBadSign = mustBeNonnegative && Vectors.Least(block.Weights) < 0;
        if (isFinite && !hasBadSign)
        {
            return;
        }

        for (int i = 0; i < block.Count; i++)
        {
            long row = block.Index(i);
            for (int variable = 0; variable < setup.Width; variable++)
            {
                RequireFinite(row, setup.Variables[variable], block.Point(i)[variable]);
            }

            RequireFinite(row, "the weight", block.Weight(i).Real);
            RequireFinite(row, "the imaginary part of the weight", block.Weight(i).Imaginary);
            if (mustBeNonnegative && block.Weights[i] < 0)
            {
                throw PruningErrors.NegativeWeight(row, block.Weights[i]);
            }
        }
    }

    /// <summary>Throws for a point at which a declared function, in <paramref name="values"/>, is not finite.</summary>
    public static void RequireDefined(PruningSetup setup, Block block, Matrix values)
    {
        for (int row = 0; row < values.Rows; row++)
        {
            if (!IsSurelyFinite(values.Row(row)))
            {
                RequireEachDefined(setup, block, values);
                return;
            }
        }
    }

    /// <summary>True if no value is infinite or NaN, and false if one is, or if their sum overflows.</summary>
    private static bool IsSurelyFinite(ReadOnlySpan<double> values) => double.IsFinite(Vectors.SumOfSizes(values));

    private static void RequireFinite(long row, string name, double value)
    {
        if (!double.IsFinite(value))
        {
            throw PruningErrors.NotFinite(row, name, value);
        }
    }

    private static void RequireEachDefined(PruningSetup setup, Block block, Matrix values)
    {
        for (int i = 0; i < block.Count; i++)
        {
            foreach (var term in setup.Terms)
            {
                var declared = term.Declared;
                double real = values[declared.Row, i];
                double imaginary = declared.IsComplex ? values[declared.Row + 1, i] : 0;
                if (!double.IsFinite(real) || !double.IsFinite(imaginary))
                {
                    throw PruningErrors.Undefined(block.Index(i), declared.Text, Text.Point(setup.Variables, block.Point(i)));
                }
            }
        }
    }
}
