using QuadDsl.CodeModel;
using QuadDsl.Language;

namespace QuadDsl.Generators.Binding;

/// <summary>A measure that can stand after <c>~</c>.</summary>
/// <param name="Name">For a law, also its member of the engine's enum <c>Law</c>; otherwise its method of <c>Declaration</c>.</param>
/// <param name="Parameters">What a message calls the arguments.</param>
/// <param name="IsLaw">Whether it is a measure on one variable, with a real number for each parameter.</param>
internal sealed record KnownMeasure(string Name, string[] Parameters, bool IsLaw);

/// <summary>
/// The measures of the language. The laws come from <see cref="LawSignatures"/>. A domain needs its line here, and a
/// case in <see cref="MeasureBinder"/>.
/// </summary>
internal static class MeasureCatalogue
{
    private static readonly KnownMeasure[] All =
    [
        .. Enum.GetValues(typeof(Law)).Cast<Law>().Select(OfLaw),
        Domain("MultiNormal", "(mean, ...)", "((covariance, ...), ...)"),
        Domain("Simplex"),
        Domain("Ball", "r"),
        Domain("Sphere", "r"),
        Domain("Polygon", "shape"),
        Domain("Samples", "data"),
    ];

    public static IEnumerable<string> Names => All.Select(measure => measure.Name);

    public static KnownMeasure? Find(string? name) => Array.Find(All, measure => measure.Name == name);

    /// <summary>Our name for what is often called otherwise.</summary>
    public static string OurName(string name) => name switch
    {
        "Gaussian" or "Gauss" or "N" => "Normal",
        "U" => "Uniform",
        _ => name,
    };

    private static KnownMeasure OfLaw(Law law) => new(law.ToString(), LawSignatures.Parameters(law), IsLaw: true);

    private static KnownMeasure Domain(string name, params string[] parameters) => new(name, parameters, IsLaw: false);
}
