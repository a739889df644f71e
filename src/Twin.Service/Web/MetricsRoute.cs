using Microsoft.AspNetCore.Routing;
using Prometheus;
using Twin.Core.Reports;
using Twin.Service.Health;
using Twin.Service.Influx;
using Twin.Service.Monitoring;

namespace Twin.Service.Web;

/// <summary>
/// Prometheus metrics, read from the service's own counts at each scrape so that the path of a sample pays nothing for them.
/// </summary>
internal static class MetricsRoute
{
    public static void Map(IEndpointRouteBuilder routes, Vitals vitals, InfluxSender? influx)
    {
        var registry = Metrics.NewCustomRegistry();
        var metrics = Metrics.WithCustomRegistry(registry);
        DotNetStats.Register(registry);
        var samples = metrics.CreateCounter("twin_samples_total", "Samples since the store was created, by what became of them.", "result");
        var replaced = metrics.CreateCounter(
            "twin_replaced_samples_total",
            "Accepted samples that gave a known time and signal another value."
        );
        var messages = metrics.CreateCounter("twin_source_messages_total", "Messages since the service started.", "source");
        var badValues = metrics.CreateCounter(
            "twin_source_bad_values_total",
            "Values left out for their quality since the service started.",
            "source"
        );
        var written = metrics.CreateCounter("twin_influx_points_total", "Points written to InfluxDB since the service started.");
        var refused = metrics.CreateCounter("twin_influx_partly_refused_total", "Batches of which InfluxDB refused a part.");
        var problems = metrics.CreateGauge("twin_problem", "1 while a part of the service is out of order.", "part");
        (Gauge Gauge, Func<VitalSigns, double> Value)[] gauges =
        [
            (metrics.CreateGauge("twin_ready", "1 while samples are taken in."), signs => signs.Ready ? 1 : 0),
            (metrics.CreateGauge("twin_turbines", "Turbines in the store."), signs => signs.Turbines),
            (metrics.CreateGauge("twin_open_alerts", "Alerts that have not cleared."), signs => signs.OpenAlerts),
            (metrics.CreateGauge("twin_lag_seconds", "How far the engine is behind the samples received."), signs => signs.LagS),
            (metrics.CreateGauge("twin_influx_unsent_days", "Turbine-days that InfluxDB lacks."), signs => signs.UnsentDays),
            (metrics.CreateGauge("twin_unsent_notifications", "Notifications that wait for their receiver."), signs =>
                signs.UnsentNotifications
            ),
        ];
        registry.AddBeforeCollectCallback(() =>
        {
            var signs = vitals.Read();
            samples.WithLabels("accepted").IncTo(signs.Samples.Accepted);
            samples.WithLabels("duplicate").IncTo(signs.Samples.Duplicate);
            samples.WithLabels("rejected").IncTo(signs.Samples.Rejected);
            replaced.IncTo(signs.Samples.Replaced);
            foreach (var source in signs.Sources)
            {
                messages.WithLabels(source.Name).IncTo(source.Messages);
                badValues.WithLabels(source.Name).IncTo(source.BadValues);
            }

            written.IncTo(influx?.PointsWritten ?? 0);
            refused.IncTo(influx?.PartlyRefused ?? 0);
            foreach (var (gauge, value) in gauges)
            {
                gauge.Set(value(signs));
            }

            foreach (var part in Enum.GetValues<Part>().Select(part => ReportJson.NameOf(part)))
            {
                problems.WithLabels(part).Set(signs.Problems.ContainsKey(part) ? 1 : 0);
            }
        });
        routes.MapMetrics("/metrics", registry);
    }
}
