using System.Runtime.Intrinsics;
using QuadDsl.CodeModel;

namespace QuadDsl.Kernels;

/// <summary>What the kernels need beyond the arithmetic of formulas.</summary>
internal interface IKernelLanes<T> : ILanes<T>
    where T : struct, IKernelLanes<T>
{
    /// <summary>The sum of the lanes.</summary>
    static abstract double Sum(T x);

    /// <summary>The sums of the lanes of four vectors.</summary>
    static abstract Vector256<double> Sums(T a, T b, T c, T d);

    /// <summary>The largest lane, if none is NaN.</summary>
    static abstract double Largest(T x);

    /// <summary>The larger value, in one instruction; undefined for NaN.</summary>
    static abstract T MaxNative(T a, T b);
}
