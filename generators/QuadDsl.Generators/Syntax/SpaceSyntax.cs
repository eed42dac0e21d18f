using QuadDsl.Generators.Common;

namespace QuadDsl.Generators.Syntax;

/// <summary>The parsed attributes of one type.</summary>
internal sealed class SpaceSyntax
{
    public List<MeasureSyntax> Measures { get; } = [];

    public List<Node> Densities { get; } = [];

    public List<Node> Conditions { get; } = [];

    public bool IsNormalised { get; set; }

    public List<LetSyntax> Lets { get; } = [];

    public List<Node> Basis { get; } = [];

    public Node? Functional { get; set; }

    public Node? ApproximationWeight { get; set; }

    /// <summary>Names that an unreadable measure or definition may have meant to declare. Using one is no further mistake.</summary>
    public HashSet<string> Doubtful { get; } = [];
}

/// <summary><c>targets ~ law</c>.</summary>
internal sealed record MeasureSyntax(Span Span, VariableSyntax[] Variables, Node Law);

/// <summary><c>x</c>, or <c>x[From..To]</c>.</summary>
internal sealed record VariableSyntax(Name Name, Node? From, Node? To);

/// <summary><c>name = value</c>.</summary>
internal sealed record LetSyntax(Name Name, Node Value);
