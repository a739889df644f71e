using Twin.Core.Alerts;
using Twin.Core.Compare;
using Twin.Core.Days;

namespace Twin.Core.Analyses.Shifts;

/// <param name="Days">From the onset to the last day before the recovery.</param>
internal sealed record FoundShift(Alert Alert, DayRange Days);

/// <summary>A drop of output, or a drift of the anemometer, from the day that raised it until it has recovered.</summary>
/// <param name="days">From its onset. Each later day is added.</param>
internal sealed class OpenShift(List<ObservedDay> days, bool isDrift)
{
    private readonly LossSectors sectors = new(days);
    private Detector recovery;

    // The days after these may yet turn out to be those of the recovery.
    private int sureDays = days.Count;

    public List<ObservedDay> Days => days;

    public bool IsDrift { get; private set; } = isDrift;

    public int RaisedDay { get; } = days[^1].Day;

    /// <summary>What was taken for a drift has turned out to be a loss.</summary>
    public void BecomeDrop()
    {
        IsDrift = false;
        recovery = default;
    }

    /// <summary>Judges the last of its days, and says whether it is now over.</summary>
    /// <param name="leastAllowance">
    /// A drop under this is none. A drift is raised while it is still small, so it must shrink further.
    /// </param>
    public bool HasRecovered(double leastAllowance)
    {
        var today = days[^1];
        var isOver = false;
        if (!double.IsNaN(Excess(today)))
        {
            var size = days.Mean(Excess);
            var level = Math.Max(ShiftLimits.RecoveredShare * Math.Abs(size), IsDrift ? 0 : leastAllowance);
            var weight = today.Peers > 0 ? today.Weight : today.Weight / ShiftLimits.LoneMultiple;
            var share = IsDrift ? ShiftAttribution.ShareOfDriftRecovery(today, size) : sectors.ShareOf(today);
            var evidence = new Evidence(today.Day, Math.Sign(size) * Excess(today), level, share * weight);
            isOver = recovery.Add(evidence.OfRecoveryTo(level), ShiftLimits.Recovery);
        }

        if (recovery.IsQuiet)
        {
            sectors.Add(days[sureDays..]);
            sureDays = days.Count;
        }

        return isOver;
    }

    /// <summary>For one that is still open, or that a drift takes the place of.</summary>
    public FoundShift WithAllDays(int? clearedDay) => Describe(days, clearedDay);

    /// <summary>For one that is over. The days that showed that are no part of it.</summary>
    public FoundShift WithoutRecovery(int clearedDay) => Describe(days[..sureDays], clearedDay);

    private FoundShift Describe(List<ObservedDay> its, int? clearedDay)
    {
        var episode = new Episode(its[0].Day, RaisedDay, clearedDay);
        return new FoundShift(
            IsDrift ? ShiftAlerts.Drift(its, episode) : ShiftAlerts.Underperformance(its, episode),
            new DayRange(its[0].Day, its[^1].Day)
        );
    }

    // How much of it a day shows, as a change of the energy ratio.
    private double Excess(ObservedDay day) => IsDrift ? ShiftLimits.PowerPerWind * day.WindExcess : day.Drop;
}
