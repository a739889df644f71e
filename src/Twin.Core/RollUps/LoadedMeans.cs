using Twin.Core.Telemetry;

namespace Twin.Core.RollUps;

/// <summary>
/// Tells a 10-minute mean that was loaded over a patchy stream of readings from a reading of that stream. A mean is
/// stamped on the grid, has another ten minutes before or after it, and does not fit the stream's own spacing.
/// </summary>
/// <param name="times">Sample times in order.</param>
/// <param name="masks">A bit for each signal that a sample holds.</param>
internal readonly ref struct LoadedMeans(ReadOnlySpan<long> times, ReadOnlySpan<int> masks)
{
    // A stream that misses a reading or two has not paused.
    private const int PauseSteps = 3;

    private readonly ReadOnlySpan<long> times = times;
    private readonly ReadOnlySpan<int> masks = masks;

    /// <param name="index">A sample at the very start of its slot.</param>
    /// <param name="stop">The first sample after the slot.</param>
    /// <param name="patchy">Whether the slot's readings leave a gap. Only then does the next slot's mean count as a sign.</param>
    public bool IsMean(int index, int stop, Signal signal, bool patchy)
    {
        var bit = signal.Bit();
        var first = Next(index, +1, bit);
        var second = Next(first, +1, bit);
        if ((masks[index] & bit) == 0 || first < 0 || first >= stop)
        {
            return false;
        }

        var following = stop < times.Length && times[stop] == times[index] + EventTime.SlotMs && (masks[stop] & bit) != 0 ? stop : -1;
        if (following < 0 && !HasOneBefore(index, bit))
        {
            return false;
        }

        var leadMs = Gap(index, first);
        var stepMs = second < stop ? Gap(first, second) : Cadence.NoGap;
        var streamIsEven =
            stepMs <= Cadence.FastMs && Next(second, +1, bit) is var third && (third < 0 || third >= stop || Gap(second, third) == stepMs);
        var offBeat = streamIsEven && leadMs % stepMs != 0 && Gap(Next(index, -1, bit), index) != leadMs;

        var pauseMs = Math.Max(EventTime.MinuteMs, PauseSteps * Math.Min(stepMs, EventTime.SlotMs));
        var standsApart = leadMs > pauseMs && Gap(Next(index, -1, bit), index) > pauseMs;

        // Where the stream has broken off, the next slot holds nothing but its mean.
        var meansFollow =
            patchy && following >= 0 && Gap(following, Next(following, +1, bit, RollUp.ContextSamples - 1)) == EventTime.SlotMs;
        return offBeat || standsApart || meansFollow;
    }

    private bool HasOneBefore(int index, int bit)
    {
        var from = Math.Max(0, index - RollUp.ContextSamples);
        return times[from..index].BinarySearch(times[index] - EventTime.SlotMs) is >= 0 and var found && (masks[from + found] & bit) != 0;
    }

    private long Gap(int earlier, int later) => earlier < 0 || later < 0 ? Cadence.NoGap : times[later] - times[earlier];

    // The nearest sample that holds the signal, or -1.
    private int Next(int index, int direction, int bit, int mostSteps = RollUp.ContextSamples)
    {
        for (var steps = 1; steps <= mostSteps && index >= 0; steps++)
        {
            var at = index + (direction * steps);
            if (at < 0 || at >= times.Length)
            {
                break;
            }

            if ((masks[at] & bit) != 0)
            {
                return at;
            }
        }

        return -1;
    }
}
