using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace QuadDsl.Generators.Declarations;

/// <summary>Reads the C# names that expressions may use.</summary>
internal static class InputReader
{
    /// <summary>The parameters, then the constants of the type, its bases and the types around it. The nearest of a name wins.</summary>
    public static IEnumerable<Input> Read(INamedTypeSymbol type, List<AttributeText> attributes, Compilation compilation, CancellationToken cancellation)
    {
        var parameters = type.InstanceConstructors
            .Where(constructor => constructor.DeclaringSyntaxReferences.Any(reference => reference.GetSyntax(cancellation) is TypeDeclarationSyntax))
            .Take(1)
            .SelectMany(constructor => constructor.Parameters)
            .Select(parameter => new Input(parameter.Name, KindOf(parameter.Type)));
        var members = ShapeReader.Ancestors(type).OfType<INamedTypeSymbol>()
            .SelectMany(ShapeReader.SelfAndBases)
            .SelectMany(owner => owner.GetMembers().OrderBy(member => member.Name, StringComparer.Ordinal))
            .Where(member => member is IFieldSymbol or IPropertySymbol && compilation.IsSymbolAccessibleWithin(member, type))
            .Select(member => member is IFieldSymbol { HasConstantValue: true } field
                ? new Input(field.Name, KindOf(field.Type), Spell(field.ConstantValue))
                : new Input(member.Name, InputKind.OtherMember));

        // What cannot be used is kept only to explain a mention of it, so adding a field compiles nothing again.
        return parameters.Concat(members)
            .GroupBy(input => input.Name, (_, alike) => alike.First())
            .Where(input => input.Kind < InputKind.OtherType || attributes.Any(attribute => attribute.Text.Contains(input.Name)));
    }

    private static InputKind KindOf(ITypeSymbol type) => type switch
    {
        { SpecialType: >= SpecialType.System_SByte and <= SpecialType.System_Double } => InputKind.Number,
        { SpecialType: SpecialType.System_String } => InputKind.Text,
        IArrayTypeSymbol { Rank: 1, ElementType.SpecialType: SpecialType.System_Double } => InputKind.Vector,
        IArrayTypeSymbol { Rank: 2, ElementType.SpecialType: SpecialType.System_Double } => InputKind.Table,
        IArrayTypeSymbol { Rank: 1, ElementType: var row } when KindOf(row) == InputKind.Vector => InputKind.Rows,
        _ when Derives(type, "QuadDsl", "PointSet") => InputKind.PointSet,
        _ when Derives(type, "NetTopologySuite.Geometries", "Geometry") => InputKind.Geometry,
        _ => InputKind.OtherType,
    };

    private static bool Derives(ITypeSymbol type, string space, string name) =>
        ShapeReader.SelfAndBases(type as INamedTypeSymbol).Any(candidate => candidate.Name == name && candidate.ContainingNamespace?.ToDisplayString() == space);

    /// <summary>The fewest digits that give a constant back. The format "R" would do, but its digits differ between runtimes.</summary>
    private static string Spell(object? constant)
    {
        if (constant is not (double or float))
        {
            return Convert.ToString(constant, CultureInfo.InvariantCulture) ?? "";
        }

        double value = Convert.ToDouble(constant, CultureInfo.InvariantCulture);
        return Array.Find([Digits("G15"), Digits("G16")], text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double read) && read == value)
            ?? Digits("G17");

        string Digits(string format) => value.ToString(format, CultureInfo.InvariantCulture);
    }
}
