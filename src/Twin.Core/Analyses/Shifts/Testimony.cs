using Twin.Core.Analyses.Comparisons;
using Twin.Core.Compare;
using Twin.Core.Numerics;

namespace Twin.Core.Analyses.Shifts;

/// <summary>
/// What the two witnesses say of a run of days. A real loss moves both. An anemometer moves only the first, and less wind at this
/// one turbine only the second. With s the drop that one witness claims, and m what the other shows, the odds that both saw it are
/// <code>
/// ln odds = (m − s/2) × s / variance of m
/// </code>
/// They decide at ±2, which is about 7 to 1. A loss that comes together with more wind at this one turbine is taken for a drift.
/// </summary>
/// <param name="ByWind">The mean drop by the turbine's own wind. NaN where it is unknown, as is the other.</param>
/// <param name="ByPower">The mean drop against the neighbours' power.</param>
/// <param name="Drop">That by both.</param>
internal readonly record struct Testimony(double ByWind, double ByPower, double Drop, double PowerVariance)
{
    /// <summary>Whether the neighbours' power shows the drop too, beyond chance.</summary>
    public bool IsConfirmed => !IsWindAlone && OddsForBoth(Drop) >= OutputLimits.DecidingLogOdds;

    /// <summary>Whether the neighbours' power has stayed, beyond chance, while the ratio moved either way, and further.</summary>
    public bool IsAnemometer =>
        OddsForBoth(ByWind) <= -OutputLimits.DecidingLogOdds - ShiftLimits.DriftOddsMargin && !HasPowerFollowed && !HasPowerMovedMore;

    /// <summary>Whether the neighbours' power no longer refutes what the ratio claims.</summary>
    public bool MayBeLoss => OddsForBoth(ByWind) > -OutputLimits.DecidingLogOdds + ShiftLimits.DriftOddsMargin;

    /// <summary>Whether the neighbours' power lies nearer to what the ratio claims than to no change.</summary>
    public bool LeansToLoss => OddsForBoth(ByWind) > 0;

    /// <summary>Whether the turbine has only had less wind than its neighbours.</summary>
    public bool IsWindAlone => ByWind < ShiftLimits.LeastWitnessShare * Drop;

    /// <summary>Whether the gap between the two is mostly the second's, as when this turbine's real wind has changed.</summary>
    public bool HasPowerMovedMore => Math.Abs(ByPower) >= Math.Abs(ByWind);

    /// <summary>The change in power that chance may give.</summary>
    public double Chance => OutputLimits.IntervalSds * Math.Sqrt(PowerVariance);

    private bool HasPowerFollowed => Math.Abs(ByPower) > Chance && ByPower / ByWind > ShiftLimits.LeastWitnessShare;

    /// <param name="lessKnownDrift">Whether what an open drift had shown is taken off the first witness.</param>
    public static Testimony Of(List<ObservedDay> days, Noise power, bool lessKnownDrift)
    {
        WeightedMean byPower = default;
        days.ForEach(day => byPower.Add(day.ByPower.Value, day.ByPower.Weight));
        return new Testimony(
            days.Mean(day => day.ByWind - (lessKnownDrift ? day.KnownDrift : 0)),
            byPower.Value,
            days.Mean(day => day.Drop),
            power.VarianceOver(byPower.Weight)
        );
    }

    private double OddsForBoth(double claimed) => (ByPower - (claimed / 2)) * claimed / PowerVariance;
}
