using Microsoft.Extensions.Hosting;
using Twin.Service.Health;
using Twin.Service.Monitoring;
using Twin.Service.Scheduling;
using Twin.Service.Storage;

namespace Twin.Service.Influx;

/// <summary>Keeps InfluxDB up to date. While it is away this waits, and nothing else does.</summary>
internal sealed class InfluxWorker(InfluxSender sender, Engine engine, Store store, ServiceStatus status, Vitals vitals, TimeProvider clock)
    : BackgroundService
{
    /// <summary>Everything is written again when this file appears in the data folder. It is then removed.</summary>
    public const string ResyncRequestFile = "resync.request";

    private const string Restored =
        "The store is older than what it has written to InfluxDB, as after a restore, "
        + "so Grafana may show data that the store lacks. Run 'twin resync' to remove that.";

    private const string Version3 =
        "The server is InfluxDB 3, which cannot delete points and may keep the older of two values for a point. "
        + "Grafana may therefore show figures and open alerts that no longer hold. "
        + "Use InfluxDB 1 or 2. The console and the API are not affected.";

    private static readonly TimeSpan IdlePause = TimeSpan.FromMilliseconds(250);

    // Lets the samples of a large fleet share a request, at a small cost in delay.
    private static readonly TimeSpan LeastPause = TimeSpan.FromMilliseconds(40);
    private static readonly TimeSpan VitalsPause = TimeSpan.FromSeconds(10);

    private readonly SemaphoreSlim computed = new(0);
    private readonly byte[] vitalsSeries = LineProtocol.Series("twin_service", ("instance", vitals.Instance));
    private (DateTimeOffset At, long Read)? lastVitals;

    public override void Dispose()
    {
        computed.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        engine.Computed += Wake;
        await engine.CatchUpAsync(stoppingToken);
        var send = Retry.Forever(
            error => error is InfluxException || StoreErrors.CanPass(error),
            error =>
                status.Fail(
                    Part.Influx,
                    error is InfluxException
                        ? $"{error.Message} Nothing is lost: it gets its points when it is back."
                        : $"{store.Describe(error)}. InfluxDB waits."
                )
        );
        var request = Path.Combine(store.Folder, ResyncRequestFile);
        while (true)
        {
            var requested = File.Exists(request);
            if (requested)
            {
                sender.Resync();
            }

            var more = await send.ExecuteAsync(SendAsync, stoppingToken);
            status.Recover(Part.Influx);
            if (requested && !sender.ResyncWaits)
            {
                File.Delete(request);
            }

            if (!more)
            {
                await Task.Delay(LeastPause, stoppingToken);
                await computed.WaitAsync(IdlePause, stoppingToken);
            }
        }
    }

    private async ValueTask<bool> SendAsync(CancellationToken cancellation)
    {
        try
        {
            return await sender.SendAsync(AddVitals, cancellation);
        }
        finally
        {
            ReportStandingProblems();
        }
    }

    private void ReportStandingProblems()
    {
        status.Set(Part.Influx, "restore", sender.AheadOfStore ? Restored : null);
        status.Set(Part.Influx, "version", sender.IsVersion3 ? Version3 : null);
        status.Set(
            Part.Influx,
            "deletion",
            sender.DeletionRefusal is not { } kept
                ? null
                : $"InfluxDB does not delete points ({kept}), so it may show values and open alerts that no longer hold. "
                    + "Twin goes on trying. Influx:Token needs the rights to read and to write."
        );
        status.Set(
            Part.Influx,
            "refusal",
            sender.WriteRefusal is not { } refusal
                ? null
                : $"InfluxDB lacks points that it has refused ({refusal}). The store keeps them: remove the cause, "
                    + $"then run 'twin resync'. To do without them, delete {RefusalNote.Name} in the data folder."
        );
    }

    private void Wake()
    {
        if (computed.CurrentCount == 0)
        {
            computed.Release();
        }
    }

    private void AddVitals(LineProtocol lines)
    {
        var now = clock.GetUtcNow();
        if (now - lastVitals?.At < VitalsPause)
        {
            return;
        }

        var reading = vitals.Read();
        lines.Begin(vitalsSeries);
        lines.Field("samples_per_s="u8, lastVitals is var (at, read) ? (reading.Samples.Read - read) / (now - at).TotalSeconds : 0);
        lines.Field("accepted="u8, reading.Samples.Accepted);
        lines.Field("duplicate="u8, reading.Samples.Duplicate);
        lines.Field("rejected="u8, reading.Samples.Rejected);
        lines.Field("turbines="u8, reading.Turbines);
        lines.Field("open_alerts="u8, reading.OpenAlerts);
        lines.Field("lag_s="u8, reading.LagS);
        lines.Field("data_age_s="u8, reading.DataAgeS);
        lines.Field("unsent_days="u8, reading.UnsentDays);
        lines.Field("ready="u8, reading.Ready ? 1 : 0);
        lines.End(now.ToUnixTimeMilliseconds());
        lastVitals = (now, reading.Samples.Read);
    }
}
