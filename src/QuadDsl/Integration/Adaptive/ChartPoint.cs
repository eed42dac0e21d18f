using QuadDsl.Kernels;

namespace QuadDsl.Integration;

/// <summary>Where an iterated integral stands: a cell, and a node on each outer axis.</summary>
internal sealed class ChartPoint(AnchoredGraph graph, int variableCount)
{
    /// <summary>A node within this share of its anchor's size may lie on either side of the true break.</summary>
    public const double BlindShare = 1e-12;

    private readonly bool[] isBlind = new bool[variableCount];
    private readonly Matrix table = new(0, 0);

    /// <summary>The inputs of the anchored graph.</summary>
    public double[] Inputs { get; } = new double[graph.InputCount];

    /// <summary>The variables, rounded to doubles.</summary>
    public double[] Values { get; } = new double[variableCount];

    /// <summary>Whether an earlier variable is too near a break to say on which side it lies.</summary>
    public bool IsBlindBefore(int variable) => isBlind.AsSpan(0, variable).Contains(true);

    /// <summary>Sets a variable to an anchor plus an offset, which stay apart.</summary>
    public void Set(int variable, Anchor anchor, double offset)
    {
        Set(variable, anchor.X);
        Inputs[variable] = offset;
        Values[variable] += offset;
        isBlind[variable] = Math.Abs(offset) < BlindShare * Math.Abs(anchor.X);
        foreach (int place in anchor.Vanishing)
        {
            Inputs[graph.FlagInput(place)] = 1;
        }
    }

    /// <summary>Sets a variable to a double.</summary>
    public void Set(int variable, double value)
    {
        Inputs[graph.AnchorInput(variable)] = value;
        Inputs[variable] = 0;
        Values[variable] = value;
        isBlind[variable] = false;
        for (int place = 0; place < graph.Switches.Count; place++)
        {
            if (graph.Switches[place].Last == variable)
            {
                Inputs[graph.FlagInput(place)] = 0;
            }
        }
    }

    /// <summary>The inputs at the nodes of a panel of one variable, a column for each. They last until the next call.</summary>
    public Matrix Along(int variable, Anchor anchor, ReadOnlySpan<double> offsets, int spareRows = 0)
    {
        Set(variable, anchor, 0);
        table.Reshape(Inputs.Length + spareRows, offsets.Length);
        for (int i = 0; i < Inputs.Length; i++)
        {
            table.Row(i).Fill(Inputs[i]);
        }

        offsets.CopyTo(table.Row(variable));
        return table;
    }
}
