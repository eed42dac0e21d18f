namespace QuadDsl.Expressions;

/// <summary>An expression with the text that the user wrote for it.</summary>
internal sealed record Named(string Text, Node Node);
