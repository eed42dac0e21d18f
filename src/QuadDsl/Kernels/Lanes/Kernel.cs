using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using QuadDsl.CodeModel;

namespace QuadDsl.Kernels;

/// <summary>A loop that is written once for every vector width. The implementing struct holds its arguments.</summary>
internal interface IKernel
{
    /// <summary>Runs the loop, and returns its result, or 0 if it has none.</summary>
    double Run<T>()
        where T : struct, ILanes<T>, IKernelLanes<T>;
}

/// <summary>Chooses the vector width for a loop.</summary>
internal static class Kernel
{
    /// <summary>Runs a loop at this machine's vector width.</summary>
    [MethodImpl(Lanes.Inline)]
    public static double Run<TKernel>(TKernel kernel)
        where TKernel : IKernel, allows ref struct
    {
        // The JIT folds these tests before it inlines, so only one version is compiled.
        if (Vector512.IsHardwareAccelerated)
        {
            return kernel.Run<Lanes512>();
        }

        return Vector.IsHardwareAccelerated ? kernel.Run<LanesVector>() : kernel.Run<Scalar>();
    }
}
