using QuadDsl.Declarations;

namespace QuadDsl.Searches;

/// <summary>What the form of the declared functional tells a search for a positive rule.</summary>
internal static class FunctionalShape
{
    /// <summary>Whether the functional is a positive measure on the domain, so that a positive rule exists (Tchakaloff).</summary>
    public static bool IsPositiveMeasure(RuleRequest request)
    {
        var specification = request.Basis.Specification;
        bool IsPositiveAtom(PointPart part) =>
            part is { Derivative: [], Coefficient: { Real: >= 0, Imaginary: 0 } } && request.Domain.Contains(part.Point, closed: true);

        return !request.Functional.IsGiven
            && specification.Imaginary.Is(0)
            && specification.Integrals.TrueForAll(part => part.Derivative.Length == 0)
            && specification.PointValues.TrueForAll(IsPositiveAtom)
            && HasNonnegativeWeight(request);
    }

    /// <summary>Whether it is ∫ g f dμ with g ≥ 0, and nothing else.</summary>
    public static bool IsPositiveIntegral(RuleRequest request) => request.Basis.Specification.IsOnlyIntegral && IsPositiveMeasure(request);

    /// <summary>The points that the functional names, where they lie in the domain.</summary>
    public static List<double[]> NamedPoints(RuleRequest request) =>
        [.. request.Basis.Specification.PointValues.Select(part => part.Point)
            .Where(point => request.Domain.Contains(point, closed: true))];

    private static bool HasNonnegativeWeight(RuleRequest request) =>
        request.Basis.Specification.Real.Node is { IsConstant: true, Value: >= 0 }
        || (request.Draws.Laws.Atoms.Integral is { } weights && Array.TrueForAll(weights, weight => weight >= 0));
}
