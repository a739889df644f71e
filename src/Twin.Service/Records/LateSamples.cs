using Twin.Core.Telemetry;
using Twin.Service.Storage;

namespace Twin.Service.Records;

/// <summary>
/// Samples that came for a sealed interval and hold only signals which it has. They have an effect only as a whole new
/// set, so they are given a moment to become one. After that they are rejected with the reason.
/// </summary>
internal sealed class LateSamples
{
    // A replay sends the rest of an interval with its next message.
    private const long GraceMs = 2 * EventTime.SecondMs;

    private readonly SortedDictionary<long, Waiting> bySlot = [];

    public bool AnyOverdue(long nowMs) => bySlot.Count > 0 && Overdue(nowMs).Count > 0;

    public void Add(in Sample sample, long receivedMs)
    {
        var slotMs = EventTime.StartOfSlot(sample.TimeMs);
        var waiting = bySlot.GetValueOrDefault(slotMs);
        bySlot[slotMs] = new Waiting(waiting.Samples + 1, waiting.Signals | sample.Values.Present(), receivedMs);
    }

    /// <summary>Notes that a whole new set of readings has replaced these signals of a slot.</summary>
    public void TookEffect(long slotMs, int signals)
    {
        if (bySlot.TryGetValue(slotMs, out var waiting) && (waiting.Signals & signals) != 0)
        {
            bySlot.Remove(slotMs);
        }
    }

    /// <summary>One rejection for all samples whose moment has passed, or none.</summary>
    public List<Rejection> Rejections(TurbineId turbine, long nowMs)
    {
        var slots = Overdue(nowMs);
        if (slots.Count == 0)
        {
            return [];
        }

        var count = slots.Sum(slotMs => bySlot[slotMs].Samples);
        var reason =
            FormattableString.Invariant($"{count} {(count == 1 ? "sample" : "samples")} between {EventTime.Format(slots[0])} ")
            + FormattableString.Invariant($"and {EventTime.Format(slots[^1] + EventTime.SlotMs)} can have no effect: ")
            + "the raw samples of that time are past Store:RawDays, and only their 10-minute means remain. "
            + "To correct a mean, send all of its readings again, or a series of 10-minute means";
        return [new Rejection(turbine.ToString(), reason, [], count)];
    }

    /// <summary>Forgets the samples of <see cref="Rejections"/> once those are stored, and returns their number.</summary>
    public int RemoveRejected(long nowMs)
    {
        var count = 0;
        foreach (var slotMs in Overdue(nowMs))
        {
            count += bySlot[slotMs].Samples;
            bySlot.Remove(slotMs);
        }

        return count;
    }

    private List<long> Overdue(long nowMs) => [.. bySlot.Where(slot => nowMs - slot.Value.ReceivedMs >= GraceMs).Select(slot => slot.Key)];

    private readonly record struct Waiting(int Samples, int Signals, long ReceivedMs);
}
