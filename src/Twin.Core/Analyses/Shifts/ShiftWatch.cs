using Twin.Core.Alerts;
using Twin.Core.Analyses.Comparisons;
using Twin.Core.Compare;
using Twin.Core.Days;
using Twin.Core.Numerics;
using Twin.Core.Telemetry;

namespace Twin.Core.Analyses.Shifts;

/// <param name="Days">From the onset to the last day before the recovery.</param>
internal sealed record FoundShift(Alert Alert, DayRange Days);

/// <summary>
/// Answers "has it dropped?" for one turbine, day by day, from the days before only.
/// <list type="number">
/// <item><see cref="ShiftEvidence"/> sets the day's energy ratio at partial load, and its mean wind, against the other turbines.</item>
/// <item><see cref="ShiftDetector"/> adds up what goes beyond an allowance, until a sum reaches its threshold.</item>
/// <item>The onset is the day from which (Σ weight × excess)² / Σ weight is largest: the most likely start of a step.</item>
/// <item><see cref="ShiftAttribution"/> calls it a drifting anemometer if the wind reading explains it, and otherwise underperformance.</item>
/// <item>The alert clears once the days of recovery add up in their turn.</item>
/// </list>
/// The sums are those of E. S. Page, "Continuous inspection schemes" (Biometrika, 1954), and the constants were set with
/// the accuracy benchmark. It misses a loss that hits the whole farm at once. A slow loss is absorbed into the
/// baseline, and is reported as <c>degradation</c>. On a lone turbine, a drift cannot be told from a loss.
/// </summary>
/// <param name="hasOtherCause">Whether a drop of that size on those days shows in a signal other than the wind, such as the pitch.</param>
internal sealed class ShiftWatch(TurbineTwin twin, Func<DayRange, double, bool> hasOtherCause)
{
    // A day on which the others barely ran is passed over, since its weather would drown the comparison. A week of them is not.
    private const int AloneAfterDays = 7;

    // A drop that was raised longer ago than this stands, even if a drift is found then.
    private const int RetractionDays = 90;

    // By then the turbine's usual offset from the farm has followed a change.
    private const int ChangeDays = 90;

    private readonly List<int> changeDays = [.. BeforeAndAfter.ChangeDaysOf(twin).Order()];
    private int lastChangeDay;
    private WeightedMean dropSinceChange;

    // The days that may yet turn out to be the start of a shift, and those of the shift that is open.
    private readonly List<ObservedDay> pending = [];
    private readonly List<ObservedDay> affected = [];
    private ShiftDetector detector = new();
    private LossSectors sectors = new();
    private Shift shift;
    private int sectorDays;
    private int daysAlone = AloneAfterDays;

    // Open sets these before anything reads them.
    private Epoch epoch = null!;
    private ShiftEvidence evidence = null!;
    private ObservedDay today = null!;

    private enum Shift
    {
        None,
        Underperformance,
        Drift,
    }

    public List<FoundShift> Found { get; } = [];

    /// <summary>Per judged day, the ratio against the other turbines less its usual value, in %.</summary>
    public Dictionary<int, double> AgainstFarmPct { get; } = [];

    /// <summary>A turbine that seems to improve, as after an upgrade or with an anemometer that reads low, would make all the others seem to drop.</summary>
    public bool Trusted => shift == Shift.None && !detector.SeemsToRise && dropSinceChange.Value.IsAtLeastOrUnknown(-LeastAllowance);

    private double LeastAllowance => twin.Settings.Alerts.UnderperformancePct / 100;

    /// <summary>Starts a day, and returns its ratio and wind less this turbine's usual offsets. Each is NaN where the day says too little.</summary>
    public (double Ratio, double Wind) Open(DaySummary day)
    {
        var current = twin.EpochOn(day.Day);
        if (current != epoch)
        {
            Close(day.Day);
            epoch = current;
            var knowsAir = !double.IsNaN(epoch.Calibration?.Air.TemperatureC ?? double.NaN);
            evidence = new ShiftEvidence(
                LeastAllowance,
                Math.Max(day.Day, twin.Span.FirstDay),
                knowsAir,
                knowsDirection: epoch.Calibration?.Direction is not null
            );
        }

        today = new ObservedDay(day, twin.ModelOn(day.Day).RatedKw);
        return (evidence.RatioLessOffset(today), evidence.WindLessOffset(today));
    }

