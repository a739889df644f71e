namespace Twin.Core.Compare;

/// <summary>Where a limit comes from.</summary>
internal enum Basis
{
    Physics,

    /// <summary>It follows from a distribution, or is what a statistic needs.</summary>
    Statistics,

    /// <summary>A choice of what is worth telling, or of how much work to do.</summary>
    Policy,

    /// <summary>
    /// Set with the accuracy benchmark: on La Haute Borne, NREL's GE 1.5 MW and simulated farms. Another farm may differ.
    /// </summary>
    Tuned,
}

/// <summary>
/// Gives a limit of an analysis its unit and its source. The unit "log" is a change in a logarithm, so 0.01 is about 1 %.
/// </summary>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class LimitAttribute(string unit, Basis basis) : Attribute
{
    public string Unit => unit;

    public Basis Basis => basis;
}
