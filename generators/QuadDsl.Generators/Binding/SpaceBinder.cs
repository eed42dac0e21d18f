using QuadDsl.Generators.Algebra;
using QuadDsl.Generators.Declarations;
using QuadDsl.Generators.Diagnostics;
using QuadDsl.Generators.Syntax;

namespace QuadDsl.Generators.Binding;

/// <summary>Gives the parsed attributes their meaning, and reports every mistake on the way.</summary>
internal static class SpaceBinder
{
    public static SpaceModel Bind(SpaceSyntax syntax, IReadOnlyList<Input> inputs, Report report, CancellationToken cancellation)
    {
        var graph = new Graph(cancellation);
        var names = new Names(syntax, inputs, graph, report);
        var binder = new Binder(names, graph, report);

        var measures = new MeasureBinder(binder).Bind(syntax.Measures);
        names.BindLets(binder);
        Labelled[] densities = [.. syntax.Densities.Select(node => new Labelled(node.Span.Label, binder.Real(node, "A density")))];
        Labelled[] conditions = [.. syntax.Conditions.Select(node => new Labelled(node.Span.Label, binder.Condition(node)))];
        BasisItem[] basis = [.. syntax.Basis.Select(node => BasisBinder.Bind(node, binder))];
        var functional = FunctionalBinder.Bind(syntax.Functional, binder);
        var weight = ApproximationWeight(syntax.ApproximationWeight, binder);
        names.ReportUnusedLets();
        return new SpaceModel(graph, names.UsedInputs(), measures, densities, conditions, basis, functional, weight)
        {
            IsNormalised = syntax.IsNormalised,
        };
    }

    /// <summary>Null for the induced weight.</summary>
    private static Expr? ApproximationWeight(Node? node, Binder binder) => node switch
    {
        null => binder.Graph.Number(1),
        Name { Text: "induced" } when !binder.Names.IsDeclared("induced") => null,
        _ => binder.Real(node, "The approximation weight"),
    };
}
