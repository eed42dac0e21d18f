using NetTopologySuite.Geometries;
using QuadDsl.CodeModel;
using QuadDsl.Expressions;

namespace QuadDsl.Declarations;

/// <summary>One declared measure, as it was given: a factor of the product that is the whole measure.</summary>
/// <param name="Text">What the user wrote.</param>
/// <param name="First">Its first variable.</param>
/// <param name="Count">Its number of variables.</param>
internal abstract record Factor(string Text, int First, int Count);

internal sealed record LawFactor(string Text, int First, Law Law, Node[] Arguments) : Factor(Text, First, 1);

internal sealed record MultiNormalFactor(string Text, int First, double[] Mean, double[][] Covariance)
    : Factor(Text, First, Mean.Length);

internal sealed record SimplexFactor(string Text, int First, double[][] Vertices) : Factor(Text, First, Vertices.Length - 1);

internal sealed record BallFactor(string Text, int First, int Count, double Radius) : Factor(Text, First, Count);

internal sealed record SphereFactor(string Text, int First, int Count, double Radius) : Factor(Text, First, Count);

internal sealed record PolygonFactor(string Text, int First, Geometry Shape) : Factor(Text, First, 2);

internal sealed record SamplesFactor(string Text, int First, PointSet Data) : Factor(Text, First, Data.Dimension);
