using System.Runtime.CompilerServices;
using Twin.Core.Alerts;
using Twin.Core.Days;
using Twin.Core.Performance;
using Twin.Core.Telemetry;
using Twin.Core.Troubles;

namespace Twin.Core.Analyses.Troubles;

/// <summary>Turns the raise and clear events that days hold into alerts. <see cref="IntervalWatch"/> has the conditions.</summary>
internal sealed class TroubleAnalysis : Analysis
{
    public const string StoppedInWind = "stopped_in_wind";
    public const string Icing = "icing";
    public const string SensorFault = "sensor_fault";
    public const string YawActivity = "yaw_activity";
    public const string NoData = "no_data";

    private readonly ConditionalWeakTable<TurbineTwin, Past> pasts = [];

    public override string Name => "troubles";

    public override IReadOnlyList<string> Rules => [StoppedInWind, Icing, SensorFault, YawActivity, NoData];

    public override IReadOnlyList<Alert> Settled(TurbineTwin twin) => PastOf(twin).Settled;

    public override IEnumerable<Alert> Follow(TurbineTwin twin)
    {
        List<Spell> spells = [.. PastOf(twin).Unsettled];
        if (twin.Days.Count > 0)
        {
            Add(twin.Days[twin.Span.LastIndex], spells);
        }

        return AlertsOf(twin, spells);
    }

    public override IReadOnlyList<Picture> Pictures(TurbineTwin twin, Alert alert) => [TroublePicture.Of(twin, alert)];

    public static Alert Raise(TroubleEvent raised, SiteCalendar calendar)
    {
        var since = calendar.Format(raised.OnsetMs);
        var (rule, severity, message) = raised.Trouble switch
        {
            Trouble.Stopped when raised.Problem == SensorProblem.MissingPower => (
                StoppedInWind,
                Severity.Critical,
                $"Sent good wind but no power from {since}, so it has stopped or is cut off; "
                    + "check the controller's fault log and the grid connection."
            ),
            Trouble.Stopped => (
                StoppedInWind,
                Severity.Critical,
                $"Stood still in good wind from {since}; check the controller's fault log and the grid connection."
            ),
            Trouble.Icing => (
                Icing,
                Severity.Warning,
                $"Power fell far below the twin in freezing air from {since}; check the blades for ice."
            ),
            Trouble.YawHunting => (
                YawActivity,
                Severity.Warning,
                $"The yaw drive kept moving for hours from {since}; check the wind vane and the controller's dead band."
            ),
            Trouble.YawStuck => (
                YawActivity,
                Severity.Warning,
                $"The nacelle sat still from {since} while the wind moved on; check the yaw drive, its brake and the position sensor."
            ),
            Trouble.Silence when raised.Problem == SensorProblem.Blank => (
                NoData,
                Severity.Warning,
                $"Its rows have held no value at all from {since}; check the turbine's link and the mapping of its signals."
            ),
            Trouble.Silence => (
                NoData,
                Severity.Warning,
                $"No telemetry after {since}; check the turbine's link and the gateway that publishes it."
            ),
            Trouble.OtherSensor => (
                SensorFault,
                Severity.Warning,
                $"The signal {raised.Signal.Name()} read values that cannot be real from {since}; check its sensor and its unit."
            ),
            _ => (SensorFault, Severity.Warning, SensorMessage(raised.Problem, since)),
        };
        return new Alert(rule, severity, raised.OnsetMs, raised.TimeMs, null, message) { Fault = FaultOf(raised) };
    }

    private static string? FaultOf(TroubleEvent raised) =>
        raised.Trouble switch
        {
            Trouble.Sensor => SensorFaults.Of(raised.Problem),
            Trouble.OtherSensor => raised.Signal.Name(),
            Trouble.YawHunting or Trouble.YawStuck => raised.Trouble.ToString(),
            _ => null,
        };

    private Past PastOf(TurbineTwin twin)
    {
        var version = (twin.PastVersion, twin.Events.Version);
        if (pasts.TryGetValue(twin, out var past) && past.Version == version)
        {
            return past;
        }

        var spells = new List<Spell>();
        foreach (var day in twin.FinishedDays)
        {
            Add(day, spells);
        }

        // One that is over may share its alert with one that is not: see Join.
        var openMs = spells.Where(spell => spell.Cleared is null).Select(spell => spell.Raised.TimeMs).ToHashSet();
        var settled = AlertsOf(twin, spells.Where(spell => !openMs.Contains(spell.Raised.TimeMs)));
        past = new Past(version, [.. settled], spells.FindAll(spell => openMs.Contains(spell.Raised.TimeMs)));
        pasts.AddOrUpdate(twin, past);
        return past;
    }

