using Twin.Core.Reports;
using Twin.Core.Telemetry;
using Twin.Service.Ledger;

namespace Twin.Service.Influx;

/// <summary>A point for each alert, at the time when it was raised.</summary>
internal static class AlertPoints
{
    public const string Measurement = "turbine_alert";

    public static void Add(AlertPage page, InfluxBatch batch)
    {
        if (!page.IsUnsent)
        {
            return;
        }

        var turbine = page.Turbine;
        if (page.HasWithdrawal)
        {
            batch.DeleteAll(Measurement, turbine.Id.Farm, turbine.Id.Turbine);
        }

        page.Send(entry => Write(turbine.Id, entry, batch.Lines));
        batch.Turbines.Add(turbine);
    }

    // Every field is always written, so that none can keep an old value.
    private static void Write(TurbineId turbine, LedgerEntry entry, LineProtocol lines)
    {
        var alert = entry.Alert;
        (string, string)[] tags = [("farm", turbine.Farm), ("rule", alert.Rule), ("turbine", turbine.Turbine)];

        // As a tag, the component keeps apart the alerts that one rule raises on several at the same moment.
        lines.Begin(LineProtocol.Series(Measurement, alert.Component is null ? tags : [("component", alert.Component), .. tags]));
        lines.Field("id="u8, alert.Id);
        lines.Field("incident="u8, alert.Incident);
        lines.Field("severity="u8, ReportJson.NameOf(alert.Severity));
        lines.Field("severity_rank="u8, (int)alert.Severity);
        lines.Field("message="u8, alert.Message);
        lines.Field("cause="u8, alert.Cause is { } cause ? ReportJson.NameOf(cause) : "");
        lines.Field("evidence="u8, string.Join(' ', alert.Evidence));
        lines.Field("open="u8, alert.Cleared is null ? 1 : 0);
        lines.Field("acknowledged="u8, entry.Acknowledged is null ? 0 : 1);
        lines.Field("onset_ms="u8, EventTime.FromUtc(alert.Onset));
        lines.Field("cleared_ms="u8, alert.Cleared is { } cleared ? EventTime.FromUtc(cleared) : 0);
        lines.Field("size_pct="u8, OrZero(alert.SizePct));
        lines.Field("lost_kwh="u8, OrZero(alert.LostKwh));
        lines.Field("lost_revenue="u8, OrZero(alert.LostRevenue));
        lines.End(EventTime.FromUtc(alert.Raised));
    }

    private static double OrZero(double value) => double.IsFinite(value) ? value : 0;
}
