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
internal sealed class BlockPruner
{
    /// <summary>The default tolerance. Steps aim for it under a looser one too, since it seldom takes a second attempt.</summary>
    private const double LoosestAim = 1e-12;

    /// <summary>The errors of the levels of the tree add up, so each may have only this share of the aim.</summary>
    private const double ShareOfOneStep = 1.0 / 8;

    /// <summary>The attempts at the last block, in order. Nodes beyond the numerical rank are a last resort.</summary>
    private static readonly (PruningDepth Depth, Care Care)[] FinalAttempts =
    [
        (PruningDepth.NumericalRank, Care.FittedBasis),
        (PruningDepth.NumericalRank, Care.BothBases),
        (PruningDepth.RankBound, Care.BothBases),
    ];

    private readonly PruningSetup setup;
    private readonly BlockTable table;
    private readonly BlockFunctions fitted;
    private readonly BlockFunctions monomials;

    /// <summary>The fitted rows above the monomial ones; without polynomials the two are the same, and stand once.</summary>
    private readonly IGroupMoments bothBases;
    private readonly LejaFit lejaFit;
    private readonly Recombination recombination = new();

    /// <summary>The moments of the block being pruned, in the fitted basis.</summary>
    private readonly CompensatedMoments fittedMoments;

    /// <summary>The moments of a result, in either basis.</summary>
    private readonly CompensatedMoments measured;
    private readonly Matrix sums = new(0, 0);
    private readonly Matrix sizes = new(0, 0);

    public BlockPruner(PruningSetup setup)
    {
        this.setup = setup;
        table = new BlockTable(setup);
        fitted = new BlockFunctions(setup, table);
        monomials = new BlockFunctions(setup, table);
        bothBases = setup.HasPolynomials ? new StackedMoments(fitted, monomials) : fitted;
        lejaFit = new LejaFit(fitted.Basis);
        fittedMoments = new CompensatedMoments(setup.Moments);
        measured = new CompensatedMoments(setup.Moments);
    }

    /// <summary>What an attempt spends on accuracy.</summary>
    private enum Care
    {
        /// <summary>Keeps the moments of the fitted basis, and lowers Σ |w| if weights may have signs.</summary>
        FittedBasis,

        /// <summary>Keeps the moments of both bases, and gives up no accuracy for a lower Σ |w|.</summary>
        BothBases,
    }

    /// <summary>The error that one step may have.</summary>
    private double StepTolerance => Math.Min(setup.Options.Tolerance, LoosestAim) * ShareOfOneStep;

    /// <summary>Prunes a part of the input to about 2N points, and returns the error in the fitted basis.</summary>
    /// <param name="input">The points, of which none has weight zero.</param>
    /// <param name="output">Receives the points that are kept.</param>
    /// <param name="moments">Receives the monomial moments of the input.</param>
    public double Prune(Block input, Block output, CompensatedMoments moments)
    {
        output.Clear();
        output.Reserve(Math.Min(input.Count, setup.GroupCount));
        moments.Clear();
        if (input.Count == 0)
        {
            return 0;
        }

        LoadAndFitBases(input);
        Measure(monomials, moments);
        if (input.Count <= setup.GroupCount)
        {
            output.Append(input);
            return 0;
        }

        PruneLoaded(input, output, PruningDepth.Groups, Care.FittedBasis);
        var errors = LoadAndCompare(output, moments);
        if (errors.Largest <= StepTolerance)
        {
            return errors.Fitted;
        }

        table.Load(input);
        PruneLoaded(input, output, PruningDepth.Groups, Care.BothBases);
        return LoadAndCompare(output, moments).Fitted;
    }

    /// <summary>Prunes the last block to at most N points, and gives their error against the moments of the whole input.</summary>
    public (Block Kept, double Error) Finish(Block input, CompensatedMoments moments)
    {
        if (input.Count == 0)
        {
            measured.Clear();
            return (new Block(setup), moments.ErrorOf(measured));
        }

        // This sum is wanted only for its check that no moment overflows.
        LoadAndFitBases(input);
        Measure(monomials, measured);

        (Block Kept, double Error) best = (new Block(setup), double.PositiveInfinity);
        foreach (var (depth, care) in FinalAttempts)
        {
            var pruned = new Block(setup);
            PruneLoaded(input, pruned, depth, care);
            KeepIfBetter(pruned);
            if (!setup.HasComplexWeights && pruned.Count > 0)
            {
                KeepIfBetter(RefineLoaded(pruned, moments));
            }

            double acceptable = care == Care.BothBases ? setup.Options.Tolerance : StepTolerance;
            if (best.Error <= acceptable)
            {
                break;
            }

            table.Load(input);
        }

        return best;

        void KeepIfBetter(Block result)
        {
            double error = LoadAndCompare(result, moments).Largest;
            if (error < best.Error)
            {
                best = (result, error);
            }
        }
    }

