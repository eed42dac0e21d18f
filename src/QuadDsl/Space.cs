using System.Numerics;
using QuadDsl.CodeModel;
using QuadDsl.Spaces;

namespace QuadDsl;

#pragma warning disable CS1591
public sealed class Space : ISpace
{
    private Space(Evaluator evaluator) => Evaluator = evaluator;

    Space ISpace.Space => this;

    public int Dimension => throw new NotImplementedException();

    public int FunctionCount => throw new NotImplementedException();

    internal Evaluator Evaluator { get; }

    internal Declaration Declaration
    {
        get
        {
            var declaration = new Declaration();
            Evaluator.Formula.Describe(declaration);
            return declaration;
        }
    }

    public static Space Create<TFormula>(TFormula formula)
        where TFormula : struct, IFormula => new(new Evaluator<TFormula>(formula));

    public void Basis(ReadOnlySpan<double> points, Span<double> values) => throw new NotImplementedException();

    public void Basis(ReadOnlySpan<double> points, Span<Complex> values) => throw new NotImplementedException();

    public double Christoffel(ReadOnlySpan<double> point) => throw new NotImplementedException();

    public void Christoffel(ReadOnlySpan<double> points, Span<double> results) => throw new NotImplementedException();

    public double InducedDensity(ReadOnlySpan<double> point) => throw new NotImplementedException();

    public void InducedDensity(ReadOnlySpan<double> points, Span<double> results) => throw new NotImplementedException();

    public Complex Representer(ReadOnlySpan<double> point) => throw new NotImplementedException();

    public void Representer(ReadOnlySpan<double> points, Span<double> results) => throw new NotImplementedException();

    public void Representer(ReadOnlySpan<double> points, Span<Complex> results) => throw new NotImplementedException();
}
