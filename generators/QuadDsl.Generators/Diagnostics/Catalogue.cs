namespace QuadDsl.Generators.Diagnostics;

/// <summary>A kind of mistake.</summary>
internal sealed record Rule(string Id, string Title, bool IsWarning = false);

/// <summary>Every diagnostic. Each has an entry in docs/diagnostics.md, and its number never changes.</summary>
internal static class Catalogue
{
    public static readonly Rule Syntax = new("QD0001", "Syntax error");
    public static readonly Rule UnknownName = new("QD0002", "Unknown name");
    public static readonly Rule UnknownFunction = new("QD0003", "Unknown function");
    public static readonly Rule UnknownMeasure = new("QD0004", "Unknown measure");
    public static readonly Rule Arguments = new("QD0005", "Wrong arguments");
    public static readonly Rule MissingTimes = new("QD0006", "Missing multiplication sign");
    public static readonly Rule DuplicateName = new("QD0007", "Name declared twice");
    public static readonly Rule TooEarly = new("QD0008", "Name used before it is defined");
    public static readonly Rule NotReal = new("QD0009", "Value must be real");
    public static readonly Rule NotConstant = new("QD0010", "Value must not depend on a variable");
    public static readonly Rule NotCondition = new("QD0011", "Condition expected");
    public static readonly Rule OutOfRange = new("QD0012", "Number out of range");
    public static readonly Rule NotLinear = new("QD0013", "Functional is not linear");
    public static readonly Rule Misplaced = new("QD0014", "Not allowed here");
    public static readonly Rule Limit = new("QD0015", "Declaration is too large");
    public static readonly Rule MissingAttribute = new("QD0016", "Missing measure or basis");
    public static readonly Rule NotPartial = new("QD0017", "Type must be partial");
    public static readonly Rule UnsupportedType = new("QD0018", "Type cannot be a space");
    public static readonly Rule UnusableInput = new("QD0019", "Member or parameter cannot be used");
    public static readonly Rule Internal = new("QD0099", "Fault in the generator");
    public static readonly Rule UnusedLet = new("QD0101", "Name is never used", IsWarning: true);
    public static readonly Rule EmptyRange = new("QD0102", "Range is empty", IsWarning: true);
}
