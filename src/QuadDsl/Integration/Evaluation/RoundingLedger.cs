namespace QuadDsl.Integration;

/// <summary>
/// The size of each integral so far. A node whose rounding errors are nothing beside it needs no more digits,
/// though they be large beside its own values, as those of cos θ are near θ = π/2.
/// </summary>
internal sealed class RoundingLedger(IReadOnlyList<IntegralShape> shapes)
{
    // The sizes count a region again each time that it is refined, so this is some ten times below a rounding.
    private const double NegligibleShare = 2e-17;

    private readonly double[] sizes = new double[shapes.Count];

    public void Add(Patch patch)
    {
        for (int k = 0; k < sizes.Length; k++)
        {
            Span<double> first = patch.Output(shapes[k].First), second = shapes[k].Second is int place ? patch.Output(place) : [];
            double sum = 0;
            for (int m = 0; m < first.Length; m++)
            {
                sum += Math.Abs(patch.Weights[m] * first[m] * (second.IsEmpty ? 1 : second[m]));
            }

            sizes[k] += double.IsFinite(sum) ? sum : 0;
        }
    }

    /// <summary>Whether the errors of the outputs at a node are negligible.</summary>
    /// <param name="weight">The node's weight.</param>
    /// <param name="output">The value of an output there, and its error.</param>
    public bool Excuses(double weight, Func<int, (double Value, double Error)> output)
    {
        for (int k = 0; k < sizes.Length; k++)
        {
            var first = output(shapes[k].First);
            var second = shapes[k].Second is int place ? output(place) : (Value: 1, Error: 0);
            double error = (first.Error * (Math.Abs(second.Value) + second.Error)) + (Math.Abs(first.Value) * second.Error);
            double own = PatchEvaluator.FineTolerance * Math.Abs(first.Value * second.Value);
            if (!(weight * (error - own) <= NegligibleShare * sizes[k]))
            {
                return false;
            }
        }

        return true;
    }
}
