using QuadDsl.Generators.Common;
using QuadDsl.Generators.Diagnostics;

namespace QuadDsl.Generators.Declarations;

/// <summary>All that the generator knows of one annotated type. It is compared by value, and holds nothing of Roslyn.</summary>
/// <param name="Type">Where the type stands.</param>
/// <param name="Attributes">Its attributes, in order.</param>
/// <param name="Inputs">The C# names that they may use.</param>
/// <param name="Mistakes">What is wrong with the type itself.</param>
internal sealed record SpaceDeclaration(
    TypeShape Type,
    ValueList<AttributeText> Attributes,
    ValueList<Input> Inputs,
    ValueList<Mistake> Mistakes);
