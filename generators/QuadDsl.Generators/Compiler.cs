using QuadDsl.Generators.Binding;
using QuadDsl.Generators.Declarations;
using QuadDsl.Generators.Diagnostics;
using QuadDsl.Generators.Emit;
using QuadDsl.Generators.Lowering;
using QuadDsl.Generators.Syntax;

namespace QuadDsl.Generators;

/// <summary>The C# for one type, and the mistakes in its declaration. A type that cannot be extended has no code.</summary>
internal sealed record Output(string FileName, string? Code, ValueList<Mistake> Mistakes);

/// <summary>The whole pipeline, from the text of the attributes to C#.</summary>
internal static class Compiler
{
    public static Output Compile(SpaceDeclaration declaration, CancellationToken cancellation)
    {
        var report = new Report(declaration.Mistakes);
        SpaceModel? model = null;
        FormulaCode? formula = null;
        try
        {
            SpaceSyntax syntax = AttributeParser.Parse(declaration.Attributes, report);
            model = SpaceBinder.Bind(syntax, declaration.Inputs, report, cancellation);
            formula = report.HasErrors ? null : FormulaLowering.Lower(model, declaration);
        }
        catch (LimitException limit)
        {
            report.Add(Catalogue.Limit, model is null ? report.Focus : null, limit.Message);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // An exception that left the generator would take the code of every other class with it.
            report.Add(Catalogue.Internal, null, $"The generator failed on this declaration, which is a fault in QuadDsl: {error.Message}");
        }

        // A broken declaration still gets its members, so that code which uses them adds no errors.
        string? code = declaration.Type.CanExtend ? TypeEmitter.Emit(declaration, model, formula) : null;
        return new(declaration.Type.FileName, code, report.Mistakes);
    }
}
