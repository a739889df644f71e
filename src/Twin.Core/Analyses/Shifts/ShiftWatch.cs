using Twin.Core.Analyses.Comparisons;
using Twin.Core.Compare;
using Twin.Core.Days;
using Twin.Core.Numerics;
using Twin.Core.Telemetry;

namespace Twin.Core.Analyses.Shifts;

/// <summary>
/// Answers "has it dropped?" and "has its anemometer drifted?" for one turbine, day by day, from the days before only.
/// <list type="number">
/// <item><see cref="ShiftEvidence"/> gives the day's drop by two witnesses.</item>
/// <item>A <see cref="Detector"/> for each side of their mean, and of their gap, adds up what goes beyond the allowance.</item>
/// <item>Once one has enough, the <see cref="Testimony"/> of those days says whether it is a drop, a drift or neither.</item>
/// <item><see cref="OpenShift"/> follows it until the days of recovery add up in their turn. Meanwhile the verdict may change.</item>
/// </list>
/// It misses a loss that hits the whole farm at once. A slow loss is absorbed into the baseline, and is reported as
/// <c>degradation</c>. On a lone turbine, a drift cannot be told from a loss.
/// </summary>
/// <param name="hasOtherCause">Whether a drop of that size on those days shows in a signal other than the wind, such as the pitch.</param>
internal sealed class ShiftWatch(TurbineTwin twin, int neighbours, Func<DayRange, double, bool> hasOtherCause)
{
    private readonly RecentChange change = new(twin);
    private readonly List<FoundShift> ended = [];

    // The days that each witness has yet to learn. They may turn out to be the start of a drop, or for the ratios, of a drift.
    private readonly List<ObservedDay> pendingPower = [];
    private readonly List<ObservedDay> pendingRatios = [];
    private Detector falls;
    private Detector rises;
    private Detector readsHigh;
    private Detector readsLow;
    private OpenShift? drop;
    private OpenShift? drift;

    // Open sets these before anything reads them.
    private Epoch epoch = null!;
    private ShiftEvidence evidence = null!;
    private ObservedDay today = null!;

    /// <summary>Per judged day, the drop against the other turbines, as a gain in %.</summary>
    public Dictionary<int, double> AgainstFarmPct { get; } = [];

    public Sensitivity Sensitivity { get; } = new();

    // A turbine that seems to improve, as after an upgrade, would make all the others seem to drop.
    private bool CountsAsPeer =>
        drop is null && rises.Sum < ShiftLimits.Drop.RaiseSum / 2 && change.Drop.IsAtLeastOrUnknown(-LeastAllowance);

    private double LeastAllowance => twin.Settings.Alerts.UnderperformancePct / 100;

    /// <summary>Those so far.</summary>
    public List<FoundShift> Found() => [.. ended, .. OpenShifts().Select(shift => shift.Found(null, evidence.Power.Noise))];

    /// <summary>Starts a day, and returns what the other turbines may be set against.</summary>
    /// <returns>The day, or null. Its ratio less its usual offset, or NaN.</returns>
    public (ObservedDay? Day, double Ratio) Open(DaySummary day)
    {
        var current = twin.EpochOn(day.Day);
        if (current != epoch)
        {
            ended.AddRange(OpenShifts().Select(shift => shift.Found(day.Day - 1, evidence.Power.Noise)));
            SetDrop(null);
            SetDrift(null);
            epoch = current;
            evidence = new ShiftEvidence(
                LeastAllowance,
                day.Day,
                neighbours,
                knowsAir: epoch.Calibration is { KnowsAir: true },
                knowsDirection: epoch.Calibration is { SawDirection: true }
            );
        }

        today = new ObservedDay(day, twin.ModelOn(day.Day).RatedKw);
        return (CountsAsPeer ? today : null, CountsAsPeer && drift is null ? evidence.RatioLessOffset(today) : double.NaN);
    }

