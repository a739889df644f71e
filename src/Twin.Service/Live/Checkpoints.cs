using Twin.Core.Telemetry;
using Twin.Service.Storage;

namespace Twin.Service.Live;

/// <summary>
/// Saves turbines a few at a time, so that ingest never waits long for the store, and drops the journal entries that
/// none of them needs any more. Call its methods with the fleet's gate held.
/// </summary>
internal sealed class Checkpoints(Fleet fleet, Store store, StoreSettings settings)
{
    /// <summary>Beyond this many unsaved samples, turbines are saved early to bound memory.</summary>
    public const int MostUnsavedSamples = 250_000;

    // How much of the journal a restart after a crash has to go through again.
    private const long SaveEveryMs = 30 * EventTime.SecondMs;
    private const int TurbinesPerSave = 16;
    private const int SamplesPerSave = 50_000;
    private const int PagesPerDrop = 64;

    private long droppedSeq;
    private long droppedAtMs;

    public bool Crowded => fleet.Turbines.Sum(turbine => (long)turbine.UnsavedSamples) > MostUnsavedSamples;

    /// <summary>The next few turbines to save, those that have waited longest first.</summary>
    /// <param name="all">Whether to take every unsaved turbine, and not only those that are due.</param>
    public List<LiveTurbine> Due(long nowMs, bool all)
    {
        var crowded = Crowded;
        var samples = 0;
        return
        [
            .. fleet
                .Turbines.Where(turbine =>
                    turbine.IsUnsaved(nowMs)
                    && !turbine.Failed
                    && (all || (crowded && turbine.UnsavedSamples > 0) || nowMs - turbine.SavedAtMs >= SaveEveryMs)
                )
                .OrderBy(turbine => turbine.SavedAtMs)
                .Take(TurbinesPerSave)
                .TakeWhile(turbine => (samples += turbine.UnsavedSamples) - turbine.UnsavedSamples < SamplesPerSave),
        ];
    }

    /// <summary>Whether the journal has long held entries that no turbine needs, as when they are all for one that has failed.</summary>
    public bool JournalLags(long nowMs) => nowMs - droppedAtMs >= SaveEveryMs && NeededSeq([]) - 1 > droppedSeq;

    /// <summary>A turbine whose rows the store refuses for good fails, and the others are saved without it.</summary>
    /// <param name="turbines">None may be stale.</param>
    public void Save(IReadOnlyList<LiveTurbine> turbines, long nowMs)
    {
        LiveTurbine? saving = null;
        var throughSeq = NeededSeq(turbines) - 1;
        try
        {
            store.Write(() =>
            {
                foreach (var turbine in turbines)
                {
                    saving = turbine;
                    store.Rejections.Add(turbine.Save(nowMs), nowMs, settings.RejectedKept);
                }

                saving = null;
                DropJournal(throughSeq);
            });
        }
        catch (Exception error) when (saving is not null && !StoreErrors.CanPass(error) && !StoreErrors.IsDamage(error))
        {
            fleet.Fail(saving, error);
            Save([.. turbines.Where(turbine => !turbine.Failed)], nowMs);
            return;
        }

        droppedSeq = throughSeq;
        droppedAtMs = nowMs;
        foreach (var turbine in turbines)
        {
            turbine.Saved(nowMs);
        }
    }

    /// <summary>Drops a few pages of fast samples that are past their time. Returns whether there were any.</summary>
    public bool DropOldSamples(long nowMs)
    {
        var failedRows = fleet.Turbines.Where(turbine => turbine.Failed).Select(turbine => turbine.Row);
        var changed = new List<LiveTurbine>();
        foreach (
            var (row, fromMs) in store.Turbines.FastPagesBefore(
                nowMs - (long)(settings.RawDays * EventTime.DayMs),
                failedRows,
                PagesPerDrop
            )
        )
        {
            // A page that has changed since it was stored is young again, and a stale turbine still needs its samples.
            var turbine = fleet.At(row);
            fleet.Try(turbine, () =>
            {
                if (!turbine.Stale && !turbine.IsPageChanged(fromMs))
                {
                    turbine.DropFastSamples(fromMs);
                    changed.Add(turbine);
                }
            });
        }

        if (changed.Count > 0)
        {
            Save([.. changed.Distinct().Where(turbine => !turbine.Failed)], nowMs);
        }

        return changed.Count > 0;
    }

    // The first entry that some turbine still needs once these have been saved.
    private long NeededSeq(IReadOnlyList<LiveTurbine> saved)
    {
        var skipped = saved.ToHashSet();
        long? neededSeq = null;
        foreach (var turbine in fleet.Turbines)
        {
            if (turbine.NeedsSeq < (neededSeq ?? long.MaxValue) && !skipped.Contains(turbine))
            {
                neededSeq = turbine.NeedsSeq;
            }
        }

        return neededSeq ?? (fleet.AppliedSeq + 1);
    }

    // What no turbine has taken leaves the journal for a place of its own, where it holds up no other.
    private void DropJournal(long throughSeq)
    {
        var failedRows = fleet.Turbines.Where(turbine => turbine.Failed).Select(turbine => turbine.Row).ToHashSet();
        var needsSorting = failedRows.Count > 0 || fleet.UnreadableEntries.Keys.Any(seq => seq > droppedSeq);
        for (var entry = needsSorting ? store.Journal.Next(0) : null; entry?.Seq <= throughSeq; entry = store.Journal.Next(entry.Seq))
        {
            if (fleet.UnreadableEntries.TryGetValue(entry.Seq, out var reason))
            {
                store.Rejections.Add([new Rejection("journal", reason, entry.Records, 1)], entry.ReceivedMs, settings.RejectedKept);
                continue;
            }

            foreach (var (row, records) in JournalCodec.Split(entry.Records, failedRows))
            {
                store.Journal.Park(row, entry with { Records = records });
            }
        }

        store.Journal.DropThrough(throughSeq);
    }
}
