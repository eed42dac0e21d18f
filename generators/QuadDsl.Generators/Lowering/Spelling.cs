using QuadDsl.Generators.Algebra;
using static QuadDsl.Generators.Lowering.CSharp;

namespace QuadDsl.Generators.Lowering;

/// <summary>Writes one operation in C#: on the lane type if it varies, and on plain doubles if it does not.</summary>
/// <param name="lanes">The name of the lane type.</param>
internal sealed class Spelling(string lanes)
{
    /// <summary>The C# for an int, of a value that the checks have found whole.</summary>
    public static Code AsInt(Expr e, Code code) => e.Whole is { } whole ? new(Number(whole), CodeType.Int, whole < 0 ? Precedence.Unary : Precedence.Primary)
        : code.Type == CodeType.Int ? code
        : new($"{Runtime}Formulas.Whole({code})", CodeType.Int);

    /// <summary>The C# for a condition on lanes, also of one that does not vary.</summary>
    public string AsMask(Code condition) => condition.Type == CodeType.Bool ? $"{lanes}.Less(0.0, {condition.Within(Precedence.Or)} ? 1.0 : 0.0)" : condition.Text;

    public string TypeOf(Expr e, CodeType type) => type switch
    {
        CodeType.Int => "int",
        CodeType.Double => "double",
        CodeType.Bool => "bool",
        CodeType.Lanes => lanes,
        _ when e.Op == Op.Cursor => $"{Runtime}{(e.Text is "Monomials" or "Harmonics" ? e.Text : "Recurrence")}<{lanes}>",
        _ => e.Varies ? $"({lanes} Re, {lanes} Im)" : "(double Re, double Im)",
    };

    /// <summary>An operation, from the C# of its arguments.</summary>
    public Code Of(Expr e, Code[] a)
    {
        var number = e.Varies ? CodeType.Lanes : CodeType.Double;
        return e.Op switch
        {
            Op.Absent => new("0.0", CodeType.Double),
            Op.Number when e.Value.ToString() is var digits => new(digits, CodeType.Double, digits.Contains("/") ? Precedence.Product : digits[0] == '-' ? Precedence.Unary : Precedence.Primary),
            Op.Constant => new("double." + e.Text, CodeType.Double),
            Op.True or Op.False => new(e.Op == Op.True ? "true" : "false", CodeType.Bool),
            Op.Variable or Op.Direction => new($"{(e.Op == Op.Variable ? "point" : "direction")}[{Int(0)}]", number),

            // An int is at most 1e9 in size and an expression at most 1000 deep, so small steps cannot overflow.
            Op.Add or Op.Subtract when a[0].Type == CodeType.Int && e[1].Whole is > 0 and < 1000 => Infix(a[0], e.Op == Op.Add ? "+" : "-", Int(1), CodeType.Int, Precedence.Sum),
            Op.Add or Op.Subtract => Arithmetic(e.Op == Op.Add ? "+" : "-", Precedence.Sum),
            Op.Multiply or Op.Divide => Arithmetic(e.Op == Op.Multiply ? "*" : "/", Precedence.Product),
            Op.Negate => new("-" + a[0].Within(Precedence.Primary), a[0].Type, Precedence.Unary),
            Op.Sign when !e.Varies => Call($"{Runtime}Formulas.Sign", number, a),
            Op.Special => Call(e.Varies ? $"{lanes}.Apply" : $"{Runtime}Formulas.Apply", number, [$"{Runtime}Special.{e.Text}", .. a]),
            Op.Polynomial => Call($"{Runtime}Formulas.Polynomial", number, [$"{Runtime}Family.{e.Text}", Int(0), .. a.Skip(1)]),
            Op.ComplexPower => Call($"{Runtime}Formulas.Power{(e.Varies ? $"<{lanes}>" : "")}", CodeType.Other, a),
            Op.Cursor => Call("new", CodeType.Other, a),
            Op.At when e[0].Text is "Monomials" or "Harmonics" => Call($"{a[0]}.At", e[0].Text == "Monomials" ? number : CodeType.Other, [a[1]]),
            Op.At => Call($"{a[0]}.At", number, [$"{Runtime}Family.{e[0].Text}", Int(1)]),
            Op.Part => new($"{a[0]}.{(e.Value.Sign == 0 ? "Re" : "Im")}", number),
            Op.Whole or Op.Degree => Int(0),
            Op.Offset => Call($"{Runtime}Formulas.Offset", CodeType.Int, [Int(0), Int(1), Int(2)]),
            Op.Select when !e[0].Varies => new($"{a[0].Within(Precedence.Or)} ? {Branch(a[1])} : {Branch(a[2])}", number, Precedence.Conditional),
            _ when e.IsCondition && !e.Varies => Flag(e.Op, a),
            _ => Call($"{(e.Varies ? lanes : "double")}.{e.Op}", number, [.. a.Select(AsMask)]),
        };

        Code Int(int i) => AsInt(e[i], a[i]);

        Code Arithmetic(string sign, Precedence precedence) => Infix(a[1].Type == CodeType.Int ? a[0].AsReal() : a[0], sign, a[1], number, precedence);

        string Branch(Code value) => e.Varies && value.Type != CodeType.Lanes ? $"({lanes}){value.Within(Precedence.Primary)}" : value.AsReal().Within(Precedence.Or);
    }

    private static Code Flag(Op op, Code[] a) => op switch
    {
        Op.Not => new("!" + a[0].Within(Precedence.Primary), CodeType.Bool, Precedence.Unary),
        Op.And => Infix(a[0], "&&", a[1], CodeType.Bool, Precedence.And),
        Op.Or => Infix(a[0], "||", a[1], CodeType.Bool, Precedence.Or),
        _ => Infix(a[0], op == Op.Less ? "<" : op == Op.Equal ? "==" : "<=", a[1], CodeType.Bool, Precedence.Comparison),
    };

    // Floating-point operations are not associative, so the right side keeps its brackets.
    private static Code Infix(Code left, string sign, Code right, CodeType type, Precedence precedence) =>
        new($"{left.Within(precedence)} {sign} {right.Within(precedence + 1)}", type, precedence);

    private static Code Call(string method, CodeType type, IEnumerable<object> arguments) => new($"{method}({string.Join(", ", arguments)})", type);
}
