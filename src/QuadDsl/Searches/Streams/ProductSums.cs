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
/// <param name="points">A row for each variable, of <see cref="Stripes"/> times the padded number of groups.</param>
/// <param name="multiplier">The function that multiplies the products, at each point.</param>
/// <param name="weights">The weight of each point.</param>
/// <param name="scratch">Room for <see cref="ScratchLength"/> doubles.</param>
/// <param name="sums">A row for each product and a column for each group.</param>
/// <param name="sizes">Likewise.</param>
internal readonly ref struct ProductSums(
    ProductPlan plan, NewtonBasis basis, Window points, ReadOnlySpan<double> multiplier, ReadOnlySpan<double> weights, Span<double> scratch, Window sums, Window sizes)
    : IKernel
{
    public const int Stripes = 8;

    private readonly Window points = points, sums = sums, sizes = sizes;
    private readonly ReadOnlySpan<double> multiplier = multiplier[..points.Columns], weights = weights[..points.Columns];
    private readonly Span<double> scratch = scratch[..ScratchLength(plan)];

    public static int ScratchLength(ProductPlan plan) => ((plan.Variables * plan.Degree) + plan.Depth + 2) * Stripes * Matrix.Line;

    [MethodImpl(Lanes.Hot)]
    public double Run<T>()
        where T : struct, ILanes<T>, IKernelLanes<T>
    {
        int groups = Lanes.Padded(sums.Columns);
        Window.Require(points.Rows == plan.Variables && points.Columns == Stripes * groups && sums.Rows == plan.Count && basis.Degree >= plan.Degree);
        ref Tile<T> factors = ref Unsafe.As<double, Tile<T>>(ref scratch[0]);
        ref Tile<T> parents = ref Unsafe.Add(ref factors, 1 + (plan.Variables * plan.Degree));
        factors = Tile<T>.Ones;
        for (int group = 0; group < groups; group += Lanes.Count<T>())
        {
            for (int variable = 0; variable < plan.Variables; variable++)
            {
                Tabulate(ref Unsafe.Add(ref factors, 1 + (variable * plan.Degree)), ref points[variable, group], groups, variable);
            }

            Tile<T>.Product(Tile<T>.Load(ref Unsafe.AsRef(in weights[group]), groups), Tile<T>.Load(ref Unsafe.AsRef(in multiplier[group]), groups)).Store(ref parents);
            AddProducts(ref factors, ref parents, group);
        }

        return 0;
    }

    [MethodImpl(Lanes.Hot)]
    private void Tabulate<T>(ref Tile<T> factors, ref double first, int stride, int variable)
        where T : struct, ILanes<T>
    {
        ReadOnlySpan<double> scales = basis.Scales.AsSpan(variable * basis.Degree, plan.Degree), shifts = basis.Shifts.AsSpan(variable * basis.Degree, plan.Degree);
        Tile<T> x = Tile<T>.Load(ref first, stride), value = Tile<T>.Ones;
        for (int k = 0; k < scales.Length; k++)
        {
            value.MultiplyByLine(x, scales[k], shifts[k]);
            value.Store(ref Unsafe.Add(ref factors, k));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddProducts<T>(ref Tile<T> factors, ref Tile<T> parents, int group)
        where T : struct, ILanes<T>
    {
        int[] last = plan.Factors;
        int row = 0;
        nint stride = sums.Stride;
        ref double sum = ref sums[0, group];
        foreach (var (depth, factor, end) in plan.Parents)
        {
            var parent = Tile<T>.Product(Unsafe.Add(ref parents, Math.Max(depth - 1, 0)), Unsafe.Add(ref factors, factor));
            if (depth < plan.Depth)
            {
                parent.Store(ref Unsafe.Add(ref parents, depth));
            }

            if (sizes.Rows == 0)
            {
                for (; row < end; row++)
                {
                    Lanes.At<T>(ref sum, row * stride) += parent.Dot(Unsafe.Add(ref factors, last[row]));
                }

                continue;
            }

            ref double size = ref sizes[0, group];
            for (var magnitudes = parent.Abs(); row < end; row++)
            {
                ref Tile<T> child = ref Unsafe.Add(ref factors, last[row]);
                Lanes.At<T>(ref sum, row * stride) += parent.Dot(child);
                Lanes.At<T>(ref size, row * stride) += magnitudes.Dot(child.Abs());
            }
        }
    }

    /// <summary>A vector from each stripe.</summary>
    [method: MethodImpl(Lanes.Inline)]
    private struct Tile<T>(T a, T b, T c, T d, T e, T f, T g, T h)
        where T : struct, ILanes<T>
    {
        private T a = a, b = b, c = c, d = d, e = e, f = f, g = g, h = h;

        public static Tile<T> Ones
        {
            [MethodImpl(Lanes.Inline)]
            get => new(1, 1, 1, 1, 1, 1, 1, 1);
        }

        [MethodImpl(Lanes.Inline)]
        public static Tile<T> Load(ref double x, nint step) => new(
            Lanes.At<T>(ref x), Lanes.At<T>(ref x, step), Lanes.At<T>(ref x, 2 * step), Lanes.At<T>(ref x, 3 * step),
            Lanes.At<T>(ref x, 4 * step), Lanes.At<T>(ref x, 5 * step), Lanes.At<T>(ref x, 6 * step), Lanes.At<T>(ref x, 7 * step));

        [MethodImpl(Lanes.Inline)]
        public static Tile<T> Product(in Tile<T> x, in Tile<T> y) => new(x.a * y.a, x.b * y.b, x.c * y.c, x.d * y.d, x.e * y.e, x.f * y.f, x.g * y.g, x.h * y.h);

        [MethodImpl(Lanes.Inline)]
        public readonly Tile<T> Abs() => new(T.Abs(a), T.Abs(b), T.Abs(c), T.Abs(d), T.Abs(e), T.Abs(f), T.Abs(g), T.Abs(h));

        [MethodImpl(Lanes.Inline)]
        public readonly T Dot(in Tile<T> y) =>
            T.MultiplyAdd(a, y.a, T.MultiplyAdd(b, y.b, T.MultiplyAdd(c, y.c, d * y.d))) + T.MultiplyAdd(e, y.e, T.MultiplyAdd(f, y.f, T.MultiplyAdd(g, y.g, h * y.h)));

        [MethodImpl(Lanes.Inline)]
        public void MultiplyByLine(in Tile<T> x, T slope, T shift)
        {
            (a, b) = (a * T.MultiplyAdd(x.a, slope, shift), b * T.MultiplyAdd(x.b, slope, shift));
            (c, d) = (c * T.MultiplyAdd(x.c, slope, shift), d * T.MultiplyAdd(x.d, slope, shift));
            (e, f) = (e * T.MultiplyAdd(x.e, slope, shift), f * T.MultiplyAdd(x.f, slope, shift));
            (g, h) = (g * T.MultiplyAdd(x.g, slope, shift), h * T.MultiplyAdd(x.h, slope, shift));
        }

        /// <summary>Field by field, which keeps this tile in registers.</summary>
        [MethodImpl(Lanes.Inline)]
        public readonly void Store(ref Tile<T> y)
        {
            (y.a, y.b) = (a, b);
            (y.c, y.d) = (c, d);
            (y.e, y.f) = (e, f);
            (y.g, y.h) = (g, h);
        }
    }
}
