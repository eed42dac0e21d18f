namespace QuadDsl.Kernels;

/// <summary>Marks an arithmetic that records operations. Helpers give it a formula as it was written, and not a faster recurrence.</summary>
internal interface ITracing;
