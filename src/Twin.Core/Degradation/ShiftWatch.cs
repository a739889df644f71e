using Twin.Core.Alerts;
using Twin.Core.Engine;
using Twin.Core.Telemetry;

namespace Twin.Core.Degradation;

/// <summary>
/// Answers "has it dropped?" for one turbine, day by day, from the days before only. It follows the energy ratio at
/// partial load and the mean wind, each against the other turbines. A drop that the wind reading explains is a
/// drifting anemometer, and any other is underperformance. Figures are logarithms, so a difference is a relative change.
/// </summary>
internal sealed class ShiftWatch(TurbineTwin twin)
{
    private const double RaiseSum = 0.25;
    private const double ClearSum = 0.15;
    private const double DriftRaiseSum = 0.15;

    // An allowance is at least this many SDs of the turbine's own two-week means.
    private const double FarmSds = 1.5;
    private const double LoneSds = 2;
    private const double DriftSds = 2.5;

    // With no peers, weather is not removed. With no thermometer either, nor is a season of ±7 %, until a year has shown it.
    private const double LoneMultiple = 2;
    private const double UnknownSeasonAllowance = 0.10;
    private const int SeasonKnownDays = 330;
    private const int SeasonTerms = 4;

    private const double LeastDriftAllowance = 0.015;

    // At partial load, 1 % of wind is worth about this many % of power.
    private const double PowerPerWind = 2.5;
    private const double ExplainedShare = 0.6;
    private const int RetractionDays = 90;

    private const double LeastHours = 2;
    private const double FullHours = 6;
    private const double LeastWindHours = 22;
    private const double LeastWindMs = 4;
    private const double MostIdleHours = 3;

    private readonly List<Observed> pending = [];
    private readonly List<Observed> affected = [];
    private Baseline farmRatio = new(0, 0);
    private Baseline ownRatio = new(0, 0);
    private Baseline farmWind = new(0, 0);
    private Cusum drop;
    private Cusum windHigh;
    private Cusum windLow;
    private Cusum recovery;
    private Shift shift;
    private Epoch? epoch;
    private int firstDay;
    private Observed today = null!;

    private enum Shift
    {
        None,
        Underperformance,
        Drift,
    }

    public List<Alert> Alerts { get; } = [];

    /// <summary>Per judged day, the ratio against the other turbines less its usual value, in %.</summary>
    public Dictionary<int, double> AgainstFarmPct { get; } = [];

    public bool Trusted => shift == Shift.None;

    /// <summary>Starts a day, and returns its ratio and wind less this turbine's usual offsets. Each is NaN where the day says too little.</summary>
    public (double Ratio, double Wind) Open(DaySummary day)
    {
        if (twin.EpochOn(day.Day) is var current && current != epoch)
        {
            Close(day.Day);
            (epoch, firstDay) = (current, Math.Max(day.Day, twin.Span.FirstDay));
            (farmRatio, ownRatio, farmWind) = (new Baseline(180, 0), new Baseline(730, SeasonTerms), new Baseline(730, Angle.Sectors));
        }

        ref readonly var sums = ref day.Sums;
        var idleHours = sums.StateHours[(int)Performance.TurbineState.Stopped] + sums.StateHours[(int)Performance.TurbineState.Curtailed];
        var windKnown = sums.WindHours >= LeastWindHours && sums.MeanWindMs >= LeastWindMs && idleHours <= MostIdleHours;
        today = new Observed(day, sums.PartialHours >= LeastHours ? Math.Log(sums.PartialRatio) : double.NaN, windKnown ? Math.Log(sums.MeanWindMs) : double.NaN);
        Harmonics.FillYearly(day.Day, today.Season);
        for (var sector = 0; sector < Angle.Sectors; sector++)
        {
            today.Directions[sector] = windKnown ? day.Spread.RoseWindRun[sector] / sums.WindRun : 0;
        }

        return (today.Ratio - farmRatio.Expected([]), today.Wind - farmWind.Expected(today.Directions));
    }

