using QuadDsl.Generators.Common;

namespace QuadDsl.Generators.Declarations;

/// <summary>What it takes to write another part of a type.</summary>
/// <param name="FileName">The name of the generated file, unique in the compilation.</param>
/// <param name="Namespace">Null for the global namespace.</param>
/// <param name="Headers">Such as <c>partial class Outer&lt;T&gt;</c>, from the outermost type to the annotated one.</param>
/// <param name="IsRecord">Whether the parameters are properties.</param>
/// <param name="CanExtend">Whether another part would compile.</param>
/// <param name="TakenNames">The names that generated members must leave to the user.</param>
internal sealed record TypeShape(
    string FileName,
    string? Namespace,
    ValueList<string> Headers,
    bool IsRecord,
    bool CanExtend,
    ValueList<string> TakenNames);
