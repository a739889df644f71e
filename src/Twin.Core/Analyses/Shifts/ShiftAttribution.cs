using Twin.Core.Compare;

namespace Twin.Core.Analyses.Shifts;

/// <summary>
/// Says whose shift it is, and whether the rotor or the anemometer is behind it. A neighbour's wake or stop changes the
/// real wind, and then power follows and the ratio stays. A faulty reading moves the ratio instead, so that
/// <code>
/// share explained by wind = 2.8 × mean wind excess / mean drop
/// </code>
/// is near 1. A loss that comes together with a change of the real wind at this one turbine is taken for a drift.
/// </summary>
internal static class ShiftAttribution
{
    /// <summary>Two turbines that differ do not say which one changed. The one whose own ratio moved did.</summary>
    public static bool IsItsOwn(List<ObservedDay> days) =>
        days.Mean(day => day.Peers) > ShiftLimits.MostPeersOfAPair
        || days.Mean(day => day.OwnDrop) / days.Mean(day => day.Drop) > ShiftLimits.LeastOwnShare;

    /// <param name="windMargin">The mean wind excess that these days may show by chance.</param>
    public static bool IsAnemometer(List<ObservedDay> days, double windMargin) =>
        Math.Abs(days.Mean(day => day.WindExcess)) > windMargin
        && ShareExplainedByWind(days) is > ShiftLimits.LeastExplainedShare and < 1 / ShiftLimits.LeastExplainedShare;

    /// <summary>Whether a drift that was found later had already begun on these days. Half the usual evidence will do.</summary>
    public static bool WasAlreadyDrifting(List<ObservedDay> days) => ShareExplainedByWind(days) > ShiftLimits.LeastExplainedShare / 2;

    /// <summary>
    /// Whether what was taken for a drift has turned out to be a loss: the wind reading came back, and the output did not.
    /// </summary>
    public static bool WasNoDrift(List<ObservedDay> days, double leastDrop) =>
        days.Count >= 2 * Baseline.SpellDays
        && days.Mean(day => day.Drop) > 2 * leastDrop
        && ShareExplainedByWind(days) < ShiftLimits.StillExplainedShare;

    /// <summary>
    /// Wakes can hide a drift for days. So a sound wind reading counts for little while the ratio is still half as far off as the
    /// drift put it.
    /// </summary>
    public static double ShareOfDriftRecovery(ObservedDay day, double size) => day.Drop / size > 0.5 ? ShiftLimits.DoubtedDriftWeight : 1;

    private static double ShareExplainedByWind(List<ObservedDay> days) =>
        ShiftLimits.PowerPerWind * days.Mean(day => day.WindExcess) / days.Mean(day => day.Drop);
}
