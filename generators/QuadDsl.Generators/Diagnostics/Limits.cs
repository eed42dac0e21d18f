using System.Runtime.CompilerServices;

namespace QuadDsl.Generators.Diagnostics;

/// <summary>The sizes past which a declaration is refused, so that the compiler neither hangs nor overflows its stack.</summary>
internal static class Limits
{
    /// <summary>Names, numbers and signs in one attribute. Quoted text counts as one.</summary>
    public const int Tokens = 20_000;

    /// <summary>Characters in one name or number.</summary>
    public const int TokenLength = 200;

    /// <summary>Brackets, calls, signs and powers inside one another, and clauses of one comprehension.</summary>
    public const int Nesting = 64;

    /// <summary>Operations on top of one another, through <c>Let</c> names too. A sum of n terms is n deep.</summary>
    public const int Depth = 400;

    /// <summary>The same once complex values and derivatives are written out.</summary>
    public const int ExpandedDepth = 1_000;

    /// <summary>Distinct operations in a declaration, lines in a method, and terms in a functional.</summary>
    public const int Operations = 50_000;

    /// <summary>The order of one <c>diff</c>.</summary>
    public const int DerivativeOrder = 16;

    private const string WriteALoop = "Write repeated parts as a comprehension or a sum.";

    /// <summary>The message for a text past <see cref="Tokens"/>.</summary>
    public static string TooManyTokens => $"The text passes the limit of {Tokens} names, numbers and signs. {WriteALoop}";

    /// <summary>Refuses a size past <see cref="Operations"/>.</summary>
    public static void CheckSize(int size)
    {
        if (size > Operations)
        {
            throw new LimitException($"The declaration expands past the limit of {Operations} operations. {WriteALoop}");
        }
    }

    /// <summary>A last defence in each recursion, for a host that runs the generator on a small stack.</summary>
    public static void CheckStack()
    {
        try
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
        }
        catch (InsufficientExecutionStackException)
        {
            throw TooDeep(Depth);
        }
    }

    public static LimitException TooDeep(int limit) => new(
        $"The expression passes the limit of {limit} operations on top of one another. "
        + "Group a long sum in brackets, or write it as sum(... for k in a..b).");
}

/// <summary>Ends the work on something too large; becomes <see cref="Catalogue.Limit"/>.</summary>
internal sealed class LimitException(string message) : Exception(message);
