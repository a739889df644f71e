using Twin.Service.Live;
using Twin.Service.Storage;

namespace Twin.Service.Saving;

/// <summary>Drops the journal entries that no turbine needs any more. Call its methods with the fleet's gate held.</summary>
internal sealed class JournalTrimmer(Fleet fleet, Store store, StoreSettings settings)
{
    /// <summary>The last entry that has been dropped. To be set once the transaction has committed.</summary>
    public long TrimmedSeq { get; set; }

    public bool CanTrim => LastUnneededSeq([]) > TrimmedSeq;

    /// <summary>The entry before the first that some turbine still needs, once these have been saved.</summary>
    public long LastUnneededSeq(HashSet<LiveTurbine> saved) =>
        fleet.Turbines.Where(turbine => !saved.Contains(turbine)).Min(turbine => turbine.Inputs.NeedsSeq - 1) ?? fleet.AppliedSeq;

    /// <summary>
    /// Part of the caller's transaction. What no turbine has taken moves to a place of its own, where it holds up no other.
    /// </summary>
    public void Trim(long throughSeq)
    {
        var failedRows = fleet.Turbines.Where(turbine => turbine.Failed).Select(turbine => turbine.Row).ToHashSet();
        var needsSorting = failedRows.Count > 0 || fleet.UnreadableEntries.Keys.Any(seq => seq > TrimmedSeq);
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
