namespace Twin.Core.Compare;

/// <summary>Page's cumulative sum: adds up by how much each day goes beyond an allowance, and never falls below 0.</summary>
internal struct Cusum
{
    /// <summary>One wild day must not decide, so a day counts for at most this much more than a usual allowance.</summary>
    public const double StepLimit = 0.10;

    private const double UsualAllowance = 0.025;

    public double Sum { get; private set; }

    /// <param name="weight">The day's evidence, where 1 is that of a usual day.</param>
    public void Step(double excess, double allowance, double weight) =>
        Sum = Math.Max(0, Sum + (weight * Math.Clamp(excess - allowance, -StepLimit - UsualAllowance, StepLimit - UsualAllowance)));
}
