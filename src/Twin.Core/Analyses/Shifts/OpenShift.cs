using Twin.Core.Compare;

namespace Twin.Core.Analyses.Shifts;

/// <param name="Days">From the onset to the last day before the recovery.</param>
internal sealed record FoundShift(Episode Episode, List<ObservedDay> Days, bool IsDrift, Testimony Testimony)
{
    /// <summary>Whether a drift ended because the twin had learned the new reading, and not because the old one came back.</summary>
    public bool HasBecomeUsual { get; init; }
}

/// <summary>A drop of output, or a drift of the anemometer, from the day that raised it until it has recovered.</summary>
/// <param name="days">From its onset. Each later day is added.</param>
internal sealed class OpenShift(List<ObservedDay> days, bool isDrift, int raisedDay)
{
    private readonly LossSectors sectors = new(days);
    private Detector recovery;

    // The days after these may yet turn out to be those of the recovery.
    private int sureDays = days.Count;

    public List<ObservedDay> Days => days;

    public int RaisedDay => raisedDay;

    /// <summary>As a change of the energy ratio. A drift grows, so its size is that of its latest days.</summary>
    public double Size => isDrift ? days[Math.Max(0, sureDays - ShiftLimits.DriftSizeDays)..sureDays].Mean(Excess) : days.Mean(Excess);

    /// <summary>Adds a day, and says whether it is now over.</summary>
    /// <param name="leastAllowance">A drop under this is none.</param>
    public bool HasRecovered(ObservedDay today, double leastAllowance)
    {
        days.Add(today);
        var isOver = false;
        if (!double.IsNaN(Excess(today)))
        {
            var size = Size;
            var level = Math.Max(ShiftLimits.RecoveredShare * Math.Abs(size), leastAllowance);
            var weight = today.Peers > 0 ? today.Weight : today.Weight / ShiftLimits.LoneMultiple;
            var share = isDrift ? 1 : sectors.ShareOf(today);

            // A real loss can cancel a low reading in the ratio, but not in the gap.
            var goesByGap = isDrift && size < 0 && !double.IsNaN(today.Gap);
            var remaining = goesByGap ? -today.Gap : Math.Sign(size) * Excess(today);
            var evidence = new Evidence(today.Day, remaining, level, share * weight);
            isOver = recovery.Add(evidence.OfRecoveryTo(level), ShiftLimits.Recovery);
        }

        if (recovery.IsQuiet)
        {
            sectors.Add(days[sureDays..]);
            sureDays = days.Count;
        }

        return isOver;
    }

    /// <param name="clearedDay">Null for one that is still open. Otherwise the days that showed it to be over are no part of it.</param>
    public FoundShift Found(int? clearedDay, Noise power)
    {
        var its = clearedDay is null ? days : days[..sureDays];
        return new FoundShift(new Episode(its[0].Day, raisedDay, clearedDay), its, isDrift, Testimony.Of(its, power, !isDrift));
    }

    private double Excess(ObservedDay day) => isDrift ? day.ByWind - day.KnownDrop : day.Drop;
}