    private static void Add(DaySummary day, List<Spell> spells)
    {
        foreach (var happened in day.Events)
        {
            if (happened.Raised)
            {
                spells.Add(new Spell(happened, null));
                continue;
            }

            var at = spells.FindLastIndex(spell => spell.Raised.Trouble == happened.Trouble && spell.Raised.Signal == happened.Signal);
            if (at >= 0 && spells[at].Cleared is null)
            {
                spells[at] = spells[at] with { Cleared = happened };
            }
        }
    }

    private static IEnumerable<Alert> AlertsOf(TurbineTwin twin, IEnumerable<Spell> spells) =>
        spells
            .Select(spell => AlertOf(twin, spell))
            .OfType<Alert>()
            .GroupBy(alert => (alert.Rule, alert.RaisedMs))
            .Select(together => together.Aggregate(Join));

    // Null where the spell turns out to raise none.
    private static Alert? AlertOf(TurbineTwin twin, Spell spell)
    {
        var lostKwh = twin.Days[twin.Span.LastIndex].Carry.Watch.LostSoFarKwh(spell.Raised.Trouble);
        if (spell.Cleared is { } cleared && !double.IsNaN(lostKwh))
        {
            lostKwh = cleared.LostKwh;
        }

        // Blank power measures no loss, which is not to say that there is none.
        if (spell.Raised is { Trouble: Trouble.Stopped, Problem: SensorProblem.MissingPower } && lostKwh == 0)
        {
            lostKwh = double.NaN;
        }

        var alert = Raise(spell.Raised, twin.Calendar) with { ClearedMs = spell.Cleared?.TimeMs, LostKwh = lostKwh };
        return alert.Rule switch
        {
            NoData when alert.ClearedMs - alert.OnsetMs <= twin.AllowedSilenceMs => null,
            NoData when twin.Settings.Excluded.Count > 0 => OutsideExclusions(twin, alert),
            StoppedInWind when twin.Events.Count > 0 => StopAlerts.Explained(twin, alert),
            _ => alert,
        };
    }

    // The time that is excluded does not count towards a silence. Null where the rest is too short.
    private static Alert? OutsideExclusions(TurbineTwin twin, Alert silence)
    {
        var dueMs = twin.Settings.SilenceDueMs(silence.OnsetMs);
        return silence.ClearedMs <= dueMs ? null : silence with { RaisedMs = dueMs };
    }

    // An alert is known by its rule and time, so sensors that fail together share one, which lasts until the last is sound.
    private static Alert Join(Alert first, Alert second) =>
        first with
        {
            OnsetMs = Math.Min(first.OnsetMs, second.OnsetMs),
            ClearedMs = first.ClearedMs is { } firstMs && second.ClearedMs is { } secondMs ? Math.Max(firstMs, secondMs) : null,
            Message = $"{first.Message} {second.Message}",
        };

    private static string SensorMessage(SensorProblem problem, string since) =>
        problem switch
        {
            SensorProblem.MissingWind => $"Wind speed was missing from {since}; check the anemometer and its mapping.",
            SensorProblem.MissingPower => $"Power was missing from {since}; check the power meter and its mapping.",
            SensorProblem.FrozenWind => $"Wind speed repeated the same value from {since}; check the anemometer and the data link.",
            SensorProblem.FrozenPower => $"Power repeated the same value from {since}; check the power meter and the data link.",
            SensorProblem.FrozenTogether =>
                $"Wind speed and power repeated the same values from {since}; check whether the gateway still reaches the turbine.",
            SensorProblem.ImpossiblePower =>
                $"Power read values that the turbine cannot give from {since}; check its unit and its mapping, and the rating.",
            SensorProblem.IcedAnemometer =>
                $"Power was far above what the measured wind allows in freezing air from {since}; check the anemometer's heating.",
            _ => $"Wind speed read values that cannot be real from {since}; check the anemometer and its wiring.",
        };

    private sealed record Spell(TroubleEvent Raised, TroubleEvent? Cleared);

    /// <summary>What the finished days hold.</summary>
    private sealed record Past((int Days, int Events) Version, List<Alert> Settled, List<Spell> Unsettled);
}
