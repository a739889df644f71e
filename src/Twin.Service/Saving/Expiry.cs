using Twin.Core.Telemetry;
using Twin.Service.Live;
using Twin.Service.Storage;

namespace Twin.Service.Saving;

/// <summary>Removes from the store what is past its time: fast samples, and what was forgotten and can no longer be brought back.</summary>
internal sealed class Expiry(Fleet fleet, Store store, Checkpoints checkpoints, StoreSettings settings)
{
    private const int PagesAtOnce = 64;

    /// <summary>Takes the fleet's gate.</summary>
    /// <returns>Whether it dropped samples, of which more may then wait.</returns>
    public bool Run(long nowMs)
    {
        var thinned = new HashSet<LiveTurbine>();
        var saved = fleet.Locked(() => checkpoints.TryWrite(() => DropFastSamples(nowMs, thinned)));
        checkpoints.TryWrite(() => store.Actions.Expire(nowMs));
        return saved && thinned.Count > 0;
    }

    private void DropFastSamples(long nowMs, HashSet<LiveTurbine> thinned)
    {
        var failedRows = fleet.Turbines.Where(turbine => turbine.Failed).Select(turbine => turbine.Row);
        var beforeMs = nowMs - (long)(settings.RawDays * EventTime.DayMs);
        foreach (var (row, fromMs) in store.Turbines.FastPagesBefore(beforeMs, failedRows, PagesAtOnce))
        {
            // A page that has changed since it was stored is young again, and a stale turbine still needs its samples.
            var turbine = fleet.At(row);
            fleet.Try(turbine, () =>
            {
                if (!turbine.Stale && !turbine.Inputs.Samples.IsPageChanged(fromMs))
                {
                    turbine.Inputs.Samples.DropFast(fromMs);
                    turbine.Unsent.Unsaved = true;
                    thinned.Add(turbine);
                }
            });
        }

        if (thinned.Count > 0)
        {
            checkpoints.Save(thinned);
        }
    }
}
