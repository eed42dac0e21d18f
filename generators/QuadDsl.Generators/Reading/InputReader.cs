using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using QuadDsl.Generators.Common;
using QuadDsl.Generators.Declarations;

namespace QuadDsl.Generators.Reading;

/// <summary>Reads the C# names that expressions may use.</summary>
internal static class InputReader
{
    // Any decimal of 15 digits survives a trip through a double, and any double one through 17 digits.
    private static readonly string[] ShortFormats = ["G15", "G16"];
    private const string ExactFormat = "G17";

    /// <summary>The parameters, then the constants of the type, its bases and the types around it. The nearest of a name wins.</summary>
    public static IEnumerable<Input> Read(
        INamedTypeSymbol type, IReadOnlyList<AttributeText> attributes, Compilation compilation, CancellationToken cancellation)
    {
        var seen = new HashSet<string>();
        foreach (var input in Parameters(type, cancellation).Concat(Members(type, compilation)))
        {
            if (!seen.Add(input.Name))
            {
                continue;
            }

            // What cannot be used is kept only to explain a mention of it, so adding a field compiles nothing again.
            if (input.IsUsable || attributes.Any(attribute => attribute.Text.Contains(input.Name)))
            {
                yield return input;
            }
        }
    }

    private static IEnumerable<Input> Parameters(INamedTypeSymbol type, CancellationToken cancellation)
    {
        // The primary constructor is the one that the type's own header declares.
        var primary = type.InstanceConstructors.FirstOrDefault(constructor =>
            constructor.DeclaringSyntaxReferences.Any(reference => reference.GetSyntax(cancellation) is TypeDeclarationSyntax));
        return primary?.Parameters.Select(parameter => new Input(parameter.Name, KindOf(parameter.Type))) ?? [];
    }

    private static IEnumerable<Input> Members(INamedTypeSymbol type, Compilation compilation) => Symbols.SelfAndContainers(type)
        .OfType<INamedTypeSymbol>()
        .SelectMany(Symbols.SelfAndBases)
        .SelectMany(owner => owner.GetMembers().OrderBy(member => member.Name, StringComparer.Ordinal))
        .Where(member => member is IFieldSymbol or IPropertySymbol && compilation.IsSymbolAccessibleWithin(member, type))
        .Select(InputOf);

    private static Input InputOf(ISymbol member) => member is IFieldSymbol { HasConstantValue: true } field
        ? new Input(field.Name, KindOf(field.Type), Spell(field.ConstantValue))
        : new Input(member.Name, InputKind.OtherMember);

    private static InputKind KindOf(ITypeSymbol type) => type switch
    {
        // Roslyn lists the integers, decimal, float and double in one run.
        { SpecialType: >= SpecialType.System_SByte and <= SpecialType.System_Double } => InputKind.Number,
        { SpecialType: SpecialType.System_String } => InputKind.Text,
        IArrayTypeSymbol { Rank: 1, ElementType.SpecialType: SpecialType.System_Double } => InputKind.Vector,
        IArrayTypeSymbol { Rank: 2, ElementType.SpecialType: SpecialType.System_Double } => InputKind.Table,
        IArrayTypeSymbol { Rank: 1 } rows when KindOf(rows.ElementType) == InputKind.Vector => InputKind.Rows,
        _ when Derives(type, "QuadDsl", "PointSet") => InputKind.PointSet,
        _ when Derives(type, "NetTopologySuite.Geometries", "Geometry") => InputKind.Geometry,
        _ => InputKind.OtherType,
    };

    private static bool Derives(ITypeSymbol type, string space, string name) => Symbols.SelfAndBases(type as INamedTypeSymbol)
        .Any(candidate => candidate.Name == name && candidate.ContainingNamespace?.ToDisplayString() == space);

    /// <summary>The fewest digits that give a constant back. The format "R" would do, but its digits differ between runtimes.</summary>
    private static string Spell(object? constant)
    {
        var culture = CultureInfo.InvariantCulture;
        if (constant is not (double or float))
        {
            return Convert.ToString(constant, culture) ?? "";
        }

        double value = Convert.ToDouble(constant, culture);
        foreach (string format in ShortFormats)
        {
            string text = value.ToString(format, culture);
            if (double.TryParse(text, NumberStyles.Float, culture, out double read) && read == value)
            {
                return text;
            }
        }

        return value.ToString(ExactFormat, culture);
    }
}
