using QuadDsl.Generators.Algebra;
using QuadDsl.Generators.Declarations;

namespace QuadDsl.Generators.Binding;

/// <summary>What a declaration means, in terms of the algebra. Each <c>Text</c> is what the user wrote.</summary>
/// <param name="Graph">The owner of all the expressions.</param>
/// <param name="Inputs">The parameters and constants that are used, a number with its value.</param>
/// <param name="Measures">The factors of the measure.</param>
/// <param name="Densities">What multiplies it.</param>
/// <param name="Conditions">What restricts it.</param>
/// <param name="Basis">The items of all <c>Basis</c> attributes.</param>
/// <param name="Functional">Its terms.</param>
/// <param name="ApproximationWeight">Null if it is the induced one.</param>
internal sealed record SpaceModel(
    Graph Graph,
    (Input Input, Expr? Value)[] Inputs,
    Measure[] Measures,
    Labelled[] Densities,
    Labelled[] Conditions,
    BasisItem[] Basis,
    FunctionalTerm[] Functional,
    Expr? ApproximationWeight)
{
    public IEnumerable<Variable> Variables => Measures.SelectMany(measure => measure.Variables);

    public bool HasComplexBasis => Basis.SelectMany(item => item.Functions).Any(function => !function.Value.IsReal);

    public bool HasComplexRepresenter => HasComplexBasis || Functional.Any(term => !term.Coefficient.IsReal);
}

internal sealed record Labelled(string Text, Expr Value);

/// <summary>A variable at a position in the point; or, with a first and last subscript, a run of them from there on.</summary>
internal sealed record Variable(string Name, Expr Position, Expr? First = null, Expr? Last = null);

/// <summary>A law, or one of the domains that the engine's <c>Declaration</c> has a method for.</summary>
internal sealed record Measure(string Text, Variable[] Variables, string Kind, bool IsLaw, Argument[] Arguments);

internal abstract record Argument;

internal sealed record NumberArgument(Expr Value) : Argument;

internal sealed record ListArgument(Argument[] Items) : Argument;

internal sealed record TextArgument(string Text) : Argument;

/// <summary>A parameter that holds data, and the kind of data that is wanted from it.</summary>
internal sealed record DataArgument(string Name, InputKind Wanted) : Argument;

/// <summary>Functions that are declared once in each turn of the loops.</summary>
internal sealed record BasisItem(string Text, Loop[] Loops, BasisFunction[] Functions);

/// <summary>A function; or, with a degree, the factor of a space of polynomials.</summary>
internal sealed record BasisFunction(string Text, ComplexExpr Value, Expr? Degree = null, string IndexSet = "Total");

/// <summary>
/// Coefficient · Df in each turn of the loops, where D differentiates by the variable at each listed
/// position. A finished term is either integrated or taken at a point.
/// </summary>
internal sealed record FunctionalTerm(string Text, ComplexExpr Coefficient, Loop[] Loops, Expr[] Derivative, bool IsIntegral = false, Expr[]? Point = null)
{
    /// <summary>Whether this is still a function of the variables.</summary>
    public bool IsOpen => !IsIntegral && Point is null;
}
