using Twin.Core.Events;
using Twin.Core.Telemetry;
using Twin.Service.Storage;

namespace Twin.Service.Records;

/// <summary>One turbine's events, all in memory, and which of them the store lacks.</summary>
internal sealed class StoredEvents(TurbineRecord record)
{
    // Null for one that has been removed.
    private readonly Dictionary<(long StartMs, string Key), TurbineEvent?> unsaved = [];
    private int refused;
    private long lastOverrideMs;

    public EventLog Log { get; } = new();

    public void Load()
    {
        record.ReadEvents().ForEach(happened => Log.Add(happened));
        lastOverrideMs = Log.Overrides.Max(entered => entered.EnteredMs) ?? 0;
    }

    /// <returns>Whether anything has changed.</returns>
    public bool Apply(RecordKind kind, TurbineEvent happened, long receivedMs)
    {
        var key = (happened.StartMs, happened.Key);
        if (kind == RecordKind.EventRemoval)
        {
            unsaved[key] = null;
            return Log.Remove(happened);
        }

        if (!Log.HasRoomFor(happened))
        {
            refused++;
            return false;
        }

        // Only this time keeps the order of overrides in the store, so it rises even within one message, or if the clock is set back.
        if (happened.Override)
        {
            lastOverrideMs = Math.Max(receivedMs, lastOverrideMs + 1);
        }

        if (Log.Add(happened with { EnteredMs = happened.Override ? lastOverrideMs : receivedMs }) is not { } merged)
        {
            return false;
        }

        unsaved[key] = merged;
        return true;
    }

    /// <summary>Part of the caller's transaction.</summary>
    /// <returns>One rejection for all events that found no room, or none.</returns>
    public List<Rejection> Save(TurbineId turbine)
    {
        foreach (var (key, happened) in unsaved)
        {
            if (happened is null)
            {
                record.DeleteEvent(key.StartMs, key.Key);
            }
            else
            {
                record.WriteEvent(happened);
            }
        }

        return refused == 0 ? [] : [new Rejection(turbine.ToString(), EventLog.WhyFull, [], refused)];
    }

    /// <summary>After the transaction has committed.</summary>
    public void Saved()
    {
        unsaved.Clear();
        refused = 0;
    }
}
