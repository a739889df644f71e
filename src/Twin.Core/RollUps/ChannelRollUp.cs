using Twin.Core.Packing;
using Twin.Core.Telemetry;

namespace Twin.Core.RollUps;

/// <summary>
/// Turns a channel's readings into the means of a day's slots. An ordinary reading counts for its own slot. One that was
/// sent on change holds until the next, for at most a day, and not past a slot in which the turbine was not heard.
/// </summary>
internal static class ChannelRollUp
{
    // A reading that follows a pause this long is a mean, and belongs to the slot whose start it only just misses.
    private const long MeanAfterMs = EventTime.SlotMs - (2 * Cadence.JitterMs);

    /// <returns>Whether any slot has a value.</returns>
    public static bool Fill(
        ReadOnlySpan<ChannelReading> dayBefore,
        ReadOnlySpan<ChannelReading> day,
        ReadOnlySpan<bool> heard,
        Span<double> slots
    )
    {
        Span<double> weights = stackalloc double[EventTime.SlotsPerDay];
        slots.Clear();

        // Of the day before, only the last reading can reach into this one, and only its predecessor says whether it is a mean.
        var previousMs = dayBefore.Length > 1 ? dayBefore[^2].OffsetMs - EventTime.DayMs : -2 * EventTime.DayMs;
        for (var i = dayBefore.IsEmpty ? 0 : -1; i < day.Length; i++)
        {
            var reading = i < 0 ? dayBefore[^1] : day[i];
            var timeMs = reading.OffsetMs - (i < 0 ? EventTime.DayMs : 0);
            if (reading.Holds)
            {
                var nextMs = i + 1 < day.Length ? day[i + 1].OffsetMs : EventTime.DayMs;
                AddHeld(reading.Celsius, timeMs, Math.Min(nextMs, timeMs + EventTime.DayMs), heard, slots, weights);
            }
            else if (timeMs + (timeMs - previousMs >= MeanAfterMs ? Cadence.JitterMs : 0) is >= 0 and < EventTime.DayMs and var placedMs)
            {
                slots[(int)(placedMs / EventTime.SlotMs)] += reading.Celsius;
                weights[(int)(placedMs / EventTime.SlotMs)]++;
            }

            previousMs = timeMs;
        }

        for (var slot = 0; slot < slots.Length; slot++)
        {
            slots[slot] = Channels.Rounded(slots[slot] / weights[slot]);
        }

        return weights.ContainsAnyExcept(0);
    }

    private static void AddHeld(
        double celsius,
        long fromMs,
        long untilMs,
        ReadOnlySpan<bool> heard,
        Span<double> sums,
        Span<double> weights
    )
    {
        for (var atMs = Math.Max(0, fromMs); atMs < untilMs && !double.IsNaN(celsius); )
        {
            var slot = (int)(atMs / EventTime.SlotMs);
            if (atMs != fromMs && !heard[slot])
            {
                return;
            }

            var endMs = Math.Min(untilMs, (slot + 1) * EventTime.SlotMs);
            var share = (double)(endMs - atMs) / EventTime.SlotMs;
            sums[slot] += share * celsius;
            weights[slot] += share;
            atMs = endMs;
        }
    }
}
