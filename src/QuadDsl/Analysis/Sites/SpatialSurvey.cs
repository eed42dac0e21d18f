using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Language;
using QuadDsl.Measures;

namespace QuadDsl.Analysis;

/// <summary>
/// The sites of several variables, or of atoms. A pole or zero that fixes its expression's variables is
/// examined in every direction, and one on a smooth surface from both sides. Any other is examined
/// at one point, which can show a failure but never that all is well.
/// </summary>
internal sealed class SpatialSurvey(Survey survey, CancellationToken cancellation)
{
    private readonly Expressions expressions = survey.Expressions;
    private readonly Domain domain = survey.Expressions.Problem.Domain;
    private readonly Approaches approaches = new(survey.Expressions);

    public void Run()
    {
        var (problem, representer) = (expressions.Problem, expressions.Representer);
        bool isDiscrete = Array.TrueForAll(domain.Factors, factor => factor.IsDiscrete);
        if (isDiscrete)
        {
            ExamineAtoms();
        }

        if (!isDiscrete || problem.Integration.Reference is null or { IsQuasiRandom: true })
        {
            Locate(expressions.Poles, Feature.Poles, "the poles of the basis");
            Locate(representer.IsDeclared ? Vanishing(representer.Modulus) : [representer.Modulus], Feature.RepresenterZeros, "the zeros of L");
            Locate(Vanishing(expressions.Weight), Feature.WeightZeros, "the zeros of W");
            Locate(Vanishing(expressions.Density), Feature.DensityZeros, "the zeros of τ²");
        }

        survey.Sites.AddRange(approaches.ToInfinity());
    }

    /// <summary>Expressions whose zeros include those of this one. A choice between values is kept whole, since one of them may be zero itself.</summary>
    private static List<Node> Vanishing(Node node) =>
        Graph.Order([node]).Exists(part => part.Operation is Operation.Select or Operation.Min or Operation.Max) ? [node] : Features.Factors(node);

    private void Locate(IEnumerable<Node> nodes, Feature feature, string name)
    {
        var blur = feature != Feature.RepresenterZeros ? Node.Zero : expressions.Representer switch
        {
            { Parts: [_], Blur: var error } => error,
            { Blur.Symbol: var error } => (error * error).Node,
        };
        foreach (var node in expressions.Absent.HasFlag(feature) ? [] : nodes)
        {
            var search = new IsolatedZeros(node, blur, expressions.Region);
            var across = Crossing(node, blur);
            survey.Sites.AddRange(across is null ? [] : [across]);
            bool isFree = approaches.AreFree(search.Variables);
            if ((across is null || search.Variables.Count == 1) && search.Find(cancellation) is { } points && (points is [] || isFree))
            {
                survey.Sites.AddRange(points.SelectMany(point => approaches.ToFlat(search.Variables, point)));
            }
            else if (isFree && blur.Is(0) && IsRegular(node))
            {
                survey.Sites.AddRange(approaches.ToSurface(node));
            }
            else
            {
                survey.Miss(feature, $"{name} could not be located");
                survey.Sites.AddRange(feature == Feature.RepresenterZeros ? Plateau() : []);
            }
        }
    }

    /// <summary>Whether an expression is smooth, and never zero together with its gradient.</summary>
    private bool IsRegular(Node node) => new Features([node]).Switches.All(source => source.IsSoft) && new IsolatedZeros(
        Graph.Variables(node).Aggregate(Symbol.Abs(node.Symbol), (sum, variable) => sum + Symbol.Abs(Derivative.Of(node, variable).Symbol)).Node,
        Node.Zero,
        expressions.Region).Find(cancellation) is [];

    /// <summary>The site across a surface, in the domain or on its boundary, on which an expression changes sign; null if none was seen.</summary>
    private Site? Crossing(Node node, Node blur)
    {
        var (tape, probes) = (new Tape(node, blur), approaches.Probes);
        int Sign(double[] point) => tape.Values(point) is [var value, var error] && Math.Abs(value) > error ? Math.Sign(value) : 0;
        double[] Between(double[] from, double[] to, double share)
        {
            double[] point = [.. from.Zip(to, (a, b) => a == b ? a : double.Lerp(a, b, share))];
            domain.Project(point);
            return point;
        }

        var beyond = probes.Zip(probes.Skip(1), (from, to) => (From: from, To: Between(from, to, 3)));
        foreach (var (from, to) in probes.Skip(1).Select(to => (From: probes[0], To: to)).Concat(beyond).Where(pair => Sign(pair.From) * Sign(pair.To) < 0).Take(32))
        {
            double low = 0, high = 1;
            for (int step = 0, first = Sign(from); step < 60; step++)
            {
                double middle = (low + high) / 2;
                (low, high) = first * tape.Values(Between(from, to, middle))[0] > 0 ? (middle, high) : (low, middle);
            }

            double[] point = Between(from, to, low), near = Between(from, to, low - 1e-6);
            if (domain.Contains(near) && domain.Contains(Between(from, to, low - 1e-10)) && approaches.Across(point, [.. near.Zip(point, (a, b) => a - b)]) is { } site)
            {
                return site;
            }
        }

        return null;
    }

    /// <summary>A site in a small box on all of which L is zero, as it is on one side of a step.</summary>
    private Site[] Plateau()
    {
        var tape = new Tape(expressions.Representer.Modulus);
        return [.. approaches.Probes.Where(point => tape.Values(point)[0] == 0).Take(8).Select(approaches.Around).OfType<Site>().Where(site => site.Representer.IsZero).Take(1)];
    }

    /// <summary>Among finitely many atoms, only one at which something is zero can matter.</summary>
    private void ExamineAtoms()
    {
        var (atoms, representer) = (expressions.Problem.Laws.Atoms, expressions.Representer);
        var tape = new Tape([representer.Blur, expressions.Weight, expressions.Density, .. representer.Parts]);
        var factors = new Tape(representer.IsDeclared ? Vanishing(representer.Modulus) : []);
        static Bounds Size(bool isZero) => isZero ? Bounds.Zero : Bounds.One;
        HashSet<(bool, bool, bool)> seen = [];
        for (int m = 0; m < atoms.Count; m++)
        {
            double[] point = atoms.Points.GetColumn(m);
            var anchored = Array.ConvertAll(point, x => Anchored.At(x));
            double[] values = tape.Values(anchored);

            // An exponential underflows, but never vanishes.
            bool vanishes = double.Hypot(values[3], values.ElementAtOrDefault(4)) <= values[0] && (!representer.IsDeclared || factors.Values(anchored).Contains(0));
            if (vanishes && atoms.Christoffel[m] > 0 && !representer.IsClean)
            {
                survey.Miss(Feature.RepresenterZeros, $"L is within its rounding error of zero at {Text.Point(domain.Names, point)}");
            }
            else if (atoms.Christoffel[m] > 1e-28 * expressions.Problem.Basis.Dimension && seen.Add((vanishes, values[1] == 0, values[2] == 0)))
            {
                survey.Sites.Add(new($"at {Text.Point(domain.Names, point)}", Bounds.One, Size(vanishes), Size(values[1] == 0), Bounds.Of(Growth.Of(-2)), Size(values[2] == 0)));
            }
        }
    }
}