    public void Judge(PeerView ratios, PeerView winds)
    {
        (today.FarmRatio, today.FarmWind) = (ratios.Farm, winds.Farm);
        today.OwnDrop = ownRatio.Ready ? ownRatio.Expected(today.Season) - today.Ratio : double.NaN;
        today.WindExcess = farmWind.Ready ? today.Wind - farmWind.Expected(today.Directions) - winds.Others : double.NaN;
        var inFarm = ratios.Count > 0 && farmRatio.Ready;
        today.Drop = inFarm ? ratios.Others - (today.Ratio - farmRatio.Expected([])) : today.OwnDrop;
        today.Peers = inFarm ? ratios.Count : 0;
        today.Allowance = Allowance(inFarm);
        if (inFarm && !double.IsNaN(today.Drop))
        {
            AgainstFarmPct[today.Day.Day] = 100 * (Math.Exp(-today.Drop) - 1);
        }

        if (shift != Shift.None)
        {
            affected.Add(today);
        }

        pending.Add(today);
        if (today.Day.Day >= epoch!.HealthyUntilDay)
        {
            Detect();
        }

        // Days join the baselines only once they have proved not to be the start of a shift.
        if (shift == Shift.None && drop.Sum + windHigh.Sum + windLow.Sum == 0)
        {
            pending.ForEach(Learn);
            pending.Clear();
        }
    }

    /// <summary>Brings an alert that is still open up to date.</summary>
    public void Finish()
    {
        if (shift != Shift.None)
        {
            Alerts[^1] = Describe(Alerts[^1].RaisedMs);
        }
    }

    private double Allowance(bool inFarm)
    {
        var least = twin.Settings.Alerts.UnderperformancePct / 100;
        if (inFarm)
        {
            return Math.Max(least, (FarmSds * farmRatio.SpellSd) + farmRatio.LevelError);
        }

        var seasonUnknown = !ownRatio.UsesFeatures && double.IsNaN(epoch!.Calibration?.Air.TemperatureC ?? double.NaN);
        return Math.Max(seasonUnknown ? UnknownSeasonAllowance : LoneMultiple * least, (LoneSds * ownRatio.SpellSd) + ownRatio.LevelError);
    }

    private void Detect()
    {
        var driftAllowance = Math.Max(LeastDriftAllowance, (DriftSds * farmWind.SpellSd) + farmWind.LevelError);
        if (shift != Shift.Drift && !double.IsNaN(today.WindExcess))
        {
            windHigh.Step(today.WindExcess, driftAllowance, 1);
            windLow.Step(-today.WindExcess, driftAllowance, 1);
            if (Math.Max(windHigh.Sum, windLow.Sum) >= DriftRaiseSum)
            {
                var days = FromOnset(day => day.WindExcess * (windHigh.Sum > windLow.Sum ? 1 : -1));
                (windHigh, windLow) = (default, default);

                // A neighbour's wake or stop changes the real wind, and then power follows. A faulty reading moves the ratio instead.
                var wind = Mean(days, day => day.WindExcess);
                if (Mean(days, day => day.Drop) / wind > 1 && IsItsOwn(days))
                {
                    Raise(Shift.Drift, days);
                    return;
                }
            }
        }

        if (shift != Shift.None)
        {
            Recover();
        }
        else if (!double.IsNaN(today.Drop))
        {
            drop.Step(today.Drop, today.Allowance, today.Weight);
            if (drop.Sum >= RaiseSum && FromOnset(day => day.Drop) is var days && IsItsOwn(days))
            {
                var wind = Mean(days, day => day.WindExcess);
                var explained = PowerPerWind * wind > ExplainedShare * Mean(days, day => day.Drop) && wind > (2 * farmWind.SpellSd) + farmWind.LevelError;
                Raise(explained ? Shift.Drift : Shift.Underperformance, days);
            }
        }
    }

    // Two turbines that differ do not say which one changed. The one whose own ratio moved did.
    private static bool IsItsOwn(List<Observed> days) =>
        Mean(days, day => day.Peers) > 1.5 || Mean(days, day => day.OwnDrop) / Mean(days, day => day.Drop) > 0.5;

    // A shift is over once days have stayed nearer to normal than to its size.
    private void Recover()
    {
        Func<Observed, double> excess = shift == Shift.Drift ? day => PowerPerWind * day.WindExcess : day => day.Drop;
        if (!double.IsNaN(excess(today)))
        {
            var size = Mean(affected, excess);
            recovery.Step(-Math.Sign(size) * excess(today), -Math.Abs(size) / 3, today.Weight);
        }

        today.Recovery = recovery.Sum;
        if (recovery.Sum >= ClearSum)
        {
            Close(today.Day.Day + 1);
        }
    }

    private void Raise(Shift kind, List<Observed> days)
    {
        var nowMs = EventTime.StartOfDay(today.Day.Day + 1);
        var explainsOpenDrop = shift == Shift.Underperformance && Mean(days, day => day.Drop) > 0 && nowMs - Alerts[^1].RaisedMs <= RetractionDays * EventTime.DayMs;
        Close(today.Day.Day + 1);
        if (explainsOpenDrop)
        {
            Alerts.RemoveAt(Alerts.Count - 1);
        }

        shift = kind;
        affected.AddRange(days);
        Alerts.Add(Describe(nowMs));
    }

