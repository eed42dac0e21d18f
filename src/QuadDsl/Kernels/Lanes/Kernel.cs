using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using QuadDsl.CodeModel;

namespace QuadDsl.Kernels;

/// <summary>A loop that is written once for every vector width. The implementing struct holds its arguments.</summary>
internal interface IKernel
{
    /// <summary>Runs the loop, and returns its result if it has one.</summary>
    double Run<T>()
        where T : struct, ILanes<T>, IKernelLanes<T>;
}

internal static class Kernel
{
    /// <summary>Runs a loop at this machine's vector width. The JIT folds these tests before it inlines, so only one version is compiled.</summary>
    [MethodImpl(Lanes.Inline)]
    public static double Run<TKernel>(TKernel kernel)
        where TKernel : IKernel, allows ref struct =>
        Vector512.IsHardwareAccelerated ? kernel.Run<Lanes512>() : Vector.IsHardwareAccelerated ? kernel.Run<LanesVector>() : kernel.Run<Scalar>();
}
