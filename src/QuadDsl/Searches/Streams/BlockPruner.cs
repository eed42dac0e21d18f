using System.Numerics;
using QuadDsl.Kernels;
using QuadDsl.Solvers;

namespace QuadDsl.Searches;

/// <summary>
/// Prunes one block at a time, and measures each result afresh. Polynomials are kept in two bases: one
/// fitted to the block, which is well conditioned, and the monomials, whose mixed moments the fitted
/// basis can lose under heavy tails. The first alone usually serves both; if not, the block is pruned
/// again with the rows of both, whose rank is still N. An instance is one thread's workspace.
/// </summary>
internal sealed class BlockPruner : IMoments
{
    private readonly PruningSpace space;
    private readonly BlockTable table;
    private readonly Expansion fitted, monomials;
    private readonly Recombination recombination = new();
    private readonly MomentLedger fittedMoments, measured;
    private readonly Matrix sums = new(0, 0), sizes = new(0, 0);

    public BlockPruner(PruningSpace space)
    {
        (this.space, table) = (space, new(space));
        (fitted, monomials) = (new(space, table), new(space, table));
        (fittedMoments, measured) = (new(space.Moments), new(space.Moments));
    }

    public int Rows => space.Degree > 0 ? 2 * space.Moments : space.Moments;

    /// <summary>The error that one step may have: those of a few levels of the tree add up.</summary>
    private double Allowance => Math.Min(space.Options.Tolerance, 1e-12) / 8;

    /// <summary>Prunes a part of the input to about 2N points. Records its moments, and returns the error in the fitted basis.</summary>
    public double Prune(Block input, Block output, MomentLedger moments)
    {
        output.Clear();
        output.Reserve(Math.Min(input.Count, Recombination.Groups(space.Moments)));
        moments.Clear();
        if (input.Count == 0)
        {
            return 0;
        }

        Start(input, moments);
        if (input.Count <= Recombination.Groups(space.Moments))
        {
            output.Append(input);
            return 0;
        }

        var errors = Attempt(input, output, moments, PruningDepth.Groups, careful: false);
        return Math.Max(errors.Fitted, errors.Monomial) <= Allowance ? errors.Fitted : Attempt(input, output, moments, PruningDepth.Groups, careful: true).Fitted;
    }

    /// <summary>Prunes the last block to at most N points, and gives their error against the moments of the whole input.</summary>
    public Block Finish(Block input, MomentLedger moments, out double residual)
    {
        var best = new Block(space);
        residual = double.PositiveInfinity;
        if (input.Count == 0)
        {
            measured.Clear();
            residual = moments.ErrorOf(measured);
            return best;
        }

        Start(input, measured);
        foreach (var (depth, careful) in new[] { (PruningDepth.Rank, false), (PruningDepth.Rank, true), (PruningDepth.Bound, true) })
        {
            Block pruned = new(space), corrected = new(space);
            var errors = Attempt(input, pruned, moments, depth, careful);
            (best, residual) = Better(best, residual, pruned, errors);
            if (space.Kind != PruningKind.Complex && pruned.Count > 0)
            {
                Correct(pruned, corrected, moments);
                (best, residual) = Better(best, residual, corrected, Errors(corrected, moments));
            }

            // Nodes beyond the numerical rank are worth having only where the rule would otherwise fail.
            if (residual <= (careful ? space.Options.Tolerance : Allowance))
            {
                break;
            }

            table.Load(input);
        }

        return best;

        static (Block, double) Better(Block best, double least, Block other, (double Fitted, double Monomial) errors) =>
            Math.Max(errors.Fitted, errors.Monomial) is var error && error < least ? (other, error) : (best, least);
    }

    /// <summary>The rows of both bases.</summary>
    public void Sum(Selection selection, Window sums, Window sizes)
    {
        int rows = space.Moments;
        fitted.Sum(selection, sums.Every(1, 0, rows), sizes.Every(1, 0, rows));
        if (space.Degree > 0)
        {
            monomials.Sum(selection, sums.Every(1, rows, rows), sizes.Every(1, rows, rows));
        }
    }

