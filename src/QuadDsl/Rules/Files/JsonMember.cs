using System.Text.Json;

namespace QuadDsl.Rules;

/// <summary>A value in a rule's JSON that knows its path, so that an error can name it.</summary>
internal readonly struct JsonMember(JsonElement value, string path)
{
    public string Text
    {
        get
        {
            Require(JsonValueKind.String, "a string");
            return value.GetString()!;
        }
    }

    /// <summary>A number that need not be finite: null stands for NaN, and a string for an infinity.</summary>
    public double Figure => value.ValueKind switch
    {
        JsonValueKind.Null => double.NaN,
        JsonValueKind.String when value.ValueEquals("Infinity") => double.PositiveInfinity,
        JsonValueKind.String when value.ValueEquals("-Infinity") => double.NegativeInfinity,
        _ => FiniteNumber(),
    };

    public JsonMember this[string name]
    {
        get
        {
            Require(JsonValueKind.Object, "an object");
            if (!value.TryGetProperty(name, out var member))
            {
                throw Fault($"has no \"{name}\"");
            }

            return new JsonMember(member, $"{path}.{name}");
        }
    }

    public bool Has(string name) => value.ValueKind == JsonValueKind.Object && value.TryGetProperty(name, out _);

    /// <summary>A whole number in a range. It is read as a decimal, which holds every long and also takes 1.0 and 1e3.</summary>
    public long Whole(long least, long most)
    {
        Require(JsonValueKind.Number, "a number");
        if (!value.TryGetDecimal(out decimal whole) || !decimal.IsInteger(whole) || whole < least || whole > most)
        {
            throw Fault(FormattableString.Invariant($"must be a whole number from {least} to {most}"));
        }

        return (long)whole;
    }

    public T OneOf<T>()
        where T : struct, Enum
    {
        string[] names = Array.ConvertAll(Enum.GetValues<T>(), RuleJsonWriter.Name);
        if (!names.Contains(Text))
        {
            throw Fault($"must be one of {string.Join(", ", names)}");
        }

        return Enum.Parse<T>(Text, ignoreCase: true);
    }

    /// <summary>The entries of an array, which must be <paramref name="count"/> if that is given.</summary>
    public IEnumerable<JsonMember> Items(int? count = null)
    {
        Require(JsonValueKind.Array, "an array");
        int length = value.GetArrayLength();
        if (count is not null && length != count)
        {
            throw Fault($"has {length} entries, but must have {count}");
        }

        string arrayPath = path;
        return value.EnumerateArray().Select((item, index) => new JsonMember(item, $"{arrayPath}[{index}]"));
    }

    /// <summary>Likewise, for an array of finite numbers.</summary>
    public IEnumerable<double> Numbers(int? count = null) => Items(count).Select(item => item.FiniteNumber());

    /// <summary>The members of an object, each a <see cref="Figure"/>.</summary>
    public IEnumerable<KeyValuePair<string, double>> Figures()
    {
        Require(JsonValueKind.Object, "an object");
        var parent = this;
        return value.EnumerateObject().Select(member => KeyValuePair.Create(member.Name, parent[member.Name].Figure));
    }

    private double FiniteNumber()
    {
        Require(JsonValueKind.Number, "a number");
        if (!value.TryGetDouble(out double number) || !double.IsFinite(number))
        {
            throw Fault("must be a finite number");
        }

        return number;
    }

    private void Require(JsonValueKind kind, string description)
    {
        if (value.ValueKind != kind)
        {
            throw Fault($"must be {description}");
        }
    }

    private InvalidProblemException Fault(string cause) => new($"{path} {cause}.");
}
