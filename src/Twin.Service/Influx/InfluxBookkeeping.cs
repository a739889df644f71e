using Twin.Service.Ledger;
using Twin.Service.Live;
using Twin.Service.Storage;

namespace Twin.Service.Influx;

/// <summary>Keeps in the store which InfluxDB it writes to, which fields that may hold, and what it still has to drop.</summary>
internal sealed class InfluxBookkeeping(Fleet fleet, AlertLedger ledger, Store store, PointWriters writers, DailyPacing pacing)
{
    private const string TargetKey = "influx_target";

    private static readonly string[] PurgedMeasurements =
    [
        IntervalPoints.Measurement,
        DailyPoints.Measurement,
        DailyPoints.WindowMeasurement,
        DailyPoints.StopMeasurement,
        AlertPoints.Measurement,
        NowPoints.Measurement,
        ComponentPoints.IntervalMeasurement,
        ComponentPoints.DailyMeasurement,
    ];

    public StoreMark Mark { get; } = new(store);

    /// <summary>Set while InfluxDB does not delete. Purges then stay in the store, and no batch takes them.</summary>
    public bool PurgesWait { get; set; }

    /// <summary>Whether the store last wrote to this target, which a store that has never written has not.</summary>
    public bool Knows(string target) => target.Equals(store.Meta(TargetKey));

    /// <summary>Marks everything as unsent, and saves that before it records the target.</summary>
    public void StartOver(string target) => fleet.Locked(() => Resend([.. fleet.Turbines], () => store.SetMeta(TargetKey, target)));

    /// <summary>Has InfluxDB drop all that it holds of this store's farms, and get what the store has of them.</summary>
    public void PurgeFarms()
    {
        lock (fleet.Gate)
        {
            var farms = fleet.Farms.Select(farm => farm.Name).Union(Mark.EarlierFarms).ToList();
            store.Write(() => farms.ForEach(farm => store.Purges.Add(farm, null)));
        }
    }

    /// <summary>Notes deletions that were not done as purges of their turbines.</summary>
    public void Owe(IEnumerable<Deletion> deletions) =>
        store.Write(() => deletions.ToList().ForEach(deletion => store.Purges.AddUnlessWaiting(deletion.Farm, deletion.Turbine)));

    /// <summary>
    /// What a purge covers becomes unsent only now, or points that went out before it would not be written again.
    /// Call it with the fleet's gate held.
    /// </summary>
    public void AddPurges(InfluxBatch batch)
    {
        if (PurgesWait || store.Purges.All() is not [.., var last] all)
        {
            return;
        }

        var purges = all.Select(purge => (purge.Farm, purge.Turbine)).ToHashSet();
        var turbines = fleet
            .Turbines.Where(turbine => purges.Contains((turbine.Id.Farm, null)) || purges.Contains((turbine.Id.Farm, turbine.Id.Turbine)))
            .ToList();
        Resend(turbines, () => turbines.ForEach(turbine => store.SentFields.Clear(turbine.Row)));
        foreach (var (farm, turbine) in purges)
        {
            Array.ForEach(PurgedMeasurements, measurement => batch.DeleteAll(measurement, farm, turbine));
        }

        batch.LastPurge = last.Seq;
    }

    /// <summary>Must be on disk before the batch is sent.</summary>
    public void RecordBefore(InfluxBatch batch) => Record(batch.FieldChanges, change => change.Meanwhile);

    /// <summary>Once all its deletions are done.</summary>
    public void RecordAfter(InfluxBatch batch)
    {
        Record(batch.FieldChanges.FindAll(change => change.Afterwards is not null), change => change.Afterwards!);
        batch.DroppedSeries.ForEach(dropped => store.SentFields.Clear(dropped.Turbine, dropped.Series));
        if (batch.LastPurge is { } seq)
        {
            store.Purges.DropThrough(seq);
        }
    }

    private void Record(List<FieldChange> changes, Func<FieldChange, SentFields> fieldsOf)
    {
        if (changes.Count > 0)
        {
            store.Write(() =>
                changes.ForEach(change => store.SentFields.Write(change.Turbine, change.Series, change.Day, fieldsOf(change)))
            );
        }
    }

    private void Resend(List<LiveTurbine> turbines, Action alsoWrite)
    {
        foreach (var turbine in turbines)
        {
            turbine.Unsent.Days.UnionWith(turbine.Twin.Days.Select(day => day.Day));
            turbine.Unsent.AddDailyFrom(0);
            ledger.PageOf(turbine).Resend();
            writers.Forget(turbine);
            pacing.Forget(turbine);
        }

        ledger.Save();
        store.Write(() =>
        {
            turbines.ForEach(turbine => turbine.SaveUnsent());
            alsoWrite();
        });
    }
}
