using System.Runtime.CompilerServices;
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
    /// <summary>Runs a loop at this machine's vector width.</summary>
    [MethodImpl(Lanes.Inline)]
    public static double Run<TKernel>(TKernel kernel)
        where TKernel : IKernel, allows ref struct =>
        Lanes.Width == 8 ? kernel.Run<Lanes512>() : Lanes.Width > 1 ? kernel.Run<LanesVector>() : kernel.Run<Scalar>();
}