    /// <summary>Judges the day that was opened last.</summary>
    /// <param name="beside">See <see cref="ObservedDay.Neighbours"/>.</param>
    public void Judge(PeerView ratios, ObservedDay?[] beside)
    {
        today.Neighbours = beside;
        today.KnownDrift = drift?.Size ?? 0;
        today.KnownDrop = drift is null ? 0 : drop?.Size ?? 0;
        var limits = evidence.Compare(today, ratios, trustsWind: drift is null);
        if (today.Peers > 0)
        {
            AgainstFarmPct[today.Day] = ContrastPictures.InPct(-today.Drop);
        }

        change.Add(today);
        KeepPending(pendingPower);
        KeepPending(pendingRatios);
        if (drop is null)
        {
            Sensitivity.Add(today, limits);
        }

        // The second witness takes some days longer to learn than the first, which waits for it.
        var isPowerDue = neighbours > 0 && !evidence.Power.Ready && evidence.RatioDays < Baseline.SpellDays;
        if (today.Day >= epoch.HealthyUntilDay && !isPowerDue)
        {
            FollowDrift();
            FollowDrop(limits);
        }

        // Days join the baselines only once they have proved not to be the start of a shift.
        if (drop is null && falls.IsQuiet && rises.IsQuiet)
        {
            pendingPower.ForEach(evidence.Power.Learn);
            pendingPower.Clear();
            if (drift is null && readsHigh.IsQuiet && readsLow.IsQuiet)
            {
                pendingRatios.ForEach(evidence.LearnRatio);
                pendingRatios.Clear();
            }
        }
    }

    private IEnumerable<OpenShift> OpenShifts() => new[] { drop, drift }.OfType<OpenShift>();

    private void KeepPending(List<ObservedDay> pending)
    {
        pending.RemoveAll(day => day.Day < today.Day - OutputLimits.MostDaysBack);
        pending.Add(today);
    }

    private void FollowDrift()
    {
        if (drift is null)
        {
            DetectDrift();
        }
        else if (drift.HasRecovered(today, leastAllowance: 0))
        {
            ended.Add(drift.Found(today.Day, evidence.Power.Noise));
            SetDrift(null);
        }
        else if (drop is null && WasLoss(drift.Days))
        {
            var days = drift.Days[..^1];
            days.ForEach(day => day.TrustWind());
            SetDrop(new OpenShift(days, isDrift: false, today.Day));
            SetDrift(null);
        }
        else if (drop is null && WasWind(drift.Days))
        {
            SetDrift(null);
        }
        else if (IsLearned(drift))
        {
            ended.Add(drift.Found(today.Day, evidence.Power.Noise) with { HasBecomeUsual = true });
            evidence.ForgetRatios();
            drift.Days.ForEach(evidence.LearnRatio);
            SetDrift(null);
        }
    }

    private void DetectDrift()
    {
        if (double.IsNaN(today.Gap))
        {
            return;
        }

        var weight = Math.Min(1, today.ByPower.Weight);
        var isHigh = readsHigh.Add(new Evidence(today.Day, today.Gap, evidence.GapAllowance, weight), ShiftLimits.Drift);
        var isLow = readsLow.Add(new Evidence(today.Day, -today.Gap, evidence.GapAllowance, weight), ShiftLimits.Drift);
        if (!isHigh && !isLow)
        {
            return;
        }

        // A week of one weather can move a wind reading as much. A drift stays.
        var sign = readsHigh.Sum > readsLow.Sum ? 1 : -1;
        var days = pendingRatios.FromOnset(day => sign * day.Gap);
        if (days.Count < Baseline.SpellDays)
        {
            return;
        }

        readsHigh = readsLow = default;
        var lastWeek = days.Values(day => sign * day.ByWind).With(day => day.Value).TakeLast(Baseline.SpellDays / 2);
        if (lastWeek.Median() > evidence.GapAllowance && IsItsOwn(days) && IsAnemometer(days))
        {
            RaiseDrift(days);
        }
    }

    private void FollowDrop(StepLimits limits)
    {
        if (drop is null)
        {
            DetectDrop(limits);
        }
        else if (drop.HasRecovered(today, LeastAllowance))
        {
            ended.Add(drop.Found(today.Day, evidence.Power.Noise));
            SetDrop(null);
        }
        else if (drift is null && drop.Days.Count <= ShiftLimits.RetractionDays && IsAnemometer(drop.Days))
        {
            RaiseDrift(drop.Days);
        }
    }

