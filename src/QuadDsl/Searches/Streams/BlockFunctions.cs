using System.Runtime.CompilerServices;
using QuadDsl.Kernels;
using QuadDsl.Solvers;

namespace QuadDsl.Searches;

/// <summary>
/// The functions of a pruning on a block, with the polynomials in one basis. The parts of a complex function are
/// consecutive rows. The polynomials are never tabulated: each sum evaluates them afresh, by <see cref="ProductSums"/>.
/// </summary>
internal sealed class BlockFunctions(PruningSetup setup, BlockTable table) : IGroupMoments
{
    /// <summary>A copy of some points: a row for each coordinate, then one for a term's factor, and one for the weights.</summary>
    private readonly Matrix gathered = new(0, 0);
    private readonly Matrix scratch = new(0, 0);
    private readonly int[] exponents = new int[setup.Moments];

    /// <summary>The exponent of the latest parent at each depth of a <see cref="ProductPlan"/>.</summary>
    private readonly int[] parentExponents = new int[setup.Width + 1];

    /// <summary>Receives the totals of the next sum.</summary>
    private CompensatedMoments? recipient;

    public NewtonBasis Basis { get; } = new(setup.Width, setup.Degree);

    public int Rows => setup.Moments;

    /// <summary>Whether Σ |w f| is computed for polynomials, at twice the cost. If not, |Σ w f| stands in.</summary>
    public bool ComputesSizes { get; set; } = true;

    /// <summary>Has the next sum record its totals too. The first round of a pruning thus gives the block's moments for free.</summary>
    public void RecordNextSumIn(CompensatedMoments moments) => recipient = moments;

    [MethodImpl(Lanes.Hot)]
    public void Sum(WeightedSupport support, Window sums, Window sizes)
    {
        int firstRow = 0;
        foreach (var term in setup.Terms)
        {
            for (int part = 0; part < term.Parts; part++)
            {
                Span<double> function = table.Functions.Row(term.Row + part);
                int row = firstRow + part;
                if (term.Polynomials is { } plan)
                {
                    Window partSums = sums.StridedRows(row, plan.Count, step: term.Parts);
                    Window partSizes = sizes.StridedRows(row, plan.Count, step: term.Parts);
                    SumProducts(support, plan, function, partSums, partSizes);
                }
                else
                {
                    support.Sum(function, sums.Row(row), sizes.Row(row));
                }
            }

            firstRow += term.Moments;
        }

        recipient?.Record(sums, sizes.Rows > 0 ? sizes : sums, Exponents(support));
        recipient = null;
    }

    /// <summary>For each row, the power of two that turns its sums into moments of monic polynomials under the true weights.</summary>
    [MethodImpl(Lanes.Hot)]
    public ReadOnlySpan<int> Exponents(WeightedSupport support)
    {
        int firstRow = 0;
        foreach (var term in setup.Terms)
        {
            Span<int> termExponents = exponents.AsSpan(firstRow, term.Moments);
            if (term.Polynomials is { } plan)
            {
                WriteProductExponents(plan, term.Parts, support.Exponent, termExponents);
            }
            else
            {
                termExponents.Fill(support.Exponent);
            }

            firstRow += term.Moments;
        }

        return exponents;
    }

    [MethodImpl(Lanes.Hot)]
    private void WriteProductExponents(ProductPlan plan, int parts, int weightExponent, Span<int> results)
    {
        int product = 0;
        foreach (var (depth, factor, end) in plan.Parents)
        {
            parentExponents[depth] = depth == 0 ? weightExponent : parentExponents[depth - 1] + FactorExponent(plan, factor);
            for (; product < end; product++)
            {
                int exponent = parentExponents[depth] + FactorExponent(plan, plan.Factors[product]);
                for (int part = 0; part < parts; part++)
                {
                    results[(product * parts) + part] = exponent;
                }
            }
        }
    }

    private int FactorExponent(ProductPlan plan, int factor) =>
        factor == ProductPlan.Constant ? 0 : Basis.Exponent(plan.VariableOf(factor), plan.DegreeOf(factor));

    /// <summary>Writes the sums of a function times each polynomial of a plan.</summary>
    [MethodImpl(Lanes.Hot)]
    private void SumProducts(WeightedSupport support, ProductPlan plan, ReadOnlySpan<double> factor, Window sums, Window sizes)
    {
        // The kernel deals the points to a padded number of groups, which must put each point in its own group.
        Window.Require(sums.Columns % Matrix.Line == 0 || support.Count <= sums.Columns);
        for (int row = 0; row < sums.Rows; row++)
        {
            sums.Row(row).Clear();
            sizes.Row(row).Clear();
        }

        int batchLength = ProductSums.Stripes * Lanes.Padded(sums.Columns);
        scratch.Renew(1, ProductSums.ScratchLength(plan));
        gathered.Renew(setup.Width + 2, batchLength);
        Window wantedSizes = ComputesSizes ? sizes : default;
        for (int first = 0; first < support.Count; first += batchLength)
        {
            bool liesInPlace = support.IsWhole && first + batchLength <= support.Count;
            var batch = liesInPlace ? BatchInPlace(support, factor, first, batchLength) : GatherBatch(support, factor, first);
            Kernel.Run(new ProductSums(plan, Basis, batch, scratch.Row(0), sums, wantedSizes));
        }

        if (!ComputesSizes)
        {
            for (int row = 0; row < sizes.Rows; row++)
            {
                sums.Row(row).CopyTo(sizes.Row(row));
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private ProductSums.Batch BatchInPlace(WeightedSupport support, ReadOnlySpan<double> factor, int first, int length)
    {
        Window points = table.Coordinates.Slice(0, setup.Width, first, length);
        return new ProductSums.Batch(points, factor[first..], support.Weights[first..]);
    }

    /// <summary>Copies the members from <paramref name="first"/> on. Past the last come copies of the first, with no weight.</summary>
    [MethodImpl(Lanes.Hot)]
    private ProductSums.Batch GatherBatch(WeightedSupport support, ReadOnlySpan<double> factor, int first)
    {
        int count = Math.Min(gathered.Columns, support.Count - first);
        int factorRow = setup.Width;
        for (int row = 0; row <= factorRow; row++)
        {
            ReadOnlySpan<double> source = row == factorRow ? factor : table.Coordinates.Row(row);
            Span<double> target = gathered.Row(row);
            support.Gather(source, first, target[..count]);
            target[count..].Fill(target[0]);
        }

        Span<double> weights = gathered.Row(factorRow + 1);
        support.Weights.Slice(first, count).CopyTo(weights);
        weights[count..].Clear();
        return new ProductSums.Batch(gathered.Slice(0, setup.Width, 0, gathered.Columns), gathered.Row(factorRow), weights);
    }
}
