using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using QuadDsl.Generators.Declarations;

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

            context.RegisterSourceOutput(outputs, static (production, output) =>
            {
                if (output.Code is not null)
                {
                    production.AddSource(output.FileName, output.Code);
                }
            });

            context.RegisterSourceOutput(
                targets.Combine(outputs.Where(static output => output.Mistakes.Count > 0).Collect()),
                static (production, both) =>
                {
                    foreach (var mistake in both.Right.Where(output => output.FileName == both.Left!.Declaration.Type.FileName).SelectMany(output => output.Mistakes))
                    {
                        production.ReportDiagnostic(both.Left!.Locate(mistake));
                    }
                });
        }
    }
}
