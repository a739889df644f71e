using Twin.Core.Telemetry;
using Twin.Service.Configuration;
using Twin.Service.Ingest;
using Twin.Service.Storage;

namespace Twin.Service.Live;

/// <summary>
/// Saves turbines a few at a time, so that ingest never waits long for the store, and drops the journal entries that
/// none of them needs any more. Call its methods with the fleet's gate held.
/// </summary>
internal sealed class Checkpoints(Fleet fleet, Store store, Journal journal, StoreSettings settings)
{
    /// <summary>Beyond this many unsaved samples, turbines are saved early to bound memory.</summary>
    public const int MostUnsavedSamples = 500_000;

    // How much of the journal a restart after a crash has to go through again.
    private const long SaveEveryMs = 30 * EventTime.SecondMs;
    private const int TurbinesPerSave = 16;
    private const int SamplesPerSave = 50_000;
    private const int PagesPerAgeing = 64;

    /// <summary>The next few turbines to save, those that have waited longest first.</summary>
    /// <param name="all">Whether to take every unsaved turbine, and not only those that are due.</param>
    public List<LiveTurbine> Due(long nowMs, bool all)
    {
        var crowded = fleet.Turbines.Sum(turbine => (long)turbine.UnsavedSamples) > MostUnsavedSamples;
        var samples = 0;
        return [.. fleet.Turbines
            .Where(turbine => turbine.Unsaved && !turbine.Failed && (all || (crowded && turbine.UnsavedSamples > 0) || nowMs - turbine.SavedAtMs >= SaveEveryMs))
            .OrderBy(turbine => turbine.SavedAtMs)
            .Take(TurbinesPerSave)
            .TakeWhile(turbine => (samples += turbine.UnsavedSamples) - turbine.UnsavedSamples < SamplesPerSave)];
    }

    /// <param name="turbines">None may be stale.</param>
    public void Save(IReadOnlyList<LiveTurbine> turbines, long nowMs)
    {
        var neededSeq = fleet.Turbines.Except(turbines).Min(turbine => turbine.NeedsSeq) ?? (fleet.AppliedSeq + 1);
        store.Write(() =>
        {
            foreach (var turbine in turbines)
            {
                turbine.Save(nowMs);
            }

            journal.DropThrough(neededSeq - 1);
        });
        foreach (var turbine in turbines)
        {
            turbine.Saved(nowMs);
        }
    }

    /// <summary>Drops a few pages of fast samples that are past their time. Returns whether there were any.</summary>
    public bool AgeOut(long nowMs)
    {
        var pages = store.Query(
            "SELECT turbine, from_ms FROM samples WHERE fast_until_ms < ?1 ORDER BY fast_until_ms LIMIT ?2",
            row => (Turbine: fleet.At(row.GetInt32(0)), FromMs: row.GetInt64(1)),
            nowMs - (long)(settings.RawDays * EventTime.DayMs),
            PagesPerAgeing);

        // A page that has changed since it was stored is young again, and a stale turbine still needs its samples.
        pages.RemoveAll(page => page.Turbine.Stale || page.Turbine.Failed || page.Turbine.IsPageChanged(page.FromMs));
        pages.ForEach(page => page.Turbine.AgeOut(page.FromMs));
        if (pages.Count > 0)
        {
            Save([.. pages.Select(page => page.Turbine).Distinct()], nowMs);
        }

        return pages.Count > 0;
    }
}
