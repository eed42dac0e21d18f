using QuadDsl.Bases;
using QuadDsl.Kernels;
using QuadDsl.Sampling;

namespace QuadDsl.Searches;

/// <summary>The seeded samples of one search.</summary>
internal sealed class SampleDraws
{
    // The paper's scale is N ln N. Four times that concentrates the Gramian, and a few more serve the smallest spaces.
    private const int SamplesPerLogFunction = 4;
    private const int ExtraSamples = 16;

    // In the thousands of functions that table is too large, and a nonnegative solve needs far less: 240 MB, or five samples each.
    private const int MostDefaultValues = 30_000_000;
    private const int FewestSamplesPerFunction = 5;

    // So few atoms cost less to take whole than a second draw would.
    private const int FewAtoms = 2000;

    private readonly Functional functional;
    private readonly QuadratureOptions options;
    private RandomStream random;

    public SampleDraws(SamplingLaws laws, Functional functional, QuadratureOptions options, RuleKind kind, int stream)
    {
        this.functional = functional;
        this.options = options;
        Laws = kind == RuleKind.Intermediate ? laws.Fine : laws;
        random = new RandomStream(options.Seed, stream);
        int equations = kind is RuleKind.Positive or RuleKind.Minimal ? laws.Basis.Count : laws.Basis.Dimension;
        Count = options.Samples ?? DefaultCount(equations);
        RequireRoom(laws.Basis, Count);
    }

    public SamplingLaws Laws { get; }

    /// <summary>M: the size of one draw.</summary>
    public int Count { get; }

    /// <summary>The points that have been offered as nodes so far.</summary>
    public long Offered { get; set; }

    public ref RandomStream Random => ref random;

    /// <summary>Whether all the points that could be drawn are no more than a draw, and the user asked for no particular one.</summary>
    public bool TakesAllAtoms => options is { Samples: null, Sampler: Sampler.Induced } && Laws.HasAtMostAtoms(Math.Max(Count, FewAtoms));

    public static void RequireRoom(SpaceBasis basis, long samples)
    {
        if (samples > Limits.Samples || samples * Math.Max(basis.Count, basis.Variables.Count) > Limits.TableEntries)
        {
            throw new InvalidProblemException(
                $"{samples} samples of {basis.Count} functions pass the limit of "
                + $"{Limits.Samples} samples or {Limits.TableEntries} values.");
        }
    }

    /// <summary>The samples to start from: a draw, or all the atoms where they are few.</summary>
    public Samples First() => TakesAllAtoms ? AllAtoms().Samples : Draw();

    /// <summary>Draws from the sampler that the options name.</summary>
    public Samples Draw() => Draw(options.Sampler, Count);

    public Samples Draw(Sampler sampler, int count)
    {
        options.Report("Sampling");
        var samples = new Samples(Laws.Basis);
        new SampleSource(Laws, functional, sampler, options.Theta).Draw(count, ref random, samples);
        Offered += samples.Count;
        return samples;
    }

    /// <summary>All the atoms as samples, in an order that the seed decides, with their weights in the functional's integral.</summary>
    public (Samples Samples, double[] Integral) AllAtoms()
    {
        var atoms = Laws.Atoms;
        var order = random.Permutation(atoms.Count);
        var samples = new Samples(Laws.Basis) { Points = atoms.Points.Pick(order) }.Evaluate();
        Array.ConvertAll(order, m => atoms.Weights[m]).CopyTo(samples.Weights);
        Offered += samples.Count;
        return (samples, Array.ConvertAll(order, m => atoms.Integral![m]));
    }

    private static int DefaultCount(int equations)
    {
        double wanted = Math.Ceiling(SamplesPerLogFunction * equations * Math.Log(equations)) + ExtraSamples;
        int affordable = Math.Max(FewestSamplesPerFunction * equations, MostDefaultValues / equations);
        return (int)Math.Min(wanted, affordable);
    }
}
