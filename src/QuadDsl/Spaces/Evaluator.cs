using QuadDsl.CodeModel;

namespace QuadDsl.Spaces;

/// <summary>Runs generated code.</summary>
internal abstract class Evaluator
{
    public abstract IFormula Formula { get; }
}

internal sealed class Evaluator<TFormula>(TFormula formula) : Evaluator
    where TFormula : struct, IFormula
{
    public override IFormula Formula => formula;
}
