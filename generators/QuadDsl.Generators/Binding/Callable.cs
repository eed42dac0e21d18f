using QuadDsl.Generators.Algebra;
using QuadDsl.Generators.Syntax;

namespace QuadDsl.Generators.Binding;

/// <summary>A name that can be called.</summary>
/// <param name="Name">The name.</param>
/// <param name="Parameters">What a message writes between the brackets.</param>
/// <param name="Fewest">The least number of arguments.</param>
/// <param name="Most">The greatest number.</param>
/// <param name="Bind">Gives a call with such a number of arguments its meaning.</param>
internal sealed record Callable(string Name, string Parameters, int Fewest, int Most, Func<Call, Binder, ComplexExpr> Bind)
{
    public bool Accepts(int argumentCount) => argumentCount >= Fewest && argumentCount <= Most;
}
