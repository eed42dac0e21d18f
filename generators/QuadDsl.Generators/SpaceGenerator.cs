using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using QuadDsl.Generators.Common;
using QuadDsl.Generators.Reading;

namespace QuadDsl.Generators;

/// <summary>Implements <c>QuadDsl.ISpace</c> on each class that has QuadDsl's attributes.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class SpaceGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        // A type is read once, by the search for whichever of its attributes comes first.
        foreach (var kind in AttributeText.Kinds)
        {
            var targets = context.SyntaxProvider
                .ForAttributeWithMetadataName(
                    $"QuadDsl.{kind}Attribute",
                    static (node, _) => node is TypeDeclarationSyntax,
                    (found, cancellation) => TargetReader.Read(found, kind, cancellation))
                .Where(static target => target is not null);

            // A declaration holds no positions, so only a change to what it says compiles it again.
            var outputs = targets
                .Select(static (target, _) => target!.Declaration).WithTrackingName("Declaration")
                .Select(Compiler.Compile).WithTrackingName("Compile");
            context.RegisterSourceOutput(outputs, AddCode);

            // Diagnostics do need positions, so the mistakes meet their targets again.
            var faulty = outputs.Where(static output => output.Mistakes.Count > 0).Collect();
            context.RegisterSourceOutput(
                targets.Combine(faulty),
                static (production, pair) => ReportMistakes(production, pair.Left!, pair.Right));
        }
    }

    private static void AddCode(SourceProductionContext production, Output output)
    {
        if (output.Code is not null)
        {
            production.AddSource(output.FileName, output.Code);
        }
    }

    private static void ReportMistakes(SourceProductionContext production, Target target, ImmutableArray<Output> outputs)
    {
        var own = outputs.Where(output => output.FileName == target.Declaration.Type.FileName);
        foreach (var mistake in own.SelectMany(output => output.Mistakes))
        {
            production.ReportDiagnostic(target.Locate(mistake));
        }
    }
}