    private void DetectDrop(StepLimits limits)
    {
        if (double.IsNaN(today.Drop))
        {
            return;
        }

        // Against a single peer, a rise cannot be told from that peer's drop.
        if (rises.Add(new Evidence(today.Day, today.Peers > 1 ? -today.Drop : 0, limits.Allowance, today.Weight), limits.Detector))
        {
            rises = default;
        }

        if (!falls.Add(new Evidence(today.Day, today.Drop, limits.Allowance, today.Weight), limits.Detector))
        {
            return;
        }

        var days = pendingPower.FromOnset(day => day.Drop);
        var testimony = Testimony.Of(days, evidence.Power.Noise, lessKnownDrift: true);

        // An anemometer that reads low for some days can hide a real loss from the first witness, which gets two weeks to show it.
        if (!IsItsOwn(days) || (testimony.IsWindAlone && days.Count < Baseline.SpellDays))
        {
            return;
        }

        falls = default;
        if (drift is null && IsAnemometer(days))
        {
            RaiseDrift(days);
        }
        else if (limits.IsLargeEnough(testimony.Drop) && !testimony.IsWindAlone)
        {
            SetDrop(new OpenShift(days, isDrift: false, today.Day));
        }
    }

    // Whether the twin has learned mostly from the new reading, so that the one before it was the odd one.
    private bool IsLearned(OpenShift open) =>
        open.Days.Count > Math.Max(evidence.RatioDays, ShiftLimits.DriftSizeDays) && today.Day <= EventTime.Day(epoch.LearnedUntilMs);

    // Two turbines that differ do not say which one changed. The one whose own ratio moved did.
    private static bool IsItsOwn(List<ObservedDay> days) =>
        days.Mean(day => day.Peers) > ShiftLimits.MostPeersOfAPair
        || days.Mean(day => day.OwnDrop) / days.Mean(day => day.ByWind) > ShiftLimits.LeastOwnShare;

    // The real wind at one turbine can run high for weeks, so the reading is blamed only where nothing else is.
    private bool IsAnemometer(List<ObservedDay> days) =>
        Testimony.Of(days, evidence.Power.Noise, lessKnownDrift: false).IsAnemometer && !HasOtherCause(days);

    // A large drift is raised before the other signals have had the days that they need, so they are asked once more.
    private bool WasLoss(List<ObservedDay> days)
    {
        if (days.Count > ShiftLimits.RetractionDays)
        {
            return false;
        }

        var testimony = Testimony.Of(days, evidence.Power.Noise, lessKnownDrift: false);
        return testimony.ByWind > LeastAllowance && (testimony.MayBeLoss || (days.Count == Baseline.SpellDays && HasOtherCause(days)));
    }

    private bool WasWind(List<ObservedDay> days) =>
        days.Count <= ShiftLimits.RetractionDays && Testimony.Of(days, evidence.Power.Noise, lessKnownDrift: false).HasPowerMovedMore;

    private bool HasOtherCause(List<ObservedDay> days) =>
        days.Mean(day => day.ByWind) is > 0 and var size && hasOtherCause(new DayRange(days[0].Day, days[^1].Day), size);

    // An open drop that the neighbours' power never showed is taken back.
    private void RaiseDrift(List<ObservedDay> days)
    {
        if (drop is not null && !Testimony.Of(drop.Days, evidence.Power.Noise, lessKnownDrift: false).LeansToLoss)
        {
            SetDrop(null);
        }

        SetDrift(new OpenShift(days, isDrift: true, today.Day));
        falls = rises = default;
    }

    private void SetDrop(OpenShift? open)
    {
        drop = open;
        falls = rises = default;
        pendingPower.Clear();
        pendingRatios.Clear();
    }

    private void SetDrift(OpenShift? open)
    {
        drift = open;
        readsHigh = readsLow = default;
        pendingRatios.Clear();
    }
}
