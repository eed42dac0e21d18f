using QuadDsl.Generators.Algebra;
using QuadDsl.Language;
using static QuadDsl.Generators.Lowering.CSharp;

namespace QuadDsl.Generators.Lowering;

/// <summary>Writes one expression in C#: on the lane type if it varies, and on plain doubles if it does not.</summary>
/// <param name="lanes">The name of the lane type.</param>
internal sealed class Spelling(string lanes)
{
    // An int is at most 1e9 in size and an expression at most 1000 deep, so steps below this cannot overflow it.
    private const int LongestIntStep = 1000;

    /// <summary>The C# for an int, of a value that the checks have found whole.</summary>
    public static Code AsInt(Expr e, Code code)
    {
        if (e.Whole is int whole)
        {
            return new Code(Number(whole), CodeType.Int, whole < 0 ? Precedence.Unary : Precedence.Primary);
        }

        return code.Type == CodeType.Int ? code : Call($"{Runtime}Formulas.Whole", CodeType.Int, code);
    }

    /// <summary>The C# for an argument on lanes. A condition that does not vary becomes a mask; all else converts by itself.</summary>
    public string AsMask(Code value) =>
        value.Type == CodeType.Bool ? $"{lanes}.Less(0.0, {value.Within(Precedence.Or)} ? 1.0 : 0.0)" : value.Text;

    /// <summary>The C# type of a local for an expression.</summary>
    public string TypeOf(Expr e, CodeType type) => type switch
    {
        CodeType.Int => "int",
        CodeType.Double => "double",
        CodeType.Bool => "bool",
        CodeType.Lanes => lanes,
        _ when e is { Kind: ExprKind.Cursor, Text: Cursors.Monomials or Cursors.Harmonics } => $"{Runtime}{e.Text}<{lanes}>",
        _ when e.Kind == ExprKind.Cursor => $"{Runtime}Recurrence<{lanes}>",
        _ => e.Varies ? $"({lanes} Re, {lanes} Im)" : "(double Re, double Im)",
    };

    /// <summary>An expression, from the C# of its arguments.</summary>
    public Code Of(Expr e, Code[] arguments)
    {
        var number = NumberType(e);
        return e.Kind switch
        {
            ExprKind.Absent => new Code("0.0", CodeType.Double),
            ExprKind.Number => OfNumber(e.Value),
            ExprKind.Constant => new Code("double." + e.Text, CodeType.Double),
            ExprKind.True => new Code("true", CodeType.Bool),
            ExprKind.False => new Code("false", CodeType.Bool),
            ExprKind.Variable => new Code($"point[{Int(0)}]", number),
            ExprKind.Direction => new Code($"direction[{Int(0)}]", number),
            ExprKind.Operation when e.IsCondition && !e.Varies => OfPlainCondition(e, arguments),
            ExprKind.Operation => OfOperation(e, arguments),
            ExprKind.Polynomial => Call($"{Runtime}Formulas.Polynomial", number, [Family(e), Int(0), .. arguments.Skip(1)]),
            ExprKind.ComplexPower when e.Varies => Call($"{Runtime}Formulas.Power<{lanes}>", CodeType.Other, arguments),
            ExprKind.ComplexPower => Call($"{Runtime}Formulas.Power", CodeType.Other, arguments),
            ExprKind.Part => new Code($"{arguments[0]}.{(e.Ordinal == 0 ? "Re" : "Im")}", number),
            ExprKind.Whole or ExprKind.Degree => Int(0),
            ExprKind.Offset => Call($"{Runtime}Formulas.Offset", CodeType.Int, Int(0), Int(1), Int(2)),
            ExprKind.Symbolic => new Code($"({lanes}){arguments[0].Within(Precedence.Primary)}", number, Precedence.Unary),
            ExprKind.Cursor => Call("new", CodeType.Other, arguments),
            ExprKind.At when e[0].Text == Cursors.Monomials => Call($"{arguments[0]}.At", number, arguments[1]),
            ExprKind.At when e[0].Text == Cursors.Harmonics => Call($"{arguments[0]}.At", CodeType.Other, arguments[1]),
            ExprKind.At => Call($"{arguments[0]}.At", number, Family(e[0]), Int(1)),
            _ => throw new InvalidOperationException($"An expression of the kind {e.Kind} has no value here."),
        };

        Code Int(int argument) => AsInt(e[argument], arguments[argument]);
    }

