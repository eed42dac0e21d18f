using QuadDsl.CodeModel;
using QuadDsl.Language;

namespace QuadDsl.Expressions;

/// <summary>
/// Rewrites expressions for enclosures, so that whatever can make a narrow peak or layer is an exponential whose
/// exponent intervals bound well. Sigmoids and hyperbolic functions are written out. The exponentials and high
/// powers of a product become one exponential, low powers are taken out of it, and quadratics become sums of squares.
/// So x^139 · exp(−x) and exp(139 ln x − x) come out the same. The values are those of the originals, but for rounding.
/// </summary>
internal sealed class ExponentialForm
{
    // A power up to the first of these, and a product whose powers add up to the second, is too flat to hide between nodes.
    private const double HighestPlainPower = 16;
    private const double HighestPlainDegree = 32;

    // A graph that shares its products can unfold into exponentially many factors. After so many steps the rest are kept whole.
    private const int MostSteps = 100_000;

    private readonly Dictionary<Node, Node> rewritten = [];
    private readonly Dictionary<Node, Node> finished = [];
    private readonly Dictionary<Node, double> degrees = [];

    public static Node[] Of(IReadOnlyList<Node> roots)
    {
        var form = new ExponentialForm();
        var written = WriteOut(roots);
        foreach (var node in Graph.Order(written))
        {
            form.rewritten[node] = form.Rewrite(node);
        }

        return Array.ConvertAll(written, root => form.Finish(form.rewritten[root]));
    }

    private static Node[] WriteOut(IReadOnlyList<Node> roots) => Graph.Fold<Node>(roots, (node, of) => node.Operation switch
    {
        Operation.Constant or Operation.Variable => node,
        Operation.Raise => AsExponential(of(node.A), of(node.B)),
        Operation.Special when node.Function!.IsExponential =>
            Graph.Substitute(Expansions.Of(node.Function.Kind, node.Value)!, _ => of(node.A)),
        _ => node.With(of(node.A), of(node.B), of(node.C)),
    });

    /// <summary>A negative base has powers only at whole exponents, where the cosine gives their sign.</summary>
    private static Node AsExponential(Node x, Node exponent)
    {
        var size = Symbol.Exp(exponent.Symbol * Symbol.Log(Magnitude(x).Symbol));
        return (Symbol.Select(Symbol.Less(x.Symbol, 0), Symbol.Cos(Math.PI * exponent.Symbol), 1) * size).Node;
    }

    private static bool IsSum(Node node) => node.Operation is Operation.Add or Operation.Subtract;

    private static bool IsProduct(Node node) =>
        node.Operation is Operation.Multiply or Operation.Divide or Operation.Power or Operation.Sqrt or Operation.Negate or Operation.Exp;

    /// <summary>A sum or a product is finished where something else uses it, so each is unfolded once and not at every level.</summary>
    private Node Rewrite(Node node)
    {
        if (node.A is null)
        {
            return node;
        }

        Node? Operand(Node? operand)
        {
            if (operand is null)
            {
                return null;
            }

            bool continues = IsSum(node) ? IsSum(operand) : IsProduct(node) && IsProduct(operand) && node.Operation != Operation.Exp;
            return continues ? rewritten[operand] : Finish(rewritten[operand]);
        }

        return node.With(Operand(node.A)!, Operand(node.B), Operand(node.C));
    }

    private Node Finish(Node node)
    {
        if (!IsSum(node) && !IsProduct(node))
        {
            return node;
        }

        if (!finished.TryGetValue(node, out var result))
        {
            result = IsProduct(node) ? Product(node) : Quadratic(node);
            finished[node] = result;
        }

        return result;
    }

    private Node Quadratic(Node sum) => Degree(sum) == 2 ? WithSquares(LinearForm.Of(sum), _ => true) ?? sum : sum;

    /// <summary>The chosen terms of a sum, with its quadratic part as squares; null if that gains nothing.</summary>
    private Node? WithSquares(LinearForm form, Func<(Node Coefficient, Node Part), bool> isChosen)
    {
        var byKind = form.Terms.Where(isChosen).ToLookup(term => Degree(term.Part) <= 2);
        var squares = CompletedSquares.TryOf([.. byKind[true]]);
        return squares is null ? null : LinearForm.Sum(form.Constant, [(Node.One, squares), .. byKind[false]]);
    }

