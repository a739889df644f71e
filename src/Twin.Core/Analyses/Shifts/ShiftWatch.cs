using Twin.Core.Analyses.Comparisons;
using Twin.Core.Compare;
using Twin.Core.Days;
using Twin.Core.Numerics;

namespace Twin.Core.Analyses.Shifts;

/// <summary>
/// Answers "has it dropped?" for one turbine, day by day, from the days before only.
/// <list type="number">
/// <item><see cref="ShiftEvidence"/> sets the day's energy ratio at partial load, and its mean wind, against the other turbines.</item>
/// <item>A <see cref="Detector"/> for each side of each adds up what goes beyond the allowance, until it has enough.</item>
/// <item><see cref="ShiftAttribution"/> calls it a drifting anemometer if the wind reading explains it, and otherwise a drop.</item>
/// <item><see cref="OpenShift"/> follows it until the days of recovery add up in their turn.</item>
/// </list>
/// It misses a loss that hits the whole farm at once. A slow loss is absorbed into the baseline, and is reported as
/// <c>degradation</c>. On a lone turbine, a drift cannot be told from a loss.
/// </summary>
/// <param name="hasOtherCause">Whether a drop of that size on those days shows in a signal other than the wind, such as the pitch.</param>
internal sealed class ShiftWatch(TurbineTwin twin, Func<DayRange, double, bool> hasOtherCause)
{
    private readonly RecentChange change = new(twin);
    private readonly List<FoundShift> ended = [];

    // The days that may yet turn out to be the start of a shift.
    private readonly List<ObservedDay> pending = [];
    private Detector drop;
    private Detector rise;
    private Detector windHigh;
    private Detector windLow;
    private OpenShift? shift;
    private int daysAlone = ShiftLimits.AloneAfterDays;

    // Open sets these before anything reads them.
    private Epoch epoch = null!;
    private ShiftEvidence evidence = null!;
    private ObservedDay today = null!;

    /// <summary>Per judged day, the ratio against the other turbines less its usual value, in %.</summary>
    public Dictionary<int, double> AgainstFarmPct { get; } = [];

    // A turbine that seems to improve, as after an upgrade or with an anemometer that reads low, would make all the others seem to drop.
    private bool CountsAsPeer =>
        shift is null && rise.Sum < ShiftLimits.Drop.RaiseSum / 2 && change.Drop.IsAtLeastOrUnknown(-LeastAllowance);

    private double LeastAllowance => twin.Settings.Alerts.UnderperformancePct / 100;

    /// <summary>Those so far, in order.</summary>
    public List<FoundShift> Found() => shift is null ? ended : [.. ended, shift.WithAllDays(null)];

    /// <summary>
    /// Starts a day, and returns its ratio and wind less its usual offsets. Each is NaN where it does not count for the others.
    /// </summary>
    public (double Ratio, double Wind) Open(DaySummary day)
    {
        var current = twin.EpochOn(day.Day);
        if (current != epoch)
        {
            BeginAnew(shift?.WithoutRecovery(day.Day - 1));
            epoch = current;
            evidence = new ShiftEvidence(
                LeastAllowance,
                day.Day,
                knowsAir: epoch.Calibration is { KnowsAir: true },
                knowsDirection: epoch.Calibration?.Direction is not null
            );
        }

        today = new ObservedDay(day, twin.ModelOn(day.Day).RatedKw);
        return CountsAsPeer ? (evidence.RatioLessOffset(today), evidence.WindLessOffset(today)) : (double.NaN, double.NaN);
    }

    /// <summary>Judges the day that was opened last.</summary>
    public void Judge(PeerView ratios, PeerView winds)
    {
        Compare(ratios, winds);
        change.Add(today);
        pending.RemoveAll(day => day.Day < today.Day - OutputLimits.MostDaysBack);
        (shift?.Days ?? pending).Add(today);
        if (today.Day >= epoch.HealthyUntilDay)
        {
            Detect();
        }

        // Days join the baselines only once they have proved not to be the start of a shift.
        if (drop.IsQuiet && rise.IsQuiet && windHigh.IsQuiet && windLow.IsQuiet)
        {
            pending.ForEach(evidence.Learn);
            pending.Clear();
        }
    }

    private void Compare(PeerView ratios, PeerView winds)
    {
        evidence.Compare(today, ratios, winds);
        if (today.Peers > 0)
        {
            daysAlone = 0;
            AgainstFarmPct[today.Day] = ContrastPictures.InPct(-today.Drop);
        }
        else if (!double.IsNaN(today.Ratio))
        {
            daysAlone++;
        }

        if (daysAlone > ShiftLimits.AloneAfterDays)
        {
            today.Drop = today.OwnDrop;
        }
    }