    private static CodeType NumberType(Expr e) => e.Varies ? CodeType.Lanes : CodeType.Double;

    private static string Family(Expr polynomial) => $"{Runtime}Family.{polynomial.Text}";

    private static Code OfNumber(Rational value)
    {
        string text = value.ToString();
        if (text.Contains("/"))
        {
            return new Code(text, CodeType.Double, Precedence.Product);
        }

        return new Code(text, CodeType.Double, value.Sign < 0 ? Precedence.Unary : Precedence.Primary);
    }

    private Code OfOperation(Expr e, Code[] arguments)
    {
        var number = NumberType(e);

        // Lane types and double name their functions alike. What double lacks, or lets throw, is in Formulas.
        string owner = e.Varies ? lanes : "double";
        string ownerOfOthers = e.Varies ? lanes : $"{Runtime}Formulas";
        return e.Op switch
        {
            Operation.Add => OfSum(e, "+", arguments),
            Operation.Subtract => OfSum(e, "-", arguments),
            Operation.Multiply => OfArithmetic(e, "*", Precedence.Product, arguments),
            Operation.Divide => OfArithmetic(e, "/", Precedence.Product, arguments),
            Operation.Negate => new Code("-" + arguments[0].Within(Precedence.Primary), arguments[0].Type, Precedence.Unary),
            Operation.Power => Call($"{owner}.Pow", number, arguments),
            Operation.Sign => Call($"{ownerOfOthers}.Sign", number, arguments),
            Operation.Special => Call($"{ownerOfOthers}.Apply", number, [$"{Runtime}Special.{e.Function.Kind}", .. arguments]),
            Operation.Select when !e[0].Varies => OfPlainChoice(e, arguments),
            _ => Call($"{owner}.{e.Op}", number, arguments.Select(AsMask)),
        };
    }

    /// <summary>An index plus or minus a small number stays an int.</summary>
    private static Code OfSum(Expr e, string sign, Code[] arguments)
    {
        bool staysInt = arguments[0].Type == CodeType.Int && e[1].Whole is > 0 and < LongestIntStep;
        return staysInt
            ? Infix(arguments[0], sign, AsInt(e[1], arguments[1]), CodeType.Int, Precedence.Sum)
            : OfArithmetic(e, sign, Precedence.Sum, arguments);
    }

    private static Code OfArithmetic(Expr e, string sign, Precedence precedence, Code[] arguments)
    {
        var right = arguments[1];
        var left = right.Type == CodeType.Int ? arguments[0].AsReal() : arguments[0];
        return Infix(left, sign, right, NumberType(e), precedence);
    }

    /// <summary>A selection by a condition that is the same at every point.</summary>
    private Code OfPlainChoice(Expr e, Code[] arguments)
    {
        string text = $"{arguments[0].Within(Precedence.Or)} ? {Branch(arguments[1])} : {Branch(arguments[2])}";
        return new Code(text, NumberType(e), Precedence.Conditional);

        string Branch(Code value) => e.Varies && value.Type != CodeType.Lanes
            ? $"({lanes}){value.Within(Precedence.Primary)}"
            : value.AsReal().Within(Precedence.Or);
    }

    /// <summary>A condition that is the same at every point, as a bool.</summary>
    private static Code OfPlainCondition(Expr e, Code[] arguments)
    {
        return e.Op switch
        {
            Operation.Not => new Code("!" + arguments[0].Within(Precedence.Primary), CodeType.Bool, Precedence.Unary),
            Operation.And => Between("&&", Precedence.And),
            Operation.Or => Between("||", Precedence.Or),
            Operation.Less => Between("<", Precedence.Comparison),
            Operation.LessOrEqual => Between("<=", Precedence.Comparison),
            _ => Between("==", Precedence.Comparison),
        };

        Code Between(string sign, Precedence precedence) => Infix(arguments[0], sign, arguments[1], CodeType.Bool, precedence);
    }

    // Floating-point operations are not associative, so the right side keeps its brackets.
    private static Code Infix(Code left, string sign, Code right, CodeType type, Precedence precedence) =>
        new($"{left.Within(precedence)} {sign} {right.Within(precedence + 1)}", type, precedence);

    private static Code Call(string method, CodeType type, params IEnumerable<object> arguments) =>
        new($"{method}({List(arguments)})", type);
}