    private void Close(int day)
    {
        if (shift != Shift.None)
        {
            // The days of the recovery are no part of the shift.
            var recovered = recovery.Sum > 0 ? affected.Count - 1 - affected.FindLastIndex(seen => seen.Recovery == 0) : 0;
            affected.RemoveRange(affected.Count - recovered, recovered);
            Alerts[^1] = Describe(Alerts[^1].RaisedMs) with { ClearedMs = EventTime.StartOfDay(day) };
        }

        (shift, drop, windHigh, windLow, recovery) = (Shift.None, default, default, default, default);
        pending.Clear();
        affected.Clear();
    }

    private Alert Describe(long raisedMs)
    {
        var onsetMs = EventTime.StartOfDay(affected[0].Day.Day);
        var since = EventTime.FormatDay(affected[0].Day.Day);
        if (shift == Shift.Drift)
        {
            var offPct = 100 * (Math.Exp(Mean(affected[^Math.Min(affected.Count, 30)..], day => day.WindExcess)) - 1);
            return new Alert(AlertRules.SensorFault, Severity.Warning, onsetMs, raisedMs, null, FormattableString.Invariant(
                $"The anemometer drifted from {since} to read {Math.Abs(offPct):0.0} % {(offPct > 0 ? "high" : "low")} against the other turbines, while power did not follow; check its bearing and calibration."))
            { SizePct = offPct };
        }

        var share = 1 - Math.Exp(-Mean(affected, day => day.Drop));
        var against = Mean(affected, day => day.Peers) >= 0.5 ? "the other turbines" : "its own past";
        return new Alert(AlertRules.Underperformance, Severity.Warning, onsetMs, raisedMs, null, FormattableString.Invariant(
            $"Output below rated power dropped by {100 * share:0.0} % against {against} from {since}; check pitch calibration, yaw alignment and the blades."))
        {
            SizePct = -100 * share,
            LostKwh = share * affected.Sum(day => day.Day.Sums.BelowRatedExpectedKwh),
        };
    }

    private void Learn(Observed day)
    {
        ownRatio.UsesFeatures = day.Day.Day - firstDay >= SeasonKnownDays && ownRatio.Count >= SeasonKnownDays / 3;
        Add(ownRatio, day.Ratio, day.Season);
        Add(farmRatio, day.Ratio - day.FarmRatio, []);
        Add(farmWind, day.Wind - day.FarmWind, day.Directions);

        static void Add(Baseline baseline, double value, double[] features)
        {
            if (!double.IsNaN(value))
            {
                baseline.Add(value, features);
            }
        }
    }

    // The pending days from the most likely start of a step in the figure.
    private List<Observed> FromOnset(Func<Observed, double> excess)
    {
        double sum = 0, weight = 0, best = 0;
        var onset = pending.Count - 1;
        for (var i = pending.Count - 1; i >= 0; i--)
        {
            if (excess(pending[i]) is var value && !double.IsNaN(value))
            {
                (sum, weight) = (sum + (pending[i].Weight * value), weight + pending[i].Weight);
                (best, onset) = sum > 0 && sum * sum / weight > best ? (sum * sum / weight, i) : (best, onset);
            }
        }

        return pending[onset..];
    }

    private static double Mean(List<Observed> days, Func<Observed, double> figure)
    {
        double sum = 0, weight = 0;
        foreach (var day in days)
        {
            if (figure(day) is var value && !double.IsNaN(value))
            {
                (sum, weight) = (sum + (day.Weight * value), weight + day.Weight);
            }
        }

        return sum / weight;
    }

    private sealed class Observed(DaySummary day, double ratio, double wind)
    {
        public DaySummary Day => day;

        public double Ratio => ratio;

        public double Wind => wind;

        public double Weight { get; } = Math.Clamp(day.Sums.PartialHours, LeastHours, FullHours) / FullHours;

        public double[] Season { get; } = new double[SeasonTerms];

        public double[] Directions { get; } = new double[Angle.Sectors];

        public double FarmRatio { get; set; }

        public double FarmWind { get; set; }

        /// <summary>Against the other turbines where there are any, and otherwise the same as <see cref="OwnDrop"/>.</summary>
        public double Drop { get; set; }

        public double OwnDrop { get; set; }

        public double WindExcess { get; set; }

        public double Allowance { get; set; }

        public int Peers { get; set; }

        /// <summary>The evidence of recovery after this day.</summary>
        public double Recovery { get; set; }
    }
}
