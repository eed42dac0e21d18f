using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using QuadDsl.Kernels;

namespace QuadDsl.Measures;

/// <summary>
/// The numbers that a law's expressions stand for, given the earlier variables. It allocates nothing, and is valid
/// until this thread runs another tape.
/// </summary>
internal readonly ref struct LawValues
{
    // The places of the tape's results.
    private const int LowerPlace = 0;
    private const int UpperPlace = 1;
    private const int DensityPlace = 2;
    private const int RequirementPlace = 3;
    private const int FirstArgumentPlace = 4;

    private readonly Tape tape;
    private readonly Node[] arguments;
    private readonly Span<double> point;
    private readonly int variable;
    private readonly Tape.Results<Scalar> results;

    /// <param name="axis">The law.</param>
    /// <param name="tape">What <see cref="Compile"/> gave for it.</param>
    /// <param name="point">A whole point, with the earlier variables set.</param>
    /// <param name="variable">The law's own variable, whose entry <see cref="Density"/> overwrites.</param>
    public LawValues(Axis axis, Tape tape, Span<double> point, int variable)
    {
        this.tape = tape;
        this.point = point;
        this.variable = variable;
        arguments = axis.Arguments;
        results = tape.At(point);
    }

    public double Lower => results[LowerPlace].Value;

    public double Upper => results[UpperPlace].Value;

    /// <summary>Whether the arguments meet the law's requirement.</summary>
    public bool IsValid => results[RequirementPlace].Value != 0;

    /// <summary>The value of one of the law's arguments.</summary>
    public double this[Symbol argument]
    {
        get
        {
            int place = Array.IndexOf(arguments, argument.Node);
            if (place < 0)
            {
                throw new ArgumentException("This expression is no argument of the law.", nameof(argument));
            }

            return results[FirstArgumentPlace + place].Value;
        }
    }

    public static Tape Compile(Axis axis) => new([axis.Lower, axis.Upper, axis.Density, axis.Requirement.Node, .. axis.Arguments]);

    /// <summary>The density at x. The other values stay valid, as none of them depends on x.</summary>
    public double Density(double x)
    {
        point[variable] = x;
        return tape.At(point)[DensityPlace].Value;
    }

    /// <summary>The values of all the arguments, for a message.</summary>
    public double[] Arguments()
    {
        var values = new double[arguments.Length];
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = results[FirstArgumentPlace + k].Value;
        }

        return values;
    }
}
