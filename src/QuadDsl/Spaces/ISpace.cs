namespace QuadDsl;

/// <summary>A declared problem. The generator implements this on each class that has a <c>Measure</c> and a <c>Basis</c>.</summary>
public interface ISpace
{
    /// <summary>The measure, the space and the functional, ready for the engine.</summary>
    Space Space { get; }
}
