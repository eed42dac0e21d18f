using QuadDsl.Declarations;
using QuadDsl.Expressions;
using QuadDsl.Integration;
using QuadDsl.Kernels;

namespace QuadDsl.Bases;

/// <summary>The declared functional on a basis: its integrals, which integration gave, and its values at points.</summary>
internal static class DeclaredFunctional
{
    public static Functional On(SpaceBasis basis, IntegrationResult integration)
    {
        var moments = integration.Moments.Copy();
        var rows = new Lazy<Node[]>(basis.TraceRows);
        foreach (var part in basis.Specification.PointValues)
        {
            bool looksOffDomain = part.Derivative.Length > 0 || !integration.Problem.Domain.Contains(part.Point, closed: true);
            if (looksOffDomain)
            {
                basis.Specification.RequireAllFunctions(basis.Declared.Functions.Length, part.Text);
            }

            double rootOfMass = Math.Sqrt(integration.InnerProductMass);
            var typicalSizes = Array.ConvertAll(basis.Orthonormal.Lengths, length => length / rootOfMass);
            moments.AddPointValue(part, ValuesAt(basis, part, rows), typicalSizes, RowName);
        }

        return Functional.Of(basis, moments);

        string RowName(int row) => basis.Declared.Name(basis.Declared.OfRow(row), basis.Variables);
    }

    /// <summary>Db(point) for each row: by generated code if there is no derivative, else from the rows as expressions.</summary>
    private static double[] ValuesAt(SpaceBasis basis, PointPart part, Lazy<Node[]> rows)
    {
        if (part.Derivative.Length == 0)
        {
            var point = Tables.FromColumns(basis.Variables.Count, [part.Point]);
            return basis.DeclaredValues(point).GetColumn(0);
        }

        var derivatives = Derivative.Of(rows.Value, part.Derivative);
        return new Tape(derivatives).Values(part.Point);
    }
}
