using QuadDsl.CodeModel;

namespace QuadDsl.Generators.Tests.Harness;

/// <summary>A lane type that computes nothing, and counts the multiply-adds: one for each step of a recurrence.</summary>
internal readonly struct StepCounter : ILanes<StepCounter>
{
    [ThreadStatic]
    private static int steps;

    public static int Steps(ISpace space)
    {
        var declaration = new Formula(space).Declaration;
        steps = 0;
        var point = new Column<StepCounter>(new StepCounter[declaration.Variables.Count]);
        var values = new Column<StepCounter>(new StepCounter[declaration.Rows]);
        space.Space.Evaluator.Formula.Basis(point, values);
        return steps;
    }

    public static StepCounter MultiplyAdd(StepCounter a, StepCounter b, StepCounter c)
    {
        steps++;
        return a;
    }

    public static implicit operator StepCounter(double value) => default;

    public static StepCounter operator +(StepCounter a, StepCounter b) => a;

    public static StepCounter operator -(StepCounter a, StepCounter b) => a;

    public static StepCounter operator *(StepCounter a, StepCounter b) => a;

    public static StepCounter operator /(StepCounter a, StepCounter b) => a;

    public static StepCounter operator -(StepCounter a) => a;

    public static StepCounter Abs(StepCounter x) => x;

    public static StepCounter Sqrt(StepCounter x) => x;

    public static StepCounter Exp(StepCounter x) => x;

    public static StepCounter Log(StepCounter x) => x;

    public static StepCounter Sin(StepCounter x) => x;

    public static StepCounter Cos(StepCounter x) => x;

    public static StepCounter Floor(StepCounter x) => x;

    public static StepCounter Sign(StepCounter x) => x;

    public static StepCounter Not(StepCounter x) => x;

    public static StepCounter Min(StepCounter a, StepCounter b) => a;

    public static StepCounter Max(StepCounter a, StepCounter b) => a;

    public static StepCounter Less(StepCounter a, StepCounter b) => a;

    public static StepCounter LessOrEqual(StepCounter a, StepCounter b) => a;

    public static StepCounter Equal(StepCounter a, StepCounter b) => a;

    public static StepCounter And(StepCounter a, StepCounter b) => a;

    public static StepCounter Or(StepCounter a, StepCounter b) => a;

    public static StepCounter Pow(StepCounter x, double exponent) => x;

    public static StepCounter Pow(StepCounter x, StepCounter exponent) => x;

    public static StepCounter Atan2(StepCounter y, StepCounter x) => x;

    public static StepCounter Apply(Special kind, StepCounter x, double order = 0) => x;

    public static StepCounter Select(StepCounter condition, StepCounter a, StepCounter b) => a;
}