    /// <summary>Judges the day that was opened last.</summary>
    public void Judge(PeerView ratios, PeerView winds)
    {
        Compare(ratios, winds);
        FollowChange();
        pending.Add(today);
        while (pending[0].Day < today.Day - BeforeAndAfter.MostDaysBack)
        {
            pending.RemoveAt(0);
        }

        if (shift != Shift.None)
        {
            affected.Add(today);
        }

        if (today.Day >= epoch.HealthyUntilDay)
        {
            Detect();
        }

        // Days join the baselines only once they have proved not to be the start of a shift.
        if (shift == Shift.None && detector.IsQuiet)
        {
            pending.ForEach(evidence.Learn);
            pending.Clear();
        }
    }

    /// <summary>Brings an alert that is still open up to date.</summary>
    public void Finish()
    {
        if (shift != Shift.None)
        {
            Found[^1] = Describe(Found[^1].Alert.RaisedMs, null);
        }
    }

    private void FollowChange()
    {
        var changeDay = changeDays.FindLast(day => day <= today.Day && today.Day < day + ChangeDays);
        if (changeDay != lastChangeDay)
        {
            lastChangeDay = changeDay;
            dropSinceChange = default;
        }

        if (changeDay > 0 && today.Peers > 0)
        {
            dropSinceChange.Add(today.Drop, today.Weight);
        }
    }

    private void Compare(PeerView ratios, PeerView winds)
    {
        evidence.Compare(today, ratios, winds);
        if (today.Peers > 0)
        {
            daysAlone = 0;
            AgainstFarmPct[today.Day] = 100 * (Math.Exp(-today.Drop) - 1);
            return;
        }

        if (!double.IsNaN(today.Ratio))
        {
            daysAlone++;
        }

        if (daysAlone > AloneAfterDays)
        {
            today.Drop = today.OwnDrop;
        }
    }

    private void Detect()
    {
        if (FindDrift() is { } drifted)
        {
            Raise(Shift.Drift, drifted);
        }
        else if (shift != Shift.None)
        {
            if (shift == Shift.Drift && WasNoDrift())
            {
                shift = Shift.Underperformance;
                detector = new ShiftDetector();
            }

            FollowRecovery();
        }
        else if (!double.IsNaN(today.Drop))
        {
            DetectStep();
        }
    }

    // Returns the days of a drift that the wind reading itself has just shown, or null.
    private List<ObservedDay>? FindDrift()
    {
        if (shift == Shift.Drift || double.IsNaN(today.WindExcess))
        {
            return null;
        }

        detector.AddWind(today.WindExcess, evidence.WindAllowance);
        var sign = detector.WindSign;
        if (sign == 0)
        {
            return null;
        }

        // A week of one weather can move a wind reading as much. A drift stays.
        var days = shift == Shift.Underperformance ? [.. affected] : pending.FromOnset(day => sign * day.WindExcess);
        if (days.Count < Baseline.SpellDays)
        {
            return null;
        }

        detector.ForgetWind();
        return IsAnemometer(days) && ShiftAttribution.IsItsOwn(days) ? days : null;
    }

    private void DetectStep()
    {
        var limits = evidence.LimitsWith(today.Peers);
        detector.AddRatio(today, limits);
        var dropped = detector.HasDropped(limits) ? pending.FromOnset(day => day.Drop) : null;
        if (dropped is not null && ShiftAttribution.IsItsOwn(dropped))
        {
            detector.ForgetDrop();
            if (IsAnemometer(dropped))
            {
                Raise(Shift.Drift, dropped);
            }
            else if (ShiftDetector.IsLargeEnough(dropped.Mean(day => day.Drop), limits))
            {
                Raise(Shift.Underperformance, dropped);
            }
        }
        else if (detector.HasRisen(limits))
        {
            detector.ForgetRise();
            var risen = pending.FromOnset(day => -day.Drop);
            if (risen.Count >= Baseline.SpellDays && IsAnemometer(risen))
            {
                Raise(Shift.Drift, risen);
            }
        }
    }

