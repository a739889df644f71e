using System.Globalization;
using Twin.Core.Events;
using Twin.Core.Telemetry;
using Twin.Scada.Events;
using Twin.Scada.Payloads;

namespace Twin.Scada.Sources;

/// <summary>Finds the controller's status among the values of a source's messages.</summary>
internal sealed class StatusTags
{
    private readonly StatusEvents changes = new();
    private readonly List<(TurbineId Turbine, long TimeMs, int Rank, string Code)> found = [];

    // Where a turbine sends several, the best named one that has been seen stands, or they would take turns.
    private readonly Dictionary<TurbineId, int> bestRanks = [];

    public bool IsEmpty => found.Count == 0;

    public void Clear() => found.Clear();

    /// <summary>Notes the statuses of an entry, and returns whether they are all that it has.</summary>
    public bool Take(Entry entry, EntryOwner owner, EntryTime times)
    {
        var before = found.Count;
        foreach (var field in entry.Fields)
        {
            if (
                field is { Key.StatusRank: >= 0, Bad: false }
                && field.Text != JsonFields.NoScalar
                && owner.Of(entry, field.Key, out var turbine, counts: false) is null
                && turbine is { } id
                && times.Of(entry.Heading, field.Time, out var timeMs) is null
            )
            {
                found.Add((id, timeMs, field.Key.StatusRank, field.Text ?? field.Number.ToString(CultureInfo.InvariantCulture)));
            }
        }

        return found.Count > before && found.Count - before == entry.Fields.Count;
    }

    /// <summary>Adds the events that the message's statuses give.</summary>
    public void Finish(List<(TurbineId Turbine, TurbineEvent Event)> events)
    {
        if (bestRanks.Count > Limits.Turbines)
        {
            bestRanks.Clear();
        }

        foreach (var (turbine, _, rank, _) in found)
        {
            bestRanks[turbine] = Math.Min(rank, bestRanks.GetValueOrDefault(turbine, rank));
        }

        foreach (var (turbine, timeMs, rank, code) in found)
        {
            if (rank == bestRanks[turbine] && changes.Observe(turbine, timeMs, code) is { } status)
            {
                events.Add((turbine, status));
            }
        }
    }
}
