using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using QuadDsl.CodeModel;
using QuadDsl.Declarations;
using QuadDsl.Kernels;
using QuadDsl.Solvers;

namespace QuadDsl.Searches;

/// <summary>
/// A block with a column for each point: its coordinates, and the declared functions and polynomial
/// factors. A complex weight's phase is moved into the functions, which leaves a positive weight.
/// </summary>
internal sealed class BlockTable(PruningSpace space)
{
    private readonly Matrix declared = new(0, 0), turned = new(0, 0), sizes = new(0, 0);

    public Matrix Coordinates { get; } = new(0, 0);

    public Matrix Functions => space.Kind == PruningKind.Complex ? turned : Declared;

    public Selection Selection { get; } = new();

    private Matrix Declared => space.Evaluator is null ? Coordinates : declared;

    /// <summary>Throws for the first row of input that is not valid.</summary>
    public static void Validate(PruningSpace space, Block block)
    {
        bool isPositive = space.Kind == PruningKind.Positive;
        if (AreFinite(block.Points) && AreFinite(block.Weights) && AreFinite(block.ImaginaryWeights) && !(isPositive && Vectors.Least(block.Weights) < 0))
        {
            return;
        }

        for (int i = 0; i < block.Count; i++)
        {
            for (int k = 0; k < space.Width; k++)
            {
                RequireFinite(space.Variables[k], block.Point(i)[k]);
            }

            RequireFinite("the weight", block.Weight(i).Real);
            RequireFinite("the imaginary part of the weight", block.Weight(i).Imaginary);
            if (isPositive && block.Weights[i] < 0)
            {
                throw PruningErrors.NegativeWeight(block.Index(i), block.Weights[i]);
            }

            void RequireFinite(string name, double value)
            {
                if (!double.IsFinite(value))
                {
                    throw PruningErrors.NotFinite(block.Index(i), name, value);
                }
            }
        }
    }

    /// <summary>Evaluates a block that has no zero weight, and selects all of it.</summary>
    public void Load(Block block)
    {
        Transpose(block);
        if (space.Evaluator is not null)
        {
            declared.Reshape(space.DeclaredRows, block.Count);
            Kernel.Run(new Evaluation(space.Evaluator, Coordinates, declared));
            declared.ClearPadding();
            for (int row = 0; row < declared.Rows; row++)
            {
                if (!AreFinite(declared.Row(row)))
                {
                    ReportUndefined(block);
                }
            }
        }

        Selection.Load(space.Kind == PruningKind.Complex ? Turn(block) : block.Weights);
    }

    /// <summary>True if no value is infinite or NaN, and false if one is, or if their sum overflows.</summary>
    private static bool AreFinite(ReadOnlySpan<double> values) => double.IsFinite(Vectors.SumOfSizes(values));

    [MethodImpl(Lanes.Hot)]
    private void Transpose(Block block)
    {
        Coordinates.Reshape(space.Width, block.Count);
        Window table = Coordinates;
        ref double points = ref MemoryMarshal.GetReference(block.Points);
        for (int first = 0, width = table.Rows, tile = width < 32 ? 128 : 16; first < table.Columns; first += tile)
        {
            for (int row = 0, count = Math.Min(tile, table.Columns - first); row < width; row++)
            {
                ref double source = ref Unsafe.Add(ref points, (first * width) + row), target = ref table[row, first];
                for (nint i = 0, at = 0; i < count; i++, at += width)
                {
                    Unsafe.Add(ref target, i) = Unsafe.Add(ref source, at);
                }
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private Span<double> Turn(Block block)
    {
        turned.Reshape(space.TableRows, block.Count);
        sizes.Reshape(3, block.Count);
        for (int i = 0; i < block.Count; i++)
        {
            var weight = block.Weight(i);
            double size = weight.Magnitude;
            (sizes[0, i], sizes[1, i], sizes[2, i]) = (size, weight.Real / size, weight.Imaginary / size);
        }

        var values = Declared;
        foreach (var (term, row, _, _) in space.Terms)
        {
            for (int i = 0; i < block.Count; i++)
            {
                var value = new Complex(sizes[1, i], sizes[2, i]) * new Complex(values[term.Row, i], term.IsComplex ? values[term.Row + 1, i] : 0);
                (turned[row, i], turned[row + 1, i]) = (value.Real, value.Imaginary);
            }
        }

        return sizes.Row(0);
    }

    private void ReportUndefined(Block block)
    {
        for (int i = 0; i < block.Count; i++)
        {
            foreach (var (term, _, _, _) in space.Terms)
            {
                if (!double.IsFinite(declared[term.Row, i]) || (term.IsComplex && !double.IsFinite(declared[term.Row + 1, i])))
                {
                    throw PruningErrors.Undefined(block.Index(i), term.Text, Text.Point(space.Variables, block.Point(i)));
                }
            }
        }
    }

    private readonly ref struct Evaluation(Evaluator evaluator, Matrix points, Matrix values) : IKernel
    {
        public double Run<T>()
            where T : struct, ILanes<T>, IKernelLanes<T>
        {
            evaluator.Basis(points.View<T>(0, points.Columns), values.View<T>(0, points.Columns));
            return 0;
        }
    }
}
