using Twin.Core.Packing;
using Twin.Core.Reports;
using Twin.Core.Telemetry;
using Twin.Scada.Sources;
using Twin.Service.Health;
using Twin.Service.Ingest;
using Twin.Service.Ledger;
using Twin.Service.Live;
using Twin.Service.Notifications;
using Twin.Service.Storage;

namespace Twin.Service.Monitoring;

/// <summary>How the service is doing at one moment.</summary>
/// <param name="Computing">Turbines whose figures lag their samples.</param>
/// <param name="LagS">How long ago the samples were received that the engine is now taking in.</param>
/// <param name="DataAgeS">How long ago the newest interval of any turbine began.</param>
/// <param name="UnsentDays">Days of any turbine that InfluxDB lacks.</param>
internal sealed record VitalSigns(
    bool Ready,
    SampleCounts Samples,
    long Events,
    int Turbines,
    int Computing,
    int OpenAlerts,
    double LagS,
    double DataAgeS,
    int UnsentDays,
    long UnsentNotifications,
    IReadOnlyDictionary<string, string> Problems,
    IReadOnlyList<SourceReport> Sources
);

/// <summary>The one source of the figures in the status route, the metrics and InfluxDB's service measurement.</summary>
internal sealed class Vitals(
    Fleet fleet,
    AlertLedger ledger,
    SourceHealth sources,
    Store store,
    NotificationSettings notifications,
    ServiceStatus status,
    TimeProvider clock
)
{
    /// <summary>Tells this service from others that share its broker and InfluxDB.</summary>
    public required string Instance { get; init; }

    public required bool WritesToInflux { get; init; }

    public VitalSigns Read()
    {
        var nowMs = clock.NowMs();
        var reports = sources.Review();
        lock (fleet.Gate)
        {
            var turbines = fleet.Turbines;
            var newestMs = turbines.Max(turbine => turbine.Twin.Days is [.., var last] ? last.Received.LastMs : (long?)null);
            return new VitalSigns(
                status.NotReady is null,
                new SampleCounts
                {
                    Accepted = turbines.Sum(turbine => turbine.Progress.Accepted),
                    Duplicate = turbines.Sum(turbine => turbine.Progress.Duplicate),
                    Replaced = turbines.Sum(turbine => turbine.Progress.Replaced),
                    Rejected = store.Rejections.Count(),
                },
                turbines.Sum(turbine => (long)turbine.Twin.Events.Count),
                turbines.Count,
                turbines.Count(turbine => turbine.Stale),
                ledger.Pages.Sum(page => page.Open.Count),
                (double)(nowMs - (fleet.BehindSinceMs ?? nowMs)) / EventTime.SecondMs,
                (double?)(nowMs - newestMs) / EventTime.SecondMs ?? double.NaN,
                !WritesToInflux ? 0 : turbines.Sum(turbine => turbine.Unsent.Count + (turbine.Unsent.StoredDailyFrom is null ? 0 : 1)),
                store.Outbox.Waiting(notifications.Channels),
                status.Problems.ToDictionary(problem => ReportJson.NameOf(problem.Key), problem => problem.Value),
                reports
            );
        }
    }
}
