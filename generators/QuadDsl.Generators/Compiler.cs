using QuadDsl.Generators.Binding;
using QuadDsl.Generators.Common;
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
            if (!report.HasErrors)
            {
                formula = FormulaLowering.Lower(model, declaration);
            }
        }
        catch (LimitException limit)
        {
            // Once all is bound, no one expression is to blame.
            var culprit = model is null ? report.Focus : null;
            report.Add(Catalogue.Limit, culprit, limit.Message);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // An exception that left the generator would take the code of every other class with it.
            string message = $"The generator failed on this declaration, which is a fault in QuadDsl: {error.Message}";
            report.Add(Catalogue.Internal, null, message);
        }

        // A broken declaration still gets its members, so that code which uses them adds no errors.
        string? code = declaration.Type.CanExtend ? TypeEmitter.Emit(declaration, model, formula) : null;
        return new Output(declaration.Type.FileName, code, report.Mistakes);
    }
}
