using System.Runtime.CompilerServices;
using QuadDsl.CodeModel;
using QuadDsl.Kernels;

namespace QuadDsl.Searches;

/// <summary>
/// Adds the weighted products of a plan into their groups' sums, and Σ |w f| too unless
/// <paramref name="sizes"/> has no rows. No product is stored: a parent's values at eight points of
/// each lane's group stay in registers, and each child is a dot product with them.
/// </summary>
/// <param name="plan">The products.</param>
/// <param name="basis">Their factors.</param>
/// <param name="batch">The points: <see cref="Stripes"/> times the padded number of groups.</param>
/// <param name="scratch">Room for <see cref="ScratchLength"/> doubles.</param>
/// <param name="sums">A row for each product and a column for each group.</param>
/// <param name="sizes">Likewise.</param>
internal readonly ref struct ProductSums(
    ProductPlan plan, NewtonBasis basis, ProductSums.Batch batch, Span<double> scratch, Window sums, Window sizes) : IKernel
{
    /// <summary>The points of each group in a batch, which is the number of vectors in a <see cref="StripeTile{T}"/>.</summary>
    public const int Stripes = 8;

    private readonly Batch batch = batch;
    private readonly Window sums = sums, sizes = sizes;
    private readonly Span<double> scratch = scratch[..ScratchLength(plan)];

    /// <summary>Room for a tile of each factor, and of a parent at each depth.</summary>
    public static int ScratchLength(ProductPlan plan) => (FactorCount(plan) + plan.Depth + 1) * Stripes * Lanes.Widest;

    [MethodImpl(Lanes.Hot)]
    public double Run<T>()
        where T : struct, ILanes<T>, IKernelLanes<T>
    {
        int groups = Lanes.Padded(sums.Columns);
        Window.Require(batch.Points.Rows == plan.Variables && batch.Points.Columns == Stripes * groups);
        Window.Require(sums.Rows == plan.Count && basis.Degree >= plan.Degree);
        ref StripeTile<T> factors = ref Unsafe.As<double, StripeTile<T>>(ref scratch[0]);
        ref StripeTile<T> parents = ref Unsafe.Add(ref factors, FactorCount(plan));
        factors = StripeTile<T>.Ones;
        for (int group = 0; group < groups; group += Lanes.Count<T>())
        {
            for (int variable = 0; variable < plan.Variables; variable++)
            {
                ref StripeTile<T> linearFactor = ref Unsafe.Add(ref factors, plan.Factor(variable, degree: 1));
                Tabulate(ref linearFactor, ref batch.Points[variable, group], groups, variable);
            }

            // The root of the tree carries the weight and the multiplier, so every product has them.
            var weights = StripeTile<T>.Load(ref Unsafe.AsRef(in batch.Weights[group]), groups);
            var multipliers = StripeTile<T>.Load(ref Unsafe.AsRef(in batch.Multipliers[group]), groups);
            StripeTile<T>.Product(weights, multipliers).Store(ref parents);
            AddProducts(ref factors, ref parents, group);
        }

        return 0;
    }

    /// <summary>The factors of a plan, with the constant.</summary>
    [MethodImpl(Lanes.Inline)]
    private static int FactorCount(ProductPlan plan) => 1 + (plan.Variables * plan.Degree);

    /// <summary>Writes a variable's polynomials from degree 1 on, at the coordinates that start at <paramref name="first"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Tabulate<T>(ref StripeTile<T> factors, ref double first, int stride, int variable)
        where T : struct, ILanes<T>
    {
        ReadOnlySpan<double> scales = basis.Scales(variable, plan.Degree);
        ReadOnlySpan<double> shifts = basis.Shifts(variable, plan.Degree);
        var x = StripeTile<T>.Load(ref first, stride);
        var value = StripeTile<T>.Ones;
        for (int k = 0; k < scales.Length; k++)
        {
            value.MultiplyByLine(x, scales[k], shifts[k]);
            value.Store(ref Unsafe.Add(ref factors, k));
        }
    }

    /// <summary>Walks the tree of products for one vector of groups. <paramref name="parents"/> holds the latest of each depth.</summary>
    [MethodImpl(Lanes.Hot)]
    private void AddProducts<T>(ref StripeTile<T> factors, ref StripeTile<T> parents, int group)
        where T : struct, ILanes<T>
    {
        int[] lastFactors = plan.Factors;
        int row = 0;
        nint stride = sums.Stride;
        ref double sum = ref sums[0, group];
        foreach (var (depth, factor, end) in plan.Parents)
        {
            // The root is its own parent, times the constant.
            ref StripeTile<T> grandparent = ref Unsafe.Add(ref parents, Math.Max(depth - 1, 0));
            var parent = StripeTile<T>.Product(grandparent, Unsafe.Add(ref factors, factor));
            if (depth < plan.Depth)
            {
                parent.Store(ref Unsafe.Add(ref parents, depth));
            }

            if (sizes.Rows == 0)
            {
                for (; row < end; row++)
                {
                    Lanes.At<T>(ref sum, row * stride) += parent.Dot(Unsafe.Add(ref factors, lastFactors[row]));
                }

                continue;
            }

            ref double size = ref sizes[0, group];
            var magnitudes = parent.Abs();
            for (; row < end; row++)
            {
                ref StripeTile<T> lastFactor = ref Unsafe.Add(ref factors, lastFactors[row]);
                Lanes.At<T>(ref sum, row * stride) += parent.Dot(lastFactor);
                Lanes.At<T>(ref size, row * stride) += magnitudes.Dot(lastFactor.Abs());
            }
        }
    }

    /// <summary>The points that one run of the kernel takes.</summary>
    /// <param name="points">A row for each variable, and a column for each point.</param>
    /// <param name="multipliers">The function that multiplies the products, at each point.</param>
    /// <param name="weights">The weight of each point.</param>
    public readonly ref struct Batch(Window points, ReadOnlySpan<double> multipliers, ReadOnlySpan<double> weights)
    {
        public readonly Window Points = points;
        public readonly ReadOnlySpan<double> Multipliers = multipliers[..points.Columns];
        public readonly ReadOnlySpan<double> Weights = weights[..points.Columns];
    }
}
