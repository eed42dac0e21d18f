using System.ComponentModel;

namespace QuadDsl.CodeModel;

// Compiled formulas hold these values, so a new member goes last. LawDefinition says what else it needs.

/// <summary>The measures of one variable, each described by its arguments.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
#if GENERATOR
internal enum Law
#else
public enum Law
#endif
{
    /// <summary>Length on (a, b).</summary>
    Lebesgue,

    /// <summary>Mean and standard deviation.</summary>
    Normal,

    /// <summary>Lower and upper end.</summary>
    Uniform,

    /// <summary>The two shapes.</summary>
    Beta,

    /// <summary>Shape and rate.</summary>
    Gamma,

    /// <summary>Rate.</summary>
    Exponential,

    /// <summary>Mean and standard deviation of the logarithm.</summary>
    LogNormal,

    /// <summary>Shape and scale.</summary>
    Weibull,

    /// <summary>Location, scale and degrees of freedom.</summary>
    StudentT,

    /// <summary>Lower end, upper end and mode.</summary>
    Triangular,

    /// <summary>Mean.</summary>
    Poisson,

    /// <summary>Probability of success and number of trials.</summary>
    Binomial,

    /// <summary>Least and greatest value.</summary>
    DiscreteUniform,
}
