namespace QuadDsl.Language;

/// <summary>An entry of the <see cref="FunctionTable"/>.</summary>
/// <param name="name">What a declaration calls it; null for a function that only derivatives and laws use.</param>
internal abstract class LanguageFunction(string? name)
{
    public string? Name => name;

    /// <summary>Whether the first argument is an order, which must not depend on a variable.</summary>
    public bool TakesOrder { get; init; }

    /// <summary>What a message calls the arguments.</summary>
    public abstract IReadOnlyList<string> Parameters { get; }

    /// <summary>The function of one term for each parameter.</summary>
    public abstract ITerm Of(IReadOnlyList<ITerm> arguments);
}
