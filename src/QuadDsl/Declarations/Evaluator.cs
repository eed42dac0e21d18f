using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using QuadDsl.Kernels;

namespace QuadDsl.Declarations;

/// <summary>Runs generated code over a tile of points, with one virtual call for the whole tile.</summary>
internal abstract class Evaluator
{
    public abstract IFormula Formula { get; }

    /// <summary>Writes the rows of <see cref="IFormula.Basis"/>.</summary>
    public abstract void Basis<T>(Rows<T> points, Rows<T> values)
        where T : struct, ILanes<T>;

    /// <summary>Writes their derivatives along a direction for each point.</summary>
    public abstract void Gradient<T>(Rows<T> points, Rows<T> direction, Rows<T> values)
        where T : struct, ILanes<T>;

    /// <summary>Writes W.</summary>
    public abstract void ApproximationWeight<T>(Rows<T> points, Span<T> values)
        where T : struct, ILanes<T>;

    /// <summary>A fresh description of the declaration.</summary>
    public Declaration Describe()
    {
        var declaration = new Declaration();
        Formula.Describe(declaration);
        return declaration;
    }

    /// <summary>The rows of <see cref="IFormula.Basis"/> as expressions.</summary>
    public Node[] TraceBasis(Declaration declaration)
    {
        var rows = new Symbol[declaration.Rows];
        Formula.Basis(declaration.Point(), new Column<Symbol>(rows));
        return Array.ConvertAll(rows, row => row.Node);
    }
}

/// <summary>The loops for one formula. It is a struct, so they are compiled for it and call it directly.</summary>
internal sealed class Evaluator<TFormula>(TFormula formula) : Evaluator
    where TFormula : struct, IFormula
{
    public override IFormula Formula => formula;

    public override void Basis<T>(Rows<T> points, Rows<T> values)
    {
        var local = formula;
        for (int c = 0; c < points.Columns; c++)
        {
            local.Basis(points.Column(c), values.Column(c));
        }
    }

    public override void Gradient<T>(Rows<T> points, Rows<T> direction, Rows<T> values)
    {
        var local = formula;
        for (int c = 0; c < points.Columns; c++)
        {
            local.Gradient(points.Column(c), direction.Column(c), values.Column(c));
        }
    }

    public override void ApproximationWeight<T>(Rows<T> points, Span<T> values)
    {
        var local = formula;
        for (int c = 0; c < points.Columns; c++)
        {
            values[c] = local.ApproximationWeight(points.Column(c));
        }
    }
}
