using Twin.Core.Telemetry;
using Twin.Scada.Payloads;
using Twin.Scada.Topics;

namespace Twin.Scada.Sources;

/// <summary>
/// Values that are sent on change hold for as long as their turbine is heard. This gives the values without a reading that
/// say so: one for each slot in which it is heard, however many messages show that, and one where its link ends.
/// </summary>
/// <param name="values">Those of the message that is being read.</param>
internal sealed class SignsOfLife(EntryOwner owner, EntryTime times, TagChoice choice, List<MessageValue> values)
{
    private readonly Dictionary<TurbineId, long> lastSlotMs = [];

    /// <summary>Tags that are no signal still show that the turbine is not silent.</summary>
    public void AddOtherTags(Entry entry)
    {
        Field? field = entry.Fields.Count > 0 ? entry.Fields[0] : null;
        if (
            field?.Bad != true
            && owner.Of(entry, field?.Key, out var turbine, counts: false) is null
            && turbine is { } id
            && choice.Knows(id)
            && times.Of(entry.Heading, field?.Time, out var timeMs) is null
        )
        {
            Add(id, timeMs);
        }
    }

    /// <summary>A heartbeat repeats a value with its old stamp, in a message with a new one.</summary>
    public void AddHeartbeat(Entry entry, in MessageValue last)
    {
        if (
            entry.Heading.Time is not null
            && times.Of(entry.Heading, null, out var sentMs) is null
            && sentMs - last.TimeMs >= EventTime.SlotMs
        )
        {
            Add(last.Turbine, sentMs);
        }
    }

    public void AddOutage(NameParts turbine, long timeMs)
    {
        if (owner.Of(turbine) is { } id && choice.Knows(id) && times.IsInRange(timeMs))
        {
            values.Add(new MessageValue(id, timeMs, SampleNumber: 0, OnChange: true) { Outage = true });
        }
    }

    private void Add(TurbineId turbine, long timeMs)
    {
        var slotMs = EventTime.StartOfSlot(timeMs);
        if (lastSlotMs.GetValueOrDefault(turbine) != slotMs)
        {
            lastSlotMs[turbine] = slotMs;
            values.Add(new MessageValue(turbine, slotMs, SampleNumber: 0, OnChange: true));
        }
    }
}