    private Node Product(Node product)
    {
        var (constant, powers, exponent, exponentials) = Unfold(product);
        foreach (var (coefficient, part) in exponent.Terms.Where(term => !IsNoLogarithm(term)))
        {
            var magnitude = Magnitude(part.Operation == Operation.Log ? part.A! : (1 + part.A!.Symbol).Node);
            powers[magnitude] = powers.GetValueOrDefault(magnitude) + coefficient.Value;
        }

        foreach (var (factor, power) in powers.Where(entry => entry.Value < 0 && exponentials > 0).ToList())
        {
            DivideThrough(factor, power, powers, exponent);
        }

        double plainDegree = powers.Values.Select(Math.Abs).Where(power => power <= HighestPlainPower).Sum();
        double highestKept = plainDegree > HighestPlainDegree ? 0 : HighestPlainPower;
        if (exponentials == 0 && powers.Values.All(power => Math.Abs(power) <= highestKept))
        {
            return product;
        }

        var total = (WithSquares(exponent, IsNoLogarithm) ?? LinearForm.Sum(exponent.Constant, exponent.Terms.Where(IsNoLogarithm))).Symbol;
        var result = constant;
        foreach (var (factor, power) in powers)
        {
            if (Math.Abs(power) <= highestKept)
            {
                result *= Symbol.Pow(factor.Symbol, power);
                continue;
            }

            total += power * Symbol.Log(Magnitude(factor).Symbol);
            if (double.IsOddInteger(power) && factor.Operation != Operation.Abs)
            {
                result *= Symbol.Sign(factor.Symbol);
            }
        }

        return (result * Symbol.Exp(total)).Node;
    }

    /// <summary>A high power of 1 + a stays as it is, since the rounding of that sum would swamp the exponent.</summary>
    private static bool IsNoLogarithm((Node Coefficient, Node Part) term) => term.Part.Operation != Operation.Log
        && (term.Part.Function?.Kind != Special.Log1p || Math.Abs(term.Coefficient.Value) > HighestPlainPower);

    /// <summary>Turns exp(a)/(c + k exp(a)) into 1/(c exp(−a) + k), which intervals bound however wide they are.</summary>
    private static void DivideThrough(Node denominator, double power, Dictionary<Node, double> powers, LinearForm exponent)
    {
        var form = LinearForm.Of(denominator);
        if (form.Terms.ToList() is not [(var k, { Operation: Operation.Exp, A: { } a })] || !double.IsInteger(power)
            || LinearForm.Of(a).Terms.FirstOrDefault() is not ({ } slope, var part))
        {
            return;
        }

        const double RoundingOfMultiple = 1e-9;
        double multiple = exponent.Terms.Where(term => term.Part.Equals(part)).Sum(term => term.Coefficient.Value) / slope.Value;
        double moved = Math.Min(-power, Math.Floor(multiple + RoundingOfMultiple));
        if (moved >= 1)
        {
            var divided = ((form.Constant.Symbol * Symbol.Exp(-a.Symbol)) + k.Symbol).Node;
            powers[denominator] += moved;
            powers[divided] = powers.GetValueOrDefault(divided) - moved;
            exponent.Add(Node.Constant(-moved), a);
        }
    }

    private static Node Magnitude(Node node) => node.Operation == Operation.Abs ? node : Symbol.Abs(node.Symbol).Node;

    /// <summary>A product as a constant, times powers of parts, times the exponential of a sum.</summary>
    private static (Symbol Constant, Dictionary<Node, double> Powers, LinearForm Exponent, int Exponentials) Unfold(Node product)
    {
        Symbol constant = 1;
        Dictionary<Node, double> powers = [];
        var exponent = new LinearForm();
        int exponentials = 0;

        // Under a root only sizes matter: the whole is positive, but its factors need not be.
        var pending = new Stack<(Node Node, double Power, bool IsUnderRoot)>([(product, 1, false)]);
        for (int step = 0; pending.TryPop(out var next); step++)
        {
            var (node, power, isUnderRoot) = next;
            switch (step < MostSteps ? node.Operation : Operation.Variable)
            {
                case Operation.Constant:
                    constant *= Symbol.Pow(isUnderRoot ? Symbol.Abs(node.Symbol) : node.Symbol, power);
                    break;
                case Operation.Multiply or Operation.Divide:
                    pending.Push((node.B!, node.Operation == Operation.Multiply ? power : -power, isUnderRoot));
                    pending.Push((node.A!, power, isUnderRoot));
                    break;
                case Operation.Negate:
                    pending.Push((Node.Constant(-1), power, isUnderRoot));
                    pending.Push((node.A!, power, isUnderRoot));
                    break;
                case Operation.Power or Operation.Sqrt:
                    double own = node.Operation == Operation.Sqrt ? 0.5 : node.Value;
                    pending.Push((node.A!, power * own, isUnderRoot || !double.IsInteger(own)));
                    break;
                case Operation.Exp:
                    exponent.Add(Node.Constant(power), node.A!);
                    exponentials++;
                    break;
                default:
                    var factor = isUnderRoot ? Magnitude(node) : node;
                    powers[factor] = powers.GetValueOrDefault(factor) + power;
                    break;
            }
        }

        return (constant, powers, exponent, exponentials);
    }

    /// <summary>The total degree; infinite for what is no polynomial.</summary>
    private double Degree(Node root) => Graph.Memoised(root, degrees, (node, of) => Graph.Degree(node, of, 0, int.MaxValue));
}
