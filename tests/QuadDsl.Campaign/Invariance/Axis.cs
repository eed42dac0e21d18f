namespace QuadDsl.Campaign;

/// <summary>A declared variable x = shift + scale · u, where u is the variable that a random model is stated in.</summary>
internal sealed record Axis(string Name, Parameter? Shift = null, Parameter? Scale = null)
{
    /// <summary>u, as an expression in x.</summary>
    public string Standard
    {
        get
        {
            string centred = Shift is null ? Name : $"({Name} - {Shift})";
            return Scale is null ? centred : $"({centred}/{Scale})";
        }
    }

    /// <summary>dx / du.</summary>
    public double Stretch => Scale?.Value ?? 1;

    public double ToStandard(double x) => (x - (Shift?.Value ?? 0)) / Stretch;

    /// <summary>A length in u, as one in x.</summary>
    public string Length(Parameter length) => Scale is null ? $"{length}" : $"{Scale} * {length}";

    /// <summary>A value of u, as one of x.</summary>
    public string Place(Parameter place) => Shift is null ? Length(place) : $"{Shift} + {Length(place)}";
}
