namespace QuadDsl.Language;

/// <summary>Operators and elementary functions on terms, so that a rule reads like its formula.</summary>
internal static class Terms
{
    extension(ITerm)
    {
        public static ITerm operator -(ITerm a) => a.Apply(Operation.Negate);

        public static ITerm operator +(ITerm a, ITerm b) => a.Apply(Operation.Add, b);

        public static ITerm operator +(ITerm a, int b) => a + a.Number(b);

        public static ITerm operator +(int a, ITerm b) => b.Number(a) + b;

        public static ITerm operator -(ITerm a, ITerm b) => a.Apply(Operation.Subtract, b);

        public static ITerm operator -(ITerm a, int b) => a - a.Number(b);

        public static ITerm operator -(int a, ITerm b) => b.Number(a) - b;

        public static ITerm operator *(ITerm a, ITerm b) => a.Apply(Operation.Multiply, b);

        public static ITerm operator *(int a, ITerm b) => b.Number(a) * b;

        public static ITerm operator /(ITerm a, ITerm b) => a.Apply(Operation.Divide, b);

        public static ITerm operator /(ITerm a, int b) => a / a.Number(b);

        public static ITerm operator /(int a, ITerm b) => b.Number(a) / b;
    }

    public static ITerm Abs(ITerm x) => x.Apply(Operation.Abs);

    public static ITerm Sqrt(ITerm x) => x.Apply(Operation.Sqrt);

    public static ITerm Exp(ITerm x) => x.Apply(Operation.Exp);

    public static ITerm Log(ITerm x) => x.Apply(Operation.Log);

    public static ITerm Sin(ITerm x) => x.Apply(Operation.Sin);

    public static ITerm Cos(ITerm x) => x.Apply(Operation.Cos);

    public static ITerm Floor(ITerm x) => x.Apply(Operation.Floor);

    public static ITerm Sign(ITerm x) => x.Apply(Operation.Sign);

    public static ITerm Pow(ITerm x, ITerm exponent) => x.Apply(Operation.Power, exponent);

    public static ITerm Atan2(ITerm y, ITerm x) => y.Apply(Operation.Atan2, x);

    public static ITerm Min(ITerm a, ITerm b) => a.Apply(Operation.Min, b);

    public static ITerm Select(ITerm condition, ITerm a, ITerm b) => condition.Apply(Operation.Select, a, b);
}
