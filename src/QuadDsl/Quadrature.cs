namespace QuadDsl;

#pragma warning disable CS1591
public static partial class Quadrature
{
    public static QuadratureRule Positive(ISpace space, QuadratureOptions? options = null) => throw new NotImplementedException();

    public static QuadratureRule Intermediate(ISpace space, QuadratureOptions? options = null) => throw new NotImplementedException();

#pragma warning disable CA1720
    public static QuadratureRule Signed(ISpace space, QuadratureOptions? options = null) => throw new NotImplementedException();
}
