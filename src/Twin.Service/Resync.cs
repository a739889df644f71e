using Microsoft.Extensions.Logging.Abstractions;
using Twin.Core;
using Twin.Core.Farm;
using Twin.Service.Configuration;
using Twin.Service.Health;
using Twin.Service.Influx;
using Twin.Service.Ingest;
using Twin.Service.Ledger;
using Twin.Service.Live;
using Twin.Service.Notifications;
using Twin.Service.Saving;
using Twin.Service.Scheduling;
using Twin.Service.Storage;

namespace Twin.Service;

/// <summary>Leaves InfluxDB with exactly what a store holds of its farms.</summary>
internal static class Resync
{
    /// <summary>
    /// Works on a copy of the store, with the settings that its figures were computed with. So it changes nothing there,
    /// sends no notification, and can run beside the service.
    /// </summary>
    /// <returns>The number of points written, or null if a service that writes to the same place was asked to do it.</returns>
    public static async Task<long?> RunAsync(ServiceSettings settings, TimeProvider clock, CancellationToken cancellation)
    {
        var folder = Path.GetDirectoryName(StoreFile.Existing(settings.Store.Folder))!;
        if (settings.Influx.Url is null)
        {
            throw new InputException("Name the InfluxDB to write to, with --influx or Influx:Url.");
        }

        var copy = Directory.CreateDirectory(Path.Combine(folder, $"resync-{Path.GetRandomFileName()}")).FullName;
        try
        {
            StoreFile.Backup(folder, Path.Combine(copy, StoreFile.Name));
            using var store = StoreFile.Open(copy);
            var status = new ServiceStatus(NullLogger<ServiceStatus>.Instance);
            var fleet = new Fleet(store, null, AnalysisCatalog.Create, status, clock);
            var ledger = new AlertLedger(fleet, store, new NotificationSettings(), clock);
            var checkpoints = new Checkpoints(fleet, store, settings.Store, status, clock);
            var engine = new Engine(fleet, store, new Journal(store, settings.Store), ledger, checkpoints, settings.Store, status, clock);
            var view = new InfluxView(fleet, engine, ledger, store, clock, Random.Shared);

            // Beside a service that writes the same points, an older figure from here could land on its newer one.
            var sameTarget = view.Bookkeeping.Knows(settings.Influx.Target);
            if (StoreFile.IsInUse(folder) && sameTarget)
            {
                await File.WriteAllTextAsync(Path.Combine(folder, InfluxWorker.ResyncRequestFile), "", cancellation);
                return null;
            }

            engine.Load(cancellation);
            while (engine.Step() || !engine.Idle)
            {
                await Task.Delay(1, cancellation);
                if (status.Problems.TryGetValue(Part.Saving, out var problem))
                {
                    throw new IOException(problem);
                }
            }

            using var sender = new InfluxSender(settings.Influx, view, new RefusalNote(copy), clock);
            var whenAsked = Retry.Forever(error => error is InfluxException { RetryAfter: not null }, _ => { });
            sender.Resync();
            while (
                await whenAsked.ExecuteAsync(async attempt => await sender.SendAsync(null, attempt), cancellation)
                || fleet.Turbines.Any(turbine => turbine.Unsent.Any && !turbine.Failed)
            )
            {
                cancellation.ThrowIfCancellationRequested();
            }

            if ((status.Problems.GetValueOrDefault(Part.Engine) ?? status.Problems.GetValueOrDefault(Part.Analysis)) is { } leftOut)
            {
                throw new IOException($"Not everything could be written. {leftOut}");
            }

            if (sender.DeletionRefusal is { } kept)
            {
                throw new InfluxException(
                    $"The points were written, but InfluxDB keeps any that the store lacks, since it refuses to delete: {kept}"
                );
            }

            if (sender.WriteRefusal is { } refusal)
            {
                throw new InfluxException($"InfluxDB refused some of the points: {refusal}");
            }

            if (sameTarget)
            {
                new RefusalNote(folder).Clear();
            }

            return sender.PointsWritten;
        }
        finally
        {
            Directory.Delete(copy, recursive: true);
        }
    }
}