    private void Detect()
    {
        if (FindDrift() is { } drifted)
        {
            Raise(drifted, isDrift: true);
        }
        else if (shift is not null)
        {
            if (shift.IsDrift && WasNoDrift(shift.Days))
            {
                shift.BecomeDrop();
            }

            if (shift.HasRecovered(LeastAllowance))
            {
                BeginAnew(shift.WithoutRecovery(today.Day));
            }
        }
        else if (!double.IsNaN(today.Drop))
        {
            DetectStep();
        }
    }

    // Returns the days of a drift that the wind reading itself has just shown, or null.
    private List<ObservedDay>? FindDrift()
    {
        if (shift is { IsDrift: true } || double.IsNaN(today.WindExcess))
        {
            return null;
        }

        var readsHigh = windHigh.Add(new Evidence(today.Day, today.WindExcess, evidence.WindAllowance), ShiftLimits.Wind);
        var readsLow = windLow.Add(new Evidence(today.Day, -today.WindExcess, evidence.WindAllowance), ShiftLimits.Wind);
        if (!readsHigh && !readsLow)
        {
            return null;
        }

        // A week of one weather can move a wind reading as much. A drift stays.
        var sign = windHigh.Sum > windLow.Sum ? 1 : -1;
        var days = shift?.Days ?? pending.FromOnset(day => sign * day.WindExcess);
        if (days.Count < Baseline.SpellDays)
        {
            return null;
        }

        windHigh = windLow = default;
        return IsAnemometer(days) && ShiftAttribution.IsItsOwn(days) ? days : null;
    }

    private void DetectStep()
    {
        var limits = evidence.LimitsWith(today.Peers);
        var hasDropped = drop.Add(new Evidence(today.Day, today.Drop, limits.Allowance, today.Weight), limits.Detector);

        // Against a single peer, a rise cannot be told from that peer's drop.
        var hasRisen = rise.Add(
            new Evidence(today.Day, today.Peers > 1 ? -today.Drop : 0, limits.Allowance, today.Weight),
            limits.Detector
        );
        var dropped = hasDropped ? pending.FromOnset(day => day.Drop) : null;
        if (dropped is not null && ShiftAttribution.IsItsOwn(dropped))
        {
            drop = default;
            var isDrift = IsAnemometer(dropped);
            if (isDrift || limits.IsLargeEnough(dropped.Mean(day => day.Drop)))
            {
                Raise(dropped, isDrift);
            }
        }
        else if (hasRisen)
        {
            rise = default;
            var risen = pending.FromOnset(day => -day.Drop);
            if (risen.Count >= Baseline.SpellDays && IsAnemometer(risen))
            {
                Raise(risen, isDrift: true);
            }
        }
    }

    // The real wind at one turbine can run high for weeks, so the reading is blamed only where nothing else is.
    private bool IsAnemometer(List<ObservedDay> days) =>
        ShiftAttribution.IsAnemometer(days, evidence.WindMarginOver(days)) && !HasOtherCause(days);

    // A large drift is raised before the other signals have had the days that they need, so they are asked once more.
    private bool WasNoDrift(List<ObservedDay> days) =>
        ShiftAttribution.WasNoDrift(days, LeastAllowance) || (days.Count == Baseline.SpellDays && HasOtherCause(days));

    private bool HasOtherCause(List<ObservedDay> days) =>
        days.Mean(day => day.Drop) is > 0 and var size && hasOtherCause(new DayRange(days[0].Day, days[^1].Day), size);

    // A drift takes the place of an open drop. If the wind reading was already off when that was raised, it is taken back.
    private void Raise(List<ObservedDay> days, bool isDrift)
    {
        var takesBack =
            shift is not null
            && today.Day - shift.RaisedDay <= ShiftLimits.RetractionDays
            && ShiftAttribution.WasAlreadyDrifting(days.FindAll(day => day.Day <= shift.RaisedDay));
        BeginAnew(takesBack ? null : shift?.WithAllDays(today.Day));
        shift = new OpenShift(days, isDrift);
    }

    private void BeginAnew(FoundShift? justEnded)
    {
        if (justEnded is not null)
        {
            ended.Add(justEnded);
        }

        shift = null;
        drop = rise = windHigh = windLow = default;
        pending.Clear();
    }
}