    // The real wind at one turbine can run high for weeks, so the reading is blamed only where nothing else is.
    private bool IsAnemometer(List<ObservedDay> days) =>
        ShiftAttribution.IsAnemometer(days, evidence.WindMarginOver(days)) && !HasOtherCause(days);

    // A large drift is raised before the other signals have had the days that they need, so they are asked once more.
    private bool WasNoDrift() =>
        ShiftAttribution.WasNoDrift(affected, LeastAllowance) || (affected.Count == Baseline.SpellDays && HasOtherCause(affected));

    private bool HasOtherCause(List<ObservedDay> days) =>
        days.Mean(day => day.Drop) is > 0 and var drop && hasOtherCause(new DayRange(days[0].Day, days[^1].Day), drop);

    private void FollowRecovery()
    {
        if (!double.IsNaN(Excess(today)))
        {
            // A drift is raised while it is still small, so it must shrink further than the allowance to count as over.
            var leastLevel = shift == Shift.Drift ? 0 : LeastAllowance;
            var weight = today.Peers > 0 ? today.Weight : today.Weight / ShiftEvidence.LoneMultiple;
            var size = affected.Mean(Excess);
            var share = shift == Shift.Drift ? ShiftAttribution.ShareOfDriftRecovery(today, size) : sectors.ShareOf(today);
            detector.AddRecovery(Excess(today), size, leastLevel, share * weight);
        }

        today.Recovery = detector.RecoverySum;
        if (today.Recovery == 0)
        {
            affected.Skip(sectorDays).ToList().ForEach(sectors.Add);
            sectorDays = affected.Count;
        }

        if (detector.HasRecovered)
        {
            Close(today.Day + 1);
        }
    }

    // How much of the open shift a day shows, as a change of the energy ratio.
    private double Excess(ObservedDay day) => shift == Shift.Drift ? ShiftAttribution.PowerPerWind * day.WindExcess : day.Drop;

    private void Raise(Shift kind, List<ObservedDay> days)
    {
        var nowMs = EventTime.StartOfDay(today.Day + 1);
        var takesBackDrop = shift == Shift.Underperformance && ExplainsDrop(days, Found[^1].Alert.RaisedMs, nowMs);
        Close(today.Day + 1);
        if (takesBackDrop)
        {
            Found.RemoveAt(Found.Count - 1);
        }

        shift = kind;
        affected.AddRange(days);
        sectors = new LossSectors();
        days.ForEach(sectors.Add);
        sectorDays = days.Count;
        Found.Add(Describe(nowMs, null));
    }

    // A recent drop is taken back if the wind reading was already off when it was raised.
    private static bool ExplainsDrop(List<ObservedDay> drifted, long raisedMs, long nowMs) =>
        nowMs - raisedMs <= RetractionDays * EventTime.DayMs
        && ShiftAttribution.WasAlreadyDrifting(drifted.FindAll(day => EventTime.StartOfDay(day.Day) < raisedMs));

    private void Close(int day)
    {
        if (shift != Shift.None)
        {
            // The days of the recovery are no part of the shift.
            if (detector.RecoverySum > 0)
            {
                var firstRecovered = affected.FindLastIndex(seen => seen.Recovery == 0) + 1;
                affected.RemoveRange(firstRecovered, affected.Count - firstRecovered);
            }

            Found[^1] = Describe(Found[^1].Alert.RaisedMs, EventTime.StartOfDay(day));
        }

        shift = Shift.None;
        detector = new ShiftDetector();
        pending.Clear();
        affected.Clear();
    }

    private FoundShift Describe(long raisedMs, long? clearedMs)
    {
        var alert = shift == Shift.Drift ? ShiftAlerts.Drift(affected, raisedMs) : ShiftAlerts.Underperformance(affected, raisedMs);
        return new FoundShift(alert with { ClearedMs = clearedMs }, new DayRange(affected[0].Day, affected[^1].Day));
    }
}
