using Twin.Core.Alerts;
using Twin.Core.Days;
using Twin.Core.Farm;
using Twin.Core.Telemetry;

namespace Twin.Core.Reports;

/// <summary>An alert as users see it. Where a price is set, its sentence states the cost.</summary>
internal sealed record AlertReport(
    string Rule,
    DateTime Raised,
    DateTime? Cleared,
    string Id,
    Severity Severity,
    DateTime Onset,
    string Message,
    double SizePct,
    double LostKwh,
    double LostRevenue
)
{
    /// <summary>The same for alerts that are one thing to a person. One that an earlier release stored stands alone at first.</summary>
    public string Incident
    {
        get => field ?? Id;
        init;
    }

    public string? Component { get; init; }

    public AlertCause? Cause { get; init; }

    public bool? Confirmed { get; init; }

    public IReadOnlyList<string> Evidence { get; init; } = [];

    public static AlertReport Of(FarmTwin farm, TurbineTwin twin, Alert alert)
    {
        var money = twin.Settings.Money;
        var cost = money.ValueOf(alert.LostKwh);
        var worth = cost > 0 ? FormattableString.Invariant($", worth {cost:#,0} {money.Currency}").TrimEnd() : "";
        var lost = FormattableString.Invariant($" ({alert.LostKwh:#,0} kWh lost{(alert.ClearedMs is null ? " so far" : "")}{worth});");
        return new AlertReport(
            alert.Rule,
            EventTime.ToUtc(alert.RaisedMs),
            alert.ClearedMs is { } clearedMs ? EventTime.ToUtc(clearedMs) : null,
            alert.IdOn(twin.Id),
            alert.Severity,
            EventTime.ToUtc(alert.OnsetMs),
            alert.LostKwh >= 1 ? string.Join(lost, alert.Message.Split(';', 2)) : alert.Message,
            alert.SizePct,
            alert.LostKwh,
            cost
        )
        {
            Incident = farm.Incidents().Of(twin.Id, alert),
            Component = alert.Component,
            Cause = alert.Cause,
            Confirmed = alert.Confirmed,
            Evidence = alert.Evidence,
        };
    }
}
