using System.Runtime.CompilerServices;
using QuadDsl.Kernels;
using QuadDsl.Solvers;

namespace QuadDsl.Searches;

/// <summary>The functions of a space on a block, with its polynomials in one basis. The parts of a complex function are consecutive rows.</summary>
internal sealed class Expansion(PruningSpace space, BlockTable table) : IMoments
{
    private readonly Matrix stripes = new(0, 0), scratch = new(0, 0);
    private readonly int[] exponents = new int[space.Moments], parentExponents = new int[space.Width + 1];

    public NewtonBasis Basis { get; } = new(space.Width, space.Degree);

    public int Rows => space.Moments;

    /// <summary>Whether Σ |w f| is computed for polynomials, at twice the cost. If not, |Σ w f| stands in.</summary>
    public bool ComputesSizes { get; set; } = true;

    /// <summary>If set, receives the totals of the next sum.</summary>
    public MomentLedger? Observer { get; set; }

    [MethodImpl(Lanes.Hot)]
    public void Sum(Selection selection, Window sums, Window sizes)
    {
        int row = 0;
        foreach (var (_, first, parts, plan) in space.Terms)
        {
            for (int part = 0; part < parts; part++)
            {
                Span<double> function = table.Functions.Row(first + part);
                if (plan is null)
                {
                    selection.Sum(function, sums.Row(row + part), sizes.Row(row + part));
                }
                else
                {
                    SumProducts(selection, plan, function, sums.Every(parts, row + part, plan.Count), sizes.Every(parts, row + part, plan.Count));
                }
            }

            row += parts * (plan?.Count ?? 1);
        }

        Observer?.Record(sums, sizes.Rows > 0 ? sizes : sums, Exponents(selection));
        Observer = null;
    }

    /// <summary>For each row, the power of two that turns its sums into moments of monic polynomials under the true weights.</summary>
    [MethodImpl(Lanes.Hot)]
    public ReadOnlySpan<int> Exponents(Selection selection)
    {
        int row = 0;
        foreach (var (_, _, parts, plan) in space.Terms)
        {
            if (plan is null)
            {
                exponents.AsSpan(row, parts).Fill(selection.Exponent);
                row += parts;
                continue;
            }

            int product = 0;
            foreach (var (depth, factor, end) in plan.Parents)
            {
                parentExponents[depth] = depth == 0 ? selection.Exponent : parentExponents[depth - 1] + Exponent(plan, factor);
                for (; product < end; product++, row += parts)
                {
                    exponents[row] = exponents[row + parts - 1] = parentExponents[depth] + Exponent(plan, plan.Factors[product]);
                }
            }
        }

        return exponents;
    }

    private int Exponent(ProductPlan plan, int factor) => factor == 0 ? 0 : Basis.Exponent((factor - 1) / plan.Degree, ((factor - 1) % plan.Degree) + 1);

    [MethodImpl(Lanes.Hot)]
    private void SumProducts(Selection selection, ProductPlan plan, ReadOnlySpan<double> factor, Window sums, Window sizes)
    {
        Window.Require(sums.Columns % Matrix.Line == 0 || selection.Count <= sums.Columns);
        for (int row = 0; row < sums.Rows; row++)
        {
            sums.Row(row).Clear();
            sizes.Row(row).Clear();
        }

        scratch.Renew(1, ProductSums.ScratchLength(plan));
        stripes.Renew(space.Width + 2, ProductSums.Stripes * Lanes.Padded(sums.Columns));
        Window coordinates = table.Coordinates, wanted = ComputesSizes ? sizes : default;
        for (int first = 0, length = stripes.Columns; first < selection.Count; first += length)
        {
            int count = Math.Min(length, selection.Count - first);
            if (selection.IsWhole && count == length)
            {
                var inPlace = coordinates.Slice(0, space.Width, first, length);
                Kernel.Run(new ProductSums(plan, Basis, inPlace, factor[first..], selection.Weights[first..], scratch.Row(0), sums, wanted));
                continue;
            }

            // Past the last point come copies of the first, with no weight.
            for (int row = 0; row <= space.Width; row++)
            {
                Span<double> target = stripes.Row(row);
                selection.Gather(row < space.Width ? coordinates.Row(row) : factor, first, target[..count]);
                target[count..].Fill(target[0]);
            }

            Span<double> weights = stripes.Row(space.Width + 1);
            selection.Weights.Slice(first, count).CopyTo(weights);
            weights[count..].Clear();
            Kernel.Run(new ProductSums(plan, Basis, stripes.Slice(0, space.Width, 0, length), stripes.Row(space.Width), weights, scratch.Row(0), sums, wanted));
        }

        for (int row = 0; row < sizes.Rows && !ComputesSizes; row++)
        {
            sums.Row(row).CopyTo(sizes.Row(row));
        }
    }
}
