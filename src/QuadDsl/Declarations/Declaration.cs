using System.ComponentModel;
using System.Numerics;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using QuadDsl.Declarations;
using QuadDsl.Expressions;
using static System.FormattableString;

namespace QuadDsl.CodeModel;

/// <summary>
/// Receives a declaration from generated code. Each <c>text</c> is what the user wrote, for error
/// messages. Variables are numbered from 0 in the order of the measures.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Declaration
{
    internal Declaration()
    {
    }

    internal List<KeyValuePair<string, string>> Sources { get; } = [];

    internal List<KeyValuePair<string, double>> Parameters { get; } = [];

    internal List<string> Variables { get; } = [];

    internal List<Factor> Factors { get; } = [];

    internal List<Named> Densities { get; } = [];

    internal List<Named> Conditions { get; } = [];

    internal bool IsNormalised { get; private set; }

    internal List<Term> Terms { get; } = [];

    internal List<IntegralPart> Integrals { get; } = [];

    internal List<PointPart> PointValues { get; } = [];

    /// <summary>The number of rows that <see cref="IFormula.Basis"/> writes.</summary>
    internal int Rows { get; private set; }

    internal bool HasInducedWeight { get; private set; }

    /// <summary>Checks that a range end, an index or a degree is a whole number, and returns it.</summary>
    public static int Whole(string text, double value)
    {
        if (!double.IsInteger(value) || Math.Abs(value) > Limits.WholeNumber)
        {
            throw new InvalidProblemException(Invariant($"{text} must be a whole number within the limit of ±1e9, but is {value}."));
        }

        return (int)value;
    }

    /// <summary>Records an attribute, by its name without "Attribute", for saved rules.</summary>
    public void Source(string attribute, string text) => Sources.Add(KeyValuePair.Create(attribute, text));

    /// <summary>Records the value of a numeric parameter or constant.</summary>
    public void Parameter(string name, double value)
    {
        if (double.IsNaN(value))
        {
            throw new InvalidProblemException($"The parameter {name} is NaN.");
        }

        Parameters.Add(KeyValuePair.Create(name, value));
    }

    /// <summary>The variables declared so far, to build expressions from.</summary>
    public Column<Symbol> Point() => new(Enumerable.Range(0, Variables.Count).Select(i => Node.Variable(i).Symbol).ToArray());

    /// <summary>Declares one variable. The arguments may use earlier variables.</summary>
    public void Measure(string text, string name, Law law, params Symbol[] arguments) =>
        Add(new LawFactor(text, Variables.Count, law, Array.ConvertAll(arguments, argument => argument.Node)), [name]);

    /// <summary>Declares jointly normal variables.</summary>
    public void MultiNormal(string text, string[] names, double[] mean, double[][] covariance) =>
        Add(new MultiNormalFactor(text, Variables.Count, mean, covariance), names);

    /// <summary>Declares volume on a simplex: the unit one if there are no vertices.</summary>
    public void Simplex(string text, string[] names, params double[][] vertices)
    {
        var corners = vertices.Length > 0 ? vertices : UnitSimplex(names.Length);
        Add(new SimplexFactor(text, Variables.Count, corners), names);
    }

    /// <summary>Declares volume on a ball about the origin.</summary>
    public void Ball(string text, string[] names, double radius) =>
        Add(new BallFactor(text, Variables.Count, names.Length, radius), names);

    /// <summary>Declares surface area on a sphere about the origin.</summary>
    public void Sphere(string text, string[] names, double radius) =>
        Add(new SphereFactor(text, Variables.Count, names.Length, radius), names);

    /// <summary>Declares area on a polygon.</summary>
    public void Polygon(string text, string[] names, Geometry shape)
    {
        if (shape is null)
        {
            throw new InvalidProblemException($"{text}: the shape is null.");
        }

        Add(new PolygonFactor(text, Variables.Count, shape), names);
    }

    /// <summary>Declares area on a polygon given as well-known text.</summary>
    public void Polygon(string text, string[] names, string wellKnownText)
    {
        try
        {
            Polygon(text, names, new WKTReader().Read(wellKnownText ?? ""));
        }
        catch (Exception error) when (error is ParseException or ArgumentException or IOException)
        {
            throw new InvalidProblemException($"{text}: this is not a valid polygon in WKT. {error.Message}", error);
        }
    }

    /// <summary>Declares an empirical measure.</summary>
    public void Samples(string text, string[] names, PointSet data)
    {
        if (data is null)
        {
            throw new InvalidProblemException($"{text}: the data is null.");
        }

        Add(new SamplesFactor(text, Variables.Count, data), names);
    }

    /// <summary>Multiplies the measure by a density.</summary>
    public void Density(string text, Symbol density) => Densities.Add(new Named(text, density.Node));

    /// <summary>Restricts the measure to where a condition holds.</summary>
    public void Where(string text, Symbol condition) => Conditions.Add(new Named(text, condition.Node));

    /// <summary>Divides the measure by its mass.</summary>
    public void Normalize() => IsNormalised = true;

    /// <summary>Declares the next function of <see cref="IFormula.Basis"/>.</summary>
    public void Function(string text, bool complex = false) => Add(new Term(text, Rows, complex));

    /// <summary>Declares that the next function of <see cref="IFormula.Basis"/> multiplies a space of polynomials.</summary>
    public void Polynomials(string text, int degree, IndexSet set = IndexSet.Total, bool complex = false)
    {
        if (degree < 0)
        {
            throw new InvalidProblemException($"{text}: the degree must not be negative, but is {degree}.");
        }

        Add(new Term(text, Rows, complex, degree, set));
    }

    /// <summary>Adds ∫ g · Df dμ to the functional, where D differentiates by each listed variable in turn.</summary>
    public void Integral(string text, Symbol real, Symbol imaginary, params int[] derivative) =>
        Integrals.Add(new IntegralPart(text, real.Node, imaginary.Node, derivative));

    /// <summary>Adds c · Df(point) to the functional, where D differentiates by each listed variable in turn.</summary>
    public void PointValue(string text, double real, double imaginary, double[] point, params int[] derivative)
    {
        if (point.Length != Variables.Count)
        {
            throw new InvalidProblemException(
                $"{text}: the point has {point.Length} coordinates, but there are {Variables.Count} variables.");
        }

        PointValues.Add(new PointPart(text, new Complex(real, imaginary), point, derivative));
    }

    /// <summary>The same, for a coefficient that was computed on constant symbols.</summary>
    public void PointValue(string text, Symbol real, Symbol imaginary, double[] point, params int[] derivative)
    {
        if (!real.Node.IsConstant || !imaginary.Node.IsConstant)
        {
            throw new InvalidProblemException($"{text}: the coefficient of a point value must not depend on a variable.");
        }

        PointValue(text, real.Node.Value, imaginary.Node.Value, point, derivative);
    }

    /// <summary>Makes the approximation weight W⁻² = k/N.</summary>
    public void InducedWeight() => HasInducedWeight = true;

    internal void ReplaceBasis(Term term)
    {
        Terms.Clear();
        Rows = 0;
        Add(term);
    }

    /// <summary>The origin, and then the tip of each unit vector.</summary>
    private static double[][] UnitSimplex(int dimension)
    {
        var vertices = new double[dimension + 1][];
        vertices[0] = new double[dimension];
        for (int i = 0; i < dimension; i++)
        {
            vertices[i + 1] = new double[dimension];
            vertices[i + 1][i] = 1;
        }

        return vertices;
    }

    private void Add(Factor factor, string[] names)
    {
        if (factor.Count != names.Length)
        {
            throw new InvalidProblemException(
                $"{factor.Text}: the measure has dimension {factor.Count}, but {names.Length} variables are named.");
        }

        if (Variables.Count + names.Length > Limits.Variables)
        {
            throw new InvalidProblemException($"{factor.Text}: this passes the limit of {Limits.Variables} variables.");
        }

        Factors.Add(factor);
        Variables.AddRange(names);
    }

    private void Add(Term term)
    {
        if (Terms.Count == Limits.Functions)
        {
            throw new InvalidProblemException($"{term.Text}: the basis passes the limit of {Limits.Functions} functions.");
        }

        Terms.Add(term);
        Rows += term.Parts;
    }
}
