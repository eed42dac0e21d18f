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
internal sealed class BlockTable(PruningSetup setup)
{
    /// <summary>The points transposed at a time. They are read once for each coordinate, so they must stay in the first cache.</summary>
    private const int TransposedPoints = 128;

    /// <summary>From this many coordinates on, those points would pass 32 KB.</summary>
    private const int WidePoint = 32;

    /// <summary>Then only enough are taken to write two cache lines of each row.</summary>
    private const int TransposedWidePoints = 2 * Matrix.Line;

    /// <summary>What the generated code writes.</summary>
    private readonly Matrix evaluated = new(0, 0);

    /// <summary>The declared functions times the phases of complex weights.</summary>
    private readonly Matrix rotated = new(0, 0);

    /// <summary>The magnitudes of complex weights, and the real and imaginary parts of their phases.</summary>
    private readonly Matrix polarWeights = new(0, 0);

    public Matrix Coordinates { get; } = new(0, 0);

    /// <summary>The rows that each <see cref="PrunedTerm"/> names.</summary>
    public Matrix Functions => setup.HasComplexWeights ? rotated : Declared;

    /// <summary>The points that still have weight.</summary>
    public WeightedSupport Support { get; } = new();

    private Matrix Declared => setup.Evaluator is null ? Coordinates : evaluated;

    /// <summary>Evaluates a block that has no zero weight, and makes all of it the support.</summary>
    public void Load(Block block)
    {
        Transpose(block);
        if (setup.Evaluator is not null)
        {
            evaluated.Reshape(setup.DeclaredRows, block.Count);
            Kernel.Run(new Evaluation(setup.Evaluator, Coordinates, evaluated));
            evaluated.ClearPadding();
            BlockChecks.RequireDefined(setup, block, evaluated);
        }

        if (setup.HasComplexWeights)
        {
            LoadComplexWeights(block);
        }
        else
        {
            Support.Load(block.Weights);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Transpose(Block block)
    {
        Coordinates.Reshape(setup.Width, block.Count);
        Window table = Coordinates;
        ref double points = ref MemoryMarshal.GetReference(block.Points);
        int width = table.Rows;
        int tile = width < WidePoint ? TransposedPoints : TransposedWidePoints;
        for (int first = 0; first < table.Columns; first += tile)
        {
            int count = Math.Min(tile, table.Columns - first);
            for (int row = 0; row < width; row++)
            {
                ref double source = ref Unsafe.Add(ref points, (first * width) + row);
                ref double target = ref table[row, first];
                for (nint i = 0, at = 0; i < count; i++, at += width)
                {
                    Unsafe.Add(ref target, i) = Unsafe.Add(ref source, at);
                }
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void LoadComplexWeights(Block block)
    {
        polarWeights.Reshape(3, block.Count);
        Span<double> magnitudes = polarWeights.Row(0);
        Span<double> cosines = polarWeights.Row(1);
        Span<double> sines = polarWeights.Row(2);
        for (int i = 0; i < block.Count; i++)
        {
            var weight = block.Weight(i);
            double magnitude = weight.Magnitude;
            magnitudes[i] = magnitude;
            cosines[i] = weight.Real / magnitude;
            sines[i] = weight.Imaginary / magnitude;
        }

        RotateFunctions(cosines, sines);
        Support.Load(magnitudes);
    }

    [MethodImpl(Lanes.Hot)]
    private void RotateFunctions(ReadOnlySpan<double> cosines, ReadOnlySpan<double> sines)
    {
        var values = Declared;
        rotated.Reshape(setup.TableRows, cosines.Length);
        foreach (var (declared, row, _, _) in setup.Terms)
        {
            for (int i = 0; i < cosines.Length; i++)
            {
                var value = new Complex(values[declared.Row, i], declared.IsComplex ? values[declared.Row + 1, i] : 0);
                var product = new Complex(cosines[i], sines[i]) * value;
                rotated[row, i] = product.Real;
                rotated[row + 1, i] = product.Imaginary;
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