    private void LoadAndFitBases(Block input)
    {
        table.Load(input);
        if (setup.HasPolynomials)
        {
            monomials.Basis.BecomeMonomials(table.Coordinates);
            lejaFit.Fit(table.Coordinates, table.Support.Weights);
        }
    }

    /// <summary>Prunes the block that is in the table, and records its moments in the fitted basis on the way.</summary>
    private void PruneLoaded(Block input, Block output, PruningDepth depth, Care care)
    {
        bool lowerTotal = setup.Kind != PruningKind.Positive && care == Care.FittedBasis;
        var goal = new PruningGoal(setup.Moments, depth, lowerTotal, setup.Options.Cancellation);

        // Nearly all the time goes to first attempts at whole blocks, so those take shortcuts that are blind to cancellation.
        bool takesShortcuts = care == Care.FittedBasis && depth == PruningDepth.Groups;
        fitted.RecordNextSumIn(fittedMoments);
        fitted.ComputesSizes = !takesShortcuts;
        if (takesShortcuts && setup.HasPolynomials)
        {
            recombination.Thin(fitted, table.Support, goal);
        }

        recombination.Prune(care == Care.BothBases ? bothBases : fitted, table.Support, goal);
        fitted.ComputesSizes = true;

        output.Clear();
        if (setup.HasComplexWeights)
        {
            AppendComplexSupport(input, output, goal);
        }
        else
        {
            AppendRealSupport(input, output);
        }
    }

    /// <summary>Appends the points of the loaded block that are in the support, with its weights.</summary>
    private void AppendRealSupport(Block loaded, Block output)
    {
        var support = table.Support;
        for (int member = 0; member < support.Count; member++)
        {
            output.Append(loaded, support.Column(member), support.TrueWeight(member));
        }
    }

    /// <summary>Likewise, with the phases put back. At the last block, a complex elimination first takes 2N points to N.</summary>
    private void AppendComplexSupport(Block loaded, Block output, in PruningGoal goal)
    {
        var support = table.Support;
        Complex[]? reduced = null;
        if (goal.Depth != PruningDepth.Groups && support.Count > 0)
        {
            reduced = ComplexElimination.Reduce(TabulateSupport(), [.. support.Weights], setup.Nodes, goal.Cancellation);
        }

        for (int member = 0; member < support.Count; member++)
        {
            int column = support.Column(member);
            Complex phase = loaded.Weight(column) / loaded.Weight(column).Magnitude;
            Complex rotatedWeight = reduced is null ? support.Weights[member] : reduced[member];
            Complex weight = rotatedWeight * phase;
            var trueWeight = new Complex(Math.ScaleB(weight.Real, support.Exponent), Math.ScaleB(weight.Imaginary, support.Exponent));
            output.Append(loaded, column, trueWeight);
        }
    }

    /// <summary>Loads a result, and compares its moments in each basis with those that it should have.</summary>
    private MomentErrors LoadAndCompare(Block result, CompensatedMoments monomialMoments)
    {
        table.Load(result);
        Measure(fitted, measured);
        double fittedError = fittedMoments.ErrorOf(measured, eitherSize: true);
        Measure(monomials, measured);
        return new MomentErrors(fittedError, monomialMoments.ErrorOf(measured));
    }

    /// <summary>Sums the moments of the loaded block.</summary>
    private void Measure(BlockFunctions functions, CompensatedMoments moments)
    {
        sums.Reshape(setup.Moments, setup.GroupCount);
        sizes.Reshape(setup.Moments, setup.GroupCount);
        functions.RecordNextSumIn(moments);
        functions.Sum(table.Support, sums, sizes);
    }

    /// <summary>Iterative refinement of the loaded result's weights, towards the moments of the whole input.</summary>
    private Block RefineLoaded(Block loaded, CompensatedMoments monomialMoments)
    {
        var support = table.Support;
        double[] target = monomialMoments.Scaled(monomials.Exponents(support));
        if (setup.HasPolynomials)
        {
            target = [.. fittedMoments.Scaled(fitted.Exponents(support)), .. target];
        }

        Correction.Refine(TabulateSupport(), target, support.Weights, keepPositive: setup.Kind == PruningKind.Positive);
        var refined = new Block(setup);
        AppendRealSupport(loaded, refined);
        return refined;
    }

    /// <summary>The rows of both bases at each point of the support: their sums over groups of one point, of weight 1.</summary>
    private Matrix TabulateSupport()
    {
        var support = table.Support;
        double[] weights = [.. support.Weights];
        sums.Reshape(bothBases.Rows, support.Count);
        sizes.Reshape(bothBases.Rows, support.Count);
        support.Weights.Fill(1);
        bothBases.Sum(support, sums, sizes);
        weights.CopyTo(support.Weights);
        return sums;
    }

    /// <summary>The largest relative error of a moment, in each basis.</summary>
    private readonly record struct MomentErrors(double Fitted, double Monomial)
    {
        public double Largest => Math.Max(Fitted, Monomial);
    }
}
