using System.Numerics.Tensors;
using QuadDsl.CodeModel;
using QuadDsl.Expressions;
using QuadDsl.Kernels;
using QuadDsl.Language;

namespace QuadDsl.Integration;

/// <summary>
/// What quasi-random points may all have missed, so that the spread of their replicates cannot show it: a peak, or a
/// jump.
/// </summary>
internal static class BlindSpots
{
    // The boxes with the largest bounds are searched for nodes, up to this many. One with fewer nodes than the second number is unseen.
    private const int MostBoxes = 200;
    private const int FewestNodes = 4;

    // A box is a peak if its bound is so many times the largest value at any node.
    private const double PeakRatio = 30;

    // A region that n points have missed has a probability below this over n, at the 95 % level.
    private const double RuleOfThree = 3;

    /// <summary>Adds to the rule's error what they may hold.</summary>
    /// <param name="reference">The rule.</param>
    /// <param name="problem">What it is for.</param>
    /// <param name="patches">All the points that were drawn, with or without weight.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static void AddTo(ReferenceRule reference, MomentProblem problem, List<Patch> patches, CancellationToken cancellation)
    {
        var smoothness = new Smoothness(problem, cancellation);
        List<UnseenMass> unseen = [.. smoothness.IsTame ? [] : Peaks(problem, smoothness, reference), .. Jumps(problem, patches)];
        if (!smoothness.IsTame && smoothness.Survey.Unseen.Count > 0)
        {
            reference.Caveats.Add("A search for narrow peaks and layers gave up, so the quasi-random points may have missed one.");
        }

        // The polynomials are left out: their bounds on a box in a tail are orders too high.
        var shapes = smoothness.Shapes.ConvertAll(shape => shape with { Degree = 0 });
        if (Shortfall.Of(problem.Domain.Pointwise([], Node.One), shapes, unseen, patches) is { } shortfall)
        {
            reference.Error += shortfall.Share;
            reference.ErrorCause = shortfall.CauseOf(reference.Error);
        }
    }

    /// <summary>
    /// The boxes of the survey that matter most, hold next to no node, and rise far above all that the nodes saw.
    /// Any other empty box is only a tail of the laws.
    /// </summary>
    private static IEnumerable<UnseenMass> Peaks(MomentProblem problem, Smoothness smoothness, ReferenceRule reference)
    {
        var survey = smoothness.Survey;
        var shapes = smoothness.Shapes;
        var outputs = problem.Specification.Outputs;
        double[][] nodes = [.. Enumerable.Range(0, reference.Dimension).Select(reference.Coordinates)];
        var density = Graph.Product(problem.Product.Densities.Select(part => part.Node));
        var integrands = shapes.ConvertAll(shape => Graph.Product([density, outputs[shape.First].Node, outputs[shape.Second!.Value].Node]));
        var highest = HighestAtNodes(integrands, reference);

        // Each form bounds some expressions far better than the other.
        Tape[] forms = [new(integrands), new(ExponentialForm.Of(integrands))];
        Interval[] Extents(BoxBounds box) => [.. box.Coordinates.Zip(smoothness.Chart.Origin, (range, origin) => range + origin)];
        bool Rises(BoxBounds box) => Enumerable.Range(0, highest.Length)
            .Any(k => forms.Min(form => form.Run<Interval>(Extents(box))[k].LargestSize) > PeakRatio * highest[k]);
        double LogShare(BoxBounds box) => shapes.Index()
            .Max(shape => IntegralShape.LogProduct(box.LogSize(shape.Item), -survey.LogEstimate(shape.Index)));

        // A box that the survey gave up on, or that has a pole in it, has a bound that says nothing.
        var resolved = survey.KeptLeaves.Select(leaf => leaf.Bounds!)
            .Where(box => survey.Unseen.Count == 0 || shapes.TrueForAll(shape => box.Hidden(shape).Culprit is null))
            .Where(box => box.Outputs.Append(box.Density).All(part => double.IsFinite(part.Values.Width)));
        foreach (var box in resolved.OrderByDescending(LogShare).Where(Rises).Take(MostBoxes))
        {
            var extents = Extents(box);
            if (Enumerable.Range(0, reference.Count).Where(m => Holds(extents, nodes, m)).Take(FewestNodes).Count() < FewestNodes)
            {
                yield return UnseenMass.In(box, logShare: 0, "the points miss a peak") with { Coordinates = extents };
            }
        }
    }

    private static double[] HighestAtNodes(List<Node> expressions, ReferenceRule reference)
    {
        var tape = new AccurateTape(expressions);
        var highest = new double[expressions.Count];
        Matrix values = new(0, 0), errors = new(0, 0);
        foreach (var patch in reference.Patches)
        {
            tape.Evaluate(patch.Table, values, errors);
            for (int k = 0; k < highest.Length; k++)
            {
                highest[k] = double.MaxNumber(highest[k], Math.Abs(TensorPrimitives.MaxMagnitude<double>(values.Row(k))));
            }
        }

        return highest;
    }

    private static bool Holds(Interval[] box, double[][] nodes, int node)
    {
        for (int i = 0; i < box.Length; i++)
        {
            if (nodes[i][node] < box[i].Low || nodes[i][node] > box[i].High)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>One part for all conditions that may change in the domain, but have the same value at every point.</summary>
    private static IEnumerable<UnseenMass> Jumps(MomentProblem problem, List<Patch> patches)
    {
        Node[] outputs = [.. problem.Specification.Outputs.Select(output => output.Node)];
        var density = Graph.Product(problem.Product.Densities.Select(part => part.Node));
        var box = problem.Domain.Box();
        var steps = Graph.Order([.. outputs, density, problem.Product.Condition]).Where(node => node.IsStep)
            .Select(node => node.Operation is Operation.Floor or Operation.Sign ? node : Symbol.Select(node.Symbol, 1, 0).Node)
            .Select(node => new Tape(node)).Where(tape => tape.Run<Interval>(box)[0].Width > 0);
        var points = patches.SelectMany(patch => Enumerable.Range(0, patch.Count).Select(patch.Point));
        if (steps.All(tape => points.Select(point => tape.At(point)[0].Value).Distinct().Skip(1).Any()))
        {
            return [];
        }

        // The sizes there are bounded on the box that the points span. Where that fails, the sizes at the points stand in.
        Interval[] span =
        [
            .. box.Select((_, i) => new Interval(
                patches.Min(patch => patch.Coordinate(i).ToArray().Min()),
                patches.Max(patch => patch.Coordinate(i).ToArray().Max()))),
        ];
        double LogSize(Node node)
        {
            var tape = new Tape(node);
            double bound = tape.Run<Interval>(span)[0].LargestSize;
            bound = bound > 0 ? bound : tape.Run<Interval>(box)[0].LargestSize;
            return Math.Log(double.IsFinite(bound) ? bound : points.Max(point => double.MaxNumber(0, Math.Abs(tape.At(point)[0].Value))));
        }

        var first = patches.First(patch => Array.Exists(patch.Weights, weight => weight > 0));
        int node = Array.FindIndex(first.Weights, weight => weight > 0);
        double weightOfPoint = first.Weights[node] / new Tape(density).At(first.Point(node))[0].Value;
        double logMass = Math.Log(RuleOfThree * weightOfPoint) + LogSize(density);
        var logSizes = Array.ConvertAll(outputs, LogSize);
        return [new UnseenMass(logMass, logSizes, span, "no point lies on one side of a jump") { IsEverywhere = true }];
    }
}
