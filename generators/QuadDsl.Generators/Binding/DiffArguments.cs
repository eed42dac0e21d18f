using QuadDsl.Generators.Algebra;
using QuadDsl.Generators.Diagnostics;
using QuadDsl.Generators.Syntax;

namespace QuadDsl.Generators.Binding;

/// <summary>Reads the two lists of <c>diff(e, x, 2, y)(0, 1)</c>, in an expression or a functional.</summary>
internal static class DiffArguments
{
    /// <summary>The positions of the variables that a call of <c>diff</c> differentiates by, each as often as its order says.</summary>
    public static List<Expr> Positions(Call diff, Binder binder)
    {
        var positions = new List<Expr>();
        bool followsVariable = false;
        foreach (var node in diff.Arguments.Skip(1))
        {
            var value = binder.Real(node, "An argument of diff");
            if (followsVariable && value.Whole is int order and >= 0 and <= Limits.DerivativeOrder)
            {
                var last = positions[^1];
                positions.RemoveAt(positions.Count - 1);
                positions.AddRange(Enumerable.Repeat(last, order));
            }
            else if (value.Kind == ExprKind.Variable)
            {
                positions.Add(value[0]);
            }
            else if (value.IsError)
            {
                positions.Add(value);
            }
            else
            {
                string alternative = followsVariable ? $", or a fixed order from 0 to {Limits.DerivativeOrder}" : "";
                positions.Add(binder.Fail(Catalogue.Arguments, node, $"Expected a variable to differentiate by{alternative}."));
            }

            // What was a mistake may have been meant as a variable.
            followsVariable = value.Kind == ExprKind.Variable || value.IsError;
        }

        return positions;
    }

    /// <summary>The point at which a call takes a derivative, or f itself; null after a mistake.</summary>
    public static Expr[]? Point(Call call, Binder binder)
    {
        var coordinates = call.Arguments is [Bracketed list] ? list.Items : call.Arguments;
        var point = Array.ConvertAll(coordinates, node => binder.Constant(node, "A coordinate of a point"));

        // The number of variables may depend on a parameter, or on a measure that could not be read.
        int? count = binder.Names.HasDoubts ? null : binder.Names.Variables.Count.Whole;
        if (point.Length == 0 || (count > 0 && count != point.Length))
        {
            binder.Fail(Catalogue.Arguments, call, $"A point needs one coordinate for each variable, but this has {point.Length}.");
            return null;
        }

        return Array.Exists(point, coordinate => coordinate.IsError) ? null : point;
    }
}
