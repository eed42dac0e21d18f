using QuadDsl.Generators.Algebra;
using QuadDsl.Generators.Diagnostics;
using QuadDsl.Generators.Syntax;
using QuadDsl.Language;

namespace QuadDsl.Generators.Binding;

/// <summary>Binds a call: of an entry of the language's <see cref="FunctionTable"/>, or of one of the <see cref="Forms"/>.</summary>
internal static class CallBinder
{
    /// <summary>What is written like a call, but is taken apart by the binder of a basis item or a functional.</summary>
    private static readonly string[] BoundElsewhere = ["polynomials", "integral"];

    /// <summary>
    /// A declaration may use these names for values of its own, which then hide the functions: with a parameter erfc,
    /// erfc(1 + x) is a product that lacks its sign, as it is for any name that the language does not know.
    /// </summary>
    private static readonly string[] Hideable = ["beta", "erfc", "expm1", "lgamma", "log1p"];

    private static readonly Callable[] All =
        [.. FunctionTable.All.Where(function => function.Name is not null).Select(OfTable), .. Forms.All];

    /// <summary>Every name that can be called.</summary>
    public static IEnumerable<string> Names => All.Select(callable => callable.Name).Concat(BoundElsewhere);

    /// <summary>Whether a name can be called at the binder's place.</summary>
    public static bool IsFunction(string name, Binder binder) => Names.Contains(name) && !IsHidden(name, binder);

    public static ComplexExpr Bind(Call call, Binder binder)
    {
        var callable = Array.Find(All, callable => callable.Name == call.Function && callable.Accepts(call.Arguments.Length));
        if (callable is not null && !IsHidden(callable.Name, binder))
        {
            return callable.Bind(call, binder);
        }

        if (call.Target is Call { Function: "diff" } derivative)
        {
            var point = DiffArguments.Point(call, binder);
            return point is null ? binder.Graph.Error : binder.Value(derivative).Map(new Substitution(point).Of);
        }

        return Refuse(call, binder);
    }

    private static bool IsOwnName(string name, Binder binder) => binder.Names.IsDeclared(name) || binder.IndexNames.Contains(name);

    private static bool IsHidden(string name, Binder binder) => Hideable.Contains(name) && IsOwnName(name, binder);

    private static Callable OfTable(LanguageFunction function)
    {
        int count = function.Parameters.Count;
        string parameters = string.Join(", ", function.Parameters);
        return new Callable(function.Name!, parameters, count, count, (call, binder) => Apply(function, call, binder));
    }

    private static ComplexExpr Apply(LanguageFunction function, Call call, Binder binder)
    {
        if (TakesComplex(function))
        {
            var values = Array.ConvertAll(call.Arguments, node => (ITerm)binder.Value(node));
            return (ComplexExpr)function.Of(values);
        }

        ITerm[] arguments = [.. call.Arguments.Select((node, i) => RealArgument(function, i, node, binder))];
        var real = (Expr)function.Of(arguments);
        return function is Composition { ImaginaryPart: { } imaginary } ? new ComplexExpr(real, (Expr)imaginary(arguments)) : real;
    }

    private static bool TakesComplex(LanguageFunction function) => function switch
    {
        Composition composition => composition.TakesComplex,
        SpecialFunction special => ComplexFunctions.Extends(special.Kind),
        _ => false,
    };

    private static Expr RealArgument(LanguageFunction function, int position, Node node, Binder binder)
    {
        if (function.TakesOrder && position == 0)
        {
            return binder.Constant(node, $"The order of {function.Name}");
        }

        bool isOnlyArgument = function.TakesOrder || function.Parameters.Count == 1;
        return binder.Real(node, $"{(isOnlyArgument ? "The" : "An")} argument of {function.Name}");
    }

    /// <summary>Reports why a call cannot be bound.</summary>
    private static Expr Refuse(Call call, Binder binder)
    {
        string name = call.Target.Span.Label;
        if (name == "polynomials")
        {
            const string Message = "polynomials(p) can only be a basis item, or one factor of one, as in sqrt(x) * polynomials(p).";
            return binder.Fail(Catalogue.Misplaced, call, Message);
        }

        if (name == "integral")
        {
            return binder.Fail(Catalogue.Misplaced, call, "integral(...) can only be a term of a Functional, and must be linear in f.");
        }

        // The arguments may have mistakes of their own.
        foreach (var argument in call.Arguments.Where(argument => argument is not (Comprehension or Bracketed or Quoted)))
        {
            binder.Any(argument);
        }

        var known = Array.Find(All, callable => callable.Name == call.Function);
        if (known is not null && !IsHidden(name, binder))
        {
            return binder.Fail(Catalogue.Arguments, call, $"Wrong number of arguments: write {name}({known.Parameters}).");
        }

        if (IsOwnName(name, binder) || name is "pi" or "e" or "i" or "j")
        {
            var brackets = call.Span with { Start = call.Target.Span.End };
            string message = $"'{name}' is a value, not a function. Did you mean '{name}*{brackets.Label}'?";
            string advice = known is null ? "" : $" To call the function {name}({known.Parameters}), give the value another name.";
            return binder.Fail(Catalogue.MissingTimes, call, message + advice);
        }

        if (binder.Names.IsDoubtful(name))
        {
            return binder.Graph.Error;
        }

        return binder.Fail(Catalogue.UnknownFunction, call.Target, $"Unknown function '{name}'.{Suggestion.For(OurName(name), Names)}");
    }

    /// <summary>Our name for what other systems call otherwise.</summary>
    private static string OurName(string name) => name switch
    {
        "log10" => "lg",
        "prod" => "product",
        "sgn" => "sign",
        "real" => "re",
        "imag" => "im",
        "int" or "integrate" => "integral",
        "poly" => "polynomials",
        ['a', 'r', 'c', .. var inverted] => "a" + inverted,
        _ => name,
    };
}
