using Twin.Core.Alerts;
using Twin.Core.Analyses.Alignment;
using Twin.Core.Analyses.Caps;
using Twin.Core.Analyses.Deratings;
using Twin.Core.Analyses.Troubles;
using Twin.Core.Compare;
using Twin.Core.Telemetry;

namespace Twin.Core.Incidents;

/// <summary>Something that can strike several turbines at once.</summary>
/// <param name="WithinMs">Alerts whose onsets are at most this far apart began together.</param>
/// <param name="SpreadMs">No onset is further than this from the first, so that a busy farm's faults form no endless chain.</param>
internal sealed record CommonCause(string Name, long WithinMs, long SpreadMs);

/// <summary>When a fault counts as having come back.</summary>
/// <param name="QuietDays">It is a new fault if it has stayed away for longer than this.</param>
/// <param name="LongestDays">It is a new incident this long after the first alert, so that people hear of it again.</param>
internal sealed record Recurrence(int QuietDays, int LongestDays);

/// <summary>What may make an alert one incident with others.</summary>
/// <param name="Cause">
/// Null for a fault of one turbine. Rules that judge a turbine against the others have taken out what the farm shares, so two
/// such alerts on one day are a coincidence.
/// </param>
internal readonly record struct IncidentKind(CommonCause? Cause, Recurrence Recurrence)
{
    // The grid, the park controller or the link. It may stop one turbine, cut off the next, and freeze the values of a third.
    [Limit("ms", Basis.Policy)]
    public static readonly CommonCause Outage = new("outage", 30 * EventTime.MinuteMs, 3 * EventTime.HourMs);

    // A change in the gateway, such as a unit, or temperatures that are no longer sent.
    [Limit("ms", Basis.Policy)]
    private static readonly CommonCause Signals = Outage with { Name = "signals" };

    // Ice builds up at its own pace on each turbine, and a limit shows on each only once its wind is strong enough.
    [Limit("ms", Basis.Policy)]
    private static readonly CommonCause Ice = new("ice", 3 * EventTime.HourMs, 12 * EventTime.HourMs);

    [Limit("ms", Basis.Policy)]
    private static readonly CommonCause PowerLimit = Ice with { Name = "limit" };

    // A turbine stops for many reasons, so only a prompt return is likely to be the same one.
    [Limit("days", Basis.Policy)]
    private static readonly Recurrence Trip = new(QuietDays: 3, LongestDays: 30);

    // Each spell of icing weather needs its own precautions against ice throw.
    [Limit("days", Basis.Policy)]
    private static readonly Recurrence Weather = new(QuietDays: 1, LongestDays: 30);

    // Many faults show only in some winds or temperatures, which a month usually brings again.
    [Limit("days", Basis.Policy)]
    private static readonly Recurrence Defect = new(QuietDays: 30, LongestDays: 365);

    // An encoder that loses its north, or an anemometer that slips, waits for the next service, and may hold for months in between.
    [Limit("days", Basis.Policy)]
    private static readonly Recurrence Slipping = new(QuietDays: 90, LongestDays: 365);

    public static IncidentKind Of(Alert alert) =>
        alert.Rule switch
        {
            TroubleAnalysis.StoppedInWind or TroubleAnalysis.NoData => new(Outage, Trip),
            TroubleAnalysis.Icing => new(Ice, Weather),
            TroubleAnalysis.SensorFault when alert.Cause == AlertCause.Anemometer => new(null, Slipping),
            TroubleAnalysis.SensorFault => new(CauseOfSensorFault(alert), Defect),
            DeratingAnalysis.Derating or CapAnalysis.Capped => new(PowerLimit, Defect),
            YawOffsetAnalysis.YawOffset => new(null, Slipping),
            _ => new(null, Defect),
        };

    private static CommonCause CauseOfSensorFault(Alert alert) =>
        alert.Fault switch
        {
            SensorFaults.Anemometer or SensorFaults.PowerMeter or SensorFaults.Feed => Outage,
            SensorFaults.Heating => Ice,
            _ => Signals,
        };
}
