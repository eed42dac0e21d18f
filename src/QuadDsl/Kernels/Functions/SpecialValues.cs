using QuadDsl.CodeModel;
using QuadDsl.Language;

namespace QuadDsl.Kernels;

/// <summary>The special functions at one point, for the lane types. Nothing here throws: what has no real value is NaN.</summary>
internal static class SpecialValues
{
    public static double Of(Special kind, double x, double order)
    {
        var function = FunctionTable.Find(kind);
        return function is null || double.IsNaN(x) ? double.NaN : function.Value(x, order);
    }
}