    private void Start(Block input, MomentLedger moments)
    {
        table.Load(input);
        monomials.Basis.FitMonomials(table.Coordinates);
        fitted.Basis.FitLeja(table.Coordinates, table.Selection.Weights);
        Measure(monomials, moments);
    }

    private (double Fitted, double Monomial) Attempt(Block input, Block output, MomentLedger moments, PruningDepth depth, bool careful)
    {
        if (careful && depth == PruningDepth.Groups)
        {
            table.Load(input);
        }

        var selection = table.Selection;
        (fitted.Observer, fitted.ComputesSizes) = (fittedMoments, careful || depth != PruningDepth.Groups);
        var goal = new PruningGoal(space.Moments, depth, LowerTotal: space.Kind != PruningKind.Positive && !careful, space.Options.Cancellation);
        if (!fitted.ComputesSizes && space.Degree > 0)
        {
            recombination.Thin(fitted, selection, goal);
        }

        recombination.Prune(careful ? this : fitted, selection, goal);
        fitted.ComputesSizes = true;

        Complex[]? reduced = space.Kind == PruningKind.Complex && depth != PruningDepth.Groups && selection.Count > 0
            ? ComplexElimination.Reduce(Values(), [.. selection.Weights], space.Nodes, goal.Cancellation)
            : null;
        output.Clear();
        for (int i = 0; i < selection.Count; i++)
        {
            int column = selection.Column(i);
            var weight = reduced?[i] ?? selection.Weights[i];
            weight *= space.Kind == PruningKind.Complex ? input.Weight(column) / input.Weight(column).Magnitude : 1;
            output.Append(input, column, new(Math.ScaleB(weight.Real, selection.Exponent), Math.ScaleB(weight.Imaginary, selection.Exponent)));
        }

        return Errors(output, moments);
    }

    /// <summary>Loads a result, and compares its moments in each basis with those that it should have.</summary>
    private (double Fitted, double Monomial) Errors(Block output, MomentLedger moments)
    {
        table.Load(output);
        Measure(fitted, measured);
        double error = fittedMoments.ErrorOf(measured, eitherSize: true);
        Measure(monomials, measured);
        return (error, moments.ErrorOf(measured));
    }

    private void Measure(Expansion expansion, MomentLedger moments)
    {
        int groups = Recombination.Groups(space.Moments);
        sums.Reshape(space.Moments, groups);
        sizes.Reshape(space.Moments, groups);
        expansion.Observer = moments;
        expansion.Sum(table.Selection, sums, sizes);
    }

    /// <summary>The correcting solve on the loaded result, towards the moments of the whole input.</summary>
    private void Correct(Block pruned, Block corrected, MomentLedger moments)
    {
        var selection = table.Selection;
        int[] exponents = [.. fitted.Exponents(selection), .. monomials.Exponents(selection)];
        double[] target = [.. Enumerable.Range(0, Rows).Select(row => row >= Rows - space.Moments
            ? moments.Moment(row % space.Moments, exponents[space.Moments + (row % space.Moments)])
            : fittedMoments.Moment(row, exponents[row]))];
        Correction.Refine(Values(), target, selection.Weights, keepPositive: space.Kind == PruningKind.Positive);
        for (int i = 0; i < pruned.Count; i++)
        {
            corrected.Append(pruned, i, Math.ScaleB(selection.Weights[i], selection.Exponent));
        }
    }

    /// <summary>The rows of both bases at each selected point.</summary>
    private Matrix Values()
    {
        var selection = table.Selection;
        double[] weights = [.. selection.Weights];
        sums.Reshape(Rows, selection.Count);
        sizes.Reshape(Rows, selection.Count);
        selection.Weights.Fill(1);
        Sum(selection, sums, sizes);
        weights.CopyTo(selection.Weights);
        return sums;
    }
}
