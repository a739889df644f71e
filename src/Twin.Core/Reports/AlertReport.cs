using Twin.Core.Alerts;
using Twin.Core.Settings;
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
    public string? Component { get; init; }

    public AlertCause? Cause { get; init; }

    public bool? Confirmed { get; init; }

    public IReadOnlyList<string> Evidence { get; init; } = [];

    public static AlertReport Of(TurbineId turbine, Alert alert, MoneySettings money)
    {
        var cost = money.ValueOf(alert.LostKwh);
        var worth = cost > 0 ? FormattableString.Invariant($", worth {cost:#,0} {money.Currency}").TrimEnd() : "";
        var lost = FormattableString.Invariant($" ({alert.LostKwh:#,0} kWh lost{(alert.ClearedMs is null ? " so far" : "")}{worth});");
        return new AlertReport(
            alert.Rule,
            EventTime.ToUtc(alert.RaisedMs),
            alert.ClearedMs is { } clearedMs ? EventTime.ToUtc(clearedMs) : null,
            alert.IdOn(turbine),
            alert.Severity,
            EventTime.ToUtc(alert.OnsetMs),
            alert.LostKwh >= 1 ? string.Join(lost, alert.Message.Split(';', 2)) : alert.Message,
            alert.SizePct,
            alert.LostKwh,
            cost
        )
        {
            Component = alert.Component,
            Cause = alert.Cause,
            Confirmed = alert.Confirmed,
            Evidence = alert.Evidence,
        };
    }
}
