using Twin.Core.Alerts;
using Twin.Core.Days;
using Twin.Core.Performance;
using Twin.Core.Telemetry;

namespace Twin.Core.Analyses.Troubles;

/// <summary>Turns the raise and clear events that days hold into alerts. <see cref="IntervalWatch"/> has the conditions.</summary>
internal sealed class TroubleAnalysis : Analysis
{
    public const string StoppedInWind = "stopped_in_wind";
    public const string Icing = "icing";
    public const string SensorFault = "sensor_fault";
    public const string YawActivity = "yaw_activity";
    public const string NoData = "no_data";

    public override string Name => "troubles";

    public override IReadOnlyList<string> Rules => [StoppedInWind, Icing, SensorFault, YawActivity, NoData];

    public override IEnumerable<Alert> Follow(TurbineTwin twin)
    {
        var days = twin.Days;
        var alerts = new List<Alert>();
        var open = new Dictionary<(Trouble, Signal), int>();
        for (var i = twin.Span.FirstIndex; i <= twin.Span.LastIndex && i < days.Count; i++)
        {
            foreach (var happened in days[i].Events)
            {
                if (happened.Raised)
                {
                    open[(happened.Trouble, happened.Signal)] = alerts.Count;
                    alerts.Add(Raise(happened) with { LostKwh = days[twin.Span.LastIndex].Carry.Watch.LostSoFarKwh(happened.Trouble) });
                }
                else if (open.Remove((happened.Trouble, happened.Signal), out var at))
                {
                    alerts[at] = alerts[at] with { ClearedMs = happened.TimeMs, LostKwh = double.IsNaN(alerts[at].LostKwh) ? double.NaN : happened.LostKwh };
                }
            }
        }

        alerts.RemoveAll(alert => alert.Rule == NoData && alert.ClearedMs - alert.OnsetMs <= twin.AllowedSilenceMs);
        if (twin.Settings.Excluded.Count > 0)
        {
            alerts = [.. alerts.Select(alert => alert.Rule == NoData ? OutsideExclusions(twin, alert) : alert).OfType<Alert>()];
        }

        if (twin.Events.Count > 0)
        {
            alerts = [.. alerts.Select(alert => alert.Rule == StoppedInWind ? StopAlerts.Explained(twin, alert) : alert).OfType<Alert>()];
        }

        return alerts.GroupBy(alert => (alert.Rule, alert.RaisedMs)).Select(together => together.Aggregate(Join));
    }

    public override IReadOnlyList<Picture> Pictures(TurbineTwin twin, Alert alert) => [TroublePicture.Of(twin, alert)];

    public static Alert Raise(TroubleEvent raised)
    {
        var since = FormattableString.Invariant($"{EventTime.ToUtc(raised.OnsetMs):yyyy-MM-dd HH:mm} UTC");
        var (rule, severity, message) = raised.Trouble switch
        {
            Trouble.Stopped => (StoppedInWind, Severity.Critical, $"Stood still in good wind from {since}; check the controller's fault log and the grid connection."),
            Trouble.Icing => (Icing, Severity.Warning, $"Power fell far below the twin in freezing air from {since}; check the blades for ice."),
            Trouble.YawHunting => (YawActivity, Severity.Warning, $"The yaw drive kept moving for hours from {since}; check the wind vane and the controller's dead band."),
            Trouble.YawStuck => (YawActivity, Severity.Warning, $"The nacelle sat still from {since} while the wind moved on; check the yaw drive, its brake and the position sensor."),
            Trouble.Silence when raised.Problem == SensorProblem.Blank => (NoData, Severity.Warning, $"Its rows have held no value at all from {since}; check the turbine's link and the mapping of its signals."),
            Trouble.Silence => (NoData, Severity.Warning, $"No telemetry after {since}; check the turbine's link and the gateway that publishes it."),
            Trouble.OtherSensor => (SensorFault, Severity.Warning, $"The signal {raised.Signal.Name()} read values that cannot be real from {since}; check its sensor and its unit."),
            _ => (SensorFault, Severity.Warning, SensorMessage(raised.Problem, since)),
        };
        return new Alert(rule, severity, raised.OnsetMs, raised.TimeMs, null, message);
    }

    // The time that is excluded does not count towards a silence. Null where the rest is too short.
    private static Alert? OutsideExclusions(TurbineTwin twin, Alert silence)
    {
        var dueMs = twin.Settings.SilenceDueMs(silence.OnsetMs);
        return silence.ClearedMs <= dueMs ? null : silence with { RaisedMs = dueMs };
    }

    // An alert is known by its rule and time, so sensors that fail together share one, which lasts until the last is sound.
    private static Alert Join(Alert first, Alert second) => first with
    {
        OnsetMs = Math.Min(first.OnsetMs, second.OnsetMs),
        ClearedMs = first.ClearedMs is { } firstMs && second.ClearedMs is { } secondMs ? Math.Max(firstMs, secondMs) : null,
        Message = $"{first.Message} {second.Message}",
    };

    private static string SensorMessage(SensorProblem problem, string since) => problem switch
    {
        SensorProblem.MissingWind => $"Wind speed was missing from {since}; check the anemometer and its mapping.",
        SensorProblem.MissingPower => $"Power was missing from {since}; check the power meter and its mapping.",
        SensorProblem.FrozenWind => $"Wind speed repeated the same value from {since}; check the anemometer and the data link.",
        SensorProblem.FrozenPower => $"Power repeated the same value from {since}; check the power meter and the data link.",
        SensorProblem.FrozenTogether => $"Wind speed and power repeated the same values from {since}; check whether the gateway still reaches the turbine.",
        SensorProblem.ImpossiblePower => $"Power read values that the turbine cannot give from {since}; check its unit and its mapping, and the rating.",
        SensorProblem.IcedAnemometer => $"Power was far above what the measured wind allows in freezing air from {since}; check the anemometer's heating.",
        _ => $"Wind speed read values that cannot be real from {since}; check the anemometer and its wiring.",
    };
}
