namespace QuadDsl.Integration;

/// <summary>A rule's result on one panel.</summary>
/// <param name="panel">The panel.</param>
/// <param name="integrals">The integrals, with the errors of the inner ones.</param>
/// <param name="errors">The errors that this panel's own rule adds.</param>
internal sealed class PanelEstimate(Panel panel, IntegralEstimates integrals, double[] errors)
{
    public Panel Panel => panel;

    public IntegralEstimates Integrals => integrals;

    public double[] Errors => errors;

    /// <summary>Whether splitting can do no more for it.</summary>
    public bool IsSettled { get; set; }

    /// <summary>How many halvings in a row, down to this panel, have gained nothing.</summary>
    public int Stalls { get; set; }

    /// <summary>The component that uses most of its allowed error.</summary>
    public int Worst(double[] allowed)
    {
        int worst = 0;
        for (int k = 1; k < errors.Length; k++)
        {
            if (errors[k] / allowed[k] > errors[worst] / allowed[worst])
            {
                worst = k;
            }
        }

        return worst;
    }

    /// <summary>How much of its allowed error that component uses.</summary>
    public double Share(double[] allowed)
    {
        int worst = Worst(allowed);
        return errors[worst] / allowed[worst];
    }
}
