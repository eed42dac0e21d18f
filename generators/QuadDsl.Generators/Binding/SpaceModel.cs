using QuadDsl.Generators.Algebra;
using QuadDsl.Generators.Declarations;

namespace QuadDsl.Generators.Binding;

/// <summary>What a declaration means, in terms of the algebra. Each <c>Text</c> is what the user wrote.</summary>
/// <param name="Graph">The owner of all the expressions.</param>
/// <param name="Inputs">The parameters and constants that are used.</param>
/// <param name="Measures">The factors of the measure.</param>
/// <param name="Densities">What multiplies it.</param>
/// <param name="Conditions">What restricts it.</param>
/// <param name="Basis">The items of all <c>Basis</c> attributes.</param>
/// <param name="Functional">Its terms.</param>
/// <param name="ApproximationWeight">Null if it is the induced one.</param>
internal sealed record SpaceModel(
    Graph Graph,
    UsedInput[] Inputs,
    Measure[] Measures,
    Labelled[] Densities,
    Labelled[] Conditions,
    BasisItem[] Basis,
    FunctionalTerm[] Functional,
    Expr? ApproximationWeight)
{
    /// <summary>Whether the measure is divided by its mass.</summary>
    public bool IsNormalised { get; init; }

    public IEnumerable<Variable> Variables => Measures.SelectMany(measure => measure.Variables);

    public bool HasComplexBasis => Basis.SelectMany(item => item.Functions).Any(function => !function.Value.IsReal);

    public bool HasComplexRepresenter => HasComplexBasis || Functional.Any(term => !term.Coefficient.IsReal);
}

/// <summary>A parameter or constant, with its value if it is a number.</summary>
internal sealed record UsedInput(Input Input, Expr? Value);

/// <summary>A density or a condition.</summary>
internal sealed record Labelled(string Text, Expr Value);

/// <summary>A variable at a position in the point; or, with subscripts, a run of them from there on.</summary>
internal sealed record Variable(string Name, Expr Position, SubscriptRange? Subscripts);

/// <summary>The subscripts of an indexed variable, with both ends.</summary>
internal sealed record SubscriptRange(Expr First, Expr Last)
{
    /// <summary>Whether a subscript is sure to be outside. That takes a number for it, and for the end that it passes.</summary>
    public bool Excludes(int? subscript) => subscript < First.Whole || subscript > Last.Whole;
}

/// <summary>A law, or one of the domains that the engine's <c>Declaration</c> has a method for.</summary>
internal sealed record Measure(string Text, Variable[] Variables, string Kind, bool IsLaw, Argument[] Arguments);

/// <summary>An argument of a measure.</summary>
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
internal sealed record FunctionalTerm(
    string Text,
    ComplexExpr Coefficient,
    Loop[] Loops,
    Expr[] Derivative,
    bool IsIntegral = false,
    Expr[]? Point = null)
{
    /// <summary>Whether this is still a function of the variables.</summary>
    public bool IsOpen => !IsIntegral && Point is null;
}
