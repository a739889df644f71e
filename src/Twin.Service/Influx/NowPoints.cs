using Twin.Core.Performance;
using Twin.Core.Telemetry;
using Twin.Service.Health;
using Twin.Service.Ledger;
using Twin.Service.Live;
using Twin.Service.Monitoring;

namespace Twin.Service.Influx;

/// <summary>
/// Reports each turbine's present, stamped with the clock. A panel that asks only for the newest reports is then empty
/// when Twin has stopped, where any other point would go on showing the last good state. They are deleted each midnight.
/// </summary>
internal sealed class NowPoints(Fleet fleet, AlertLedger ledger, TimeProvider clock)
{
    public const string Measurement = "turbine_now";

    // A large fleet's round is spread over about this many batches, so that the current samples in them are not held up.
    private const int BatchesPerRound = 40;
    private const int LeastPerBatch = 100;

    // The dashboards believe a report for 90 seconds, which allows for a slow batch and for clocks that differ a little.
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(10);

    private readonly Queue<LiveTurbine> round = [];
    private int perBatch;
    private long? lastAt;
    private int? lastDay;

    public void Add(InfluxBatch batch)
    {
        var nowMs = clock.NowMs();
        if (round.Count == 0 && (lastAt is not { } at || clock.GetElapsedTime(at) >= Pause))
        {
            BeginRound(nowMs, batch);
        }

        for (var written = 0; written < perBatch && round.TryDequeue(out var turbine); written++)
        {
            lock (fleet.Gate)
            {
                fleet.Try(turbine, () => Write(turbine, nowMs, batch.Lines), evenIfFailed: true);
            }
        }
    }

    private void BeginRound(long nowMs, InfluxBatch batch)
    {
        lock (fleet.Gate)
        {
            fleet.Turbines.ToList().ForEach(round.Enqueue);
        }

        if (EventTime.Day(nowMs) > lastDay)
        {
            foreach (var farm in round.Select(turbine => turbine.Id.Farm).Distinct())
            {
                // The last reports stay, since deleting a whole series is what upsets the index of InfluxDB 1.6.
                batch.DeleteBefore(Measurement, farm, nowMs - EventTime.SlotMs);
            }
        }

        perBatch = Math.Max(LeastPerBatch, round.Count / BatchesPerRound);
        lastDay = EventTime.Day(nowMs);
        lastAt = round.Count > 0 ? clock.GetTimestamp() : null;
    }

    private void Write(LiveTurbine turbine, long nowMs, LineProtocol lines)
    {
        if (TurbineNow.Of(turbine, ledger, nowMs) is not { } now)
        {
            return;
        }

        lines.Begin(LineProtocol.Series(Measurement, ("farm", now.Farm), ("turbine", now.Turbine)));
        lines.Field("state="u8, now.State);
        lines.Field("label="u8, LabelOf(now));
        lines.Field("status_code="u8, now.Status?.Code ?? "");
        lines.Field("status_text="u8, now.Status?.Text ?? "");
        lines.Field("alerts="u8, string.Join(", ", now.Alerts.Select(listed => listed.Alert.Rule).Distinct()));
        lines.Field("currency="u8, now.Currency);
        lines.Field("heard_ms="u8, EventTime.FromUtc(now.Heard));
        lines.Field("power_kw="u8, now.PowerKw);
        lines.Field("expected_kw="u8, now.ExpectedKw);
        lines.Field("wind_speed_ms="u8, now.WindSpeedMs);
        lines.Field("running="u8, now.Running ? 1 : 0);
        lines.Field("stopped="u8, now.State == TurbineState.Stopped.Name() ? 1 : 0);
        lines.Field("silent="u8, now.State == TurbineNow.NoData ? 1 : 0);
        lines.Field("open_alerts="u8, now.Alerts.Count);
        lines.Field("month_energy_kwh="u8, now.Month.EnergyKwh);
        lines.Field("month_lost_kwh="u8, now.Month.LostKwh);
        lines.Field("month_lost_revenue="u8, now.Month.LostRevenue);
        lines.Field("year_energy_kwh="u8, now.Year.EnergyKwh);
        lines.Field("year_lost_kwh="u8, now.Year.LostKwh);
        lines.Field("year_lost_revenue="u8, now.Year.LostRevenue);
        if (turbine.Twin.Calendar is { IsUtc: false } calendar)
        {
            lines.Field("time_zone="u8, calendar.Name);
        }

        lines.End(nowMs);
    }

    // A tile in Grafana takes its large text and its colour from one value.
    private static string LabelOf(TurbineNow now)
    {
        var label = $"{now.Turbine} {now.State.Replace('_', ' ')}";
        return now.Alerts.Count > 0 ? $"{label} ⚠" : label;
    }
}
