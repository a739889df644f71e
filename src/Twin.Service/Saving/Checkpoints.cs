using Twin.Core.Telemetry;
using Twin.Service.Health;
using Twin.Service.Live;
using Twin.Service.Storage;

namespace Twin.Service.Saving;

/// <summary>
/// Saves turbines a few at a time, so that ingest never waits long for the store. Call its methods with the fleet's gate held.
/// </summary>
internal sealed class Checkpoints(Fleet fleet, Store store, StoreSettings settings, ServiceStatus status, TimeProvider clock)
{
    // Set in the store while a saved day may have changed findings, of other turbines too, that are not saved in their turn.
    // A crash would otherwise forget that InfluxDB lacks them.
    private const string UnjudgedKey = "unjudged";

    // Beyond this many unsaved samples, turbines are saved early to bound memory.
    private const int MostUnsavedSamples = 250_000;

    // How much of the journal a restart after a crash has to go through again.
    private const long SaveEveryMs = 30 * EventTime.SecondMs;
    private const int TurbinesPerSave = 16;
    private const int SamplesPerSave = 50_000;

    private readonly JournalTrimmer trimmer = new(fleet, store, settings);
    private long savedAtMs;

    /// <summary>Whether so many samples are unsaved that no turbine should wait for its time.</summary>
    public bool Crowded => fleet.Turbines.Sum(turbine => (long)turbine.Inputs.UnsavedSamples) > MostUnsavedSamples;

    /// <summary>Whether the store may lack the note that findings have changed, so that all must be sent again after a start.</summary>
    public bool StoreIsUnjudged => store.Meta(UnjudgedKey) is 1L;

    private bool FleetIsUnjudged => fleet.AnyFarmStale() || fleet.Turbines.Any(turbine => turbine.Figures.FindingsUnsaved);

    /// <summary>Saves the next few turbines, and returns whether it saved anything.</summary>
    /// <param name="all">Whether to take any unsaved turbine, and not only those that are due.</param>
    public bool SaveDue(bool all)
    {
        var due = Due(clock.NowMs(), all);
        fleet.ComputeStale(due);

        // The journal can hold entries that no turbine needs, as when they are all for one that has failed.
        var journalLags = clock.NowMs() - savedAtMs >= SaveEveryMs && trimmer.CanTrim;
        if (due.TrueForAll(turbine => turbine.Failed) && !journalLags)
        {
            return false;
        }

        return TryWrite(() =>
        {
            SetUnjudged(StoreIsUnjudged || FleetIsUnjudged);
            Save(due);
            status.Recover(Part.Saving);
            SetUnjudged(FleetIsUnjudged);
        });
    }

    /// <summary>Leaves the store with all that these turbines have, but for any that fails, so that it can be changed there.</summary>
    public void SaveBeforeChange(IReadOnlyList<LiveTurbine> turbines)
    {
        fleet.ComputeStale(turbines);
        SetUnjudged(true);
        Save(turbines);
    }

    /// <summary>
    /// Saves those that have not failed. One whose rows the store refuses for good fails, and the others are saved without it.
    /// </summary>
    /// <param name="wanted">None may be stale.</param>
    public void Save(IEnumerable<LiveTurbine> wanted)
    {
        var nowMs = clock.NowMs();
        var turbines = wanted.Where(turbine => !turbine.Failed).ToList();
        var throughSeq = trimmer.LastUnneededSeq([.. turbines]);
        LiveTurbine? saving = null;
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
                trimmer.Trim(throughSeq);
            });
        }
        catch (Exception error) when (saving is not null && !StoreErrors.CanPass(error) && !StoreErrors.IsDamage(error))
        {
            fleet.Fail(saving, error);
            Save(turbines);
            return;
        }

        trimmer.TrimmedSeq = throughSeq;
        savedAtMs = nowMs;
        turbines.ForEach(turbine => turbine.Saved(nowMs));
    }

    /// <summary>Returns false, and shows the problem, if the store cannot be written for now.</summary>
    public bool TryWrite(Action write)
    {
        try
        {
            write();
            return true;
        }
        catch (Exception error) when (StoreErrors.CanPass(error))
        {
            status.Fail(Part.Saving, $"{store.Describe(error)}. Results stay in memory {StoreErrors.Until(error)}.");
            return false;
        }
    }

    // Those that have waited longest go first.
    private List<LiveTurbine> Due(long nowMs, bool all)
    {
        var crowded = Crowded;
        var candidates = fleet.Turbines.Where(turbine =>
            turbine.IsUnsaved(nowMs)
            && !turbine.Failed
            && (all || (crowded && turbine.Inputs.UnsavedSamples > 0) || nowMs - turbine.SavedAtMs >= SaveEveryMs)
        );
        var next = candidates.OrderBy(turbine => turbine.SavedAtMs).Take(TurbinesPerSave).ToList();
        return [.. next.TakeWhile((_, before) => next.Take(before).Sum(turbine => turbine.Inputs.UnsavedSamples) < SamplesPerSave)];
    }

    private void SetUnjudged(bool unjudged)
    {
        if (StoreIsUnjudged != unjudged)
        {
            store.SetMeta(UnjudgedKey, unjudged ? 1L : 0L);
        }
    }
}
