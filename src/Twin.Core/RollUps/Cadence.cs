using System.Runtime.CompilerServices;
using Twin.Core.Telemetry;

namespace Twin.Core.RollUps;

/// <summary>
/// Works out how long a sample stands for from the spacing of its neighbours. It looks no further than
/// <see cref="RollUp.ContextSamples"/> each way, so a late sample changes only what lies near it.
/// </summary>
/// <param name="times">Sample times in order.</param>
/// <param name="masks">A bit for each signal that a sample holds. Signals that come in separate messages keep their own spacing.</param>
internal readonly ref struct Cadence(ReadOnlySpan<long> times, ReadOnlySpan<int> masks)
{
    /// <summary>How far a 10-minute stamp may lie off its grid.</summary>
    public const long JitterMs = EventTime.MinuteMs;

    /// <summary>Values at most this far apart are readings, and not means. Such a value holds across a pause of this length.</summary>
    public const long FastMs = EventTime.MinuteMs;

    /// <summary>Power's bit in a sample's mask.</summary>
    public const int Power = 1 << (int)Signal.PowerKw;

    /// <summary>Stands for the gap to a sample that is not there.</summary>
    public const long NoGap = long.MaxValue;

    private const long ShortMs = EventTime.SlotMs - JitterMs;
    private const long NominalMaxMs = EventTime.SlotMs + JitterMs;
    private const long CoarsestMs = EventTime.HourMs + (5 * JitterMs);

    private const int GapsPerSide = 8;

    private const int PowerOrWind = Power | (1 << (int)Signal.WindSpeedMs);

    private readonly ReadOnlySpan<long> times = times;
    private readonly ReadOnlySpan<int> masks = masks;

    /// <summary>The sample's duration, and whether it is one of several that make up a slot.</summary>
    public (long DurationMs, bool Fast) Of(int index)
    {
        var (next, afterNext) = Gaps(index, +1);
        if (next == EventTime.SlotMs && afterNext == next)
        {
            return (next, false);
        }

        // Like the steady run of means above, the midst of a fast stream needs no look back.
        if (next <= FastMs && afterNext < ShortMs)
        {
            return (next, true);
        }

        var (previous, beforePrevious) = Gaps(index, -1);
        var startsSlowRun = next is >= ShortMs and <= CoarsestMs && Math.Abs(afterNext - next) <= JitterMs;

        // One short gap among long ones is a stray stamp, not a fast stream.
        var fast =
            (next < ShortMs && (previous < ShortMs || afterNext < ShortMs || (previous == NoGap && afterNext == NoGap)))
            || (previous < ShortMs && !startsSlowRun && (beforePrevious < ShortMs || (next == NoGap && beforePrevious == NoGap)));
        if (!fast)
        {
            return (SlowDurationMs(index, next), false);
        }

        var longestUsual = Math.Max(previous <= NominalMaxMs ? previous : 0, afterNext <= NominalMaxMs ? afterNext : 0);
        var bridged = next < ShortMs && (longestUsual == 0 || next <= Math.Max(FastMs, longestUsual * 3 / 2));
        return (
            bridged ? next
            : previous < ShortMs ? previous
            : afterNext,
            true
        );
    }

    /// <summary>Whether a slow sample has a slow neighbour. The duration of one that stands alone is only assumed.</summary>
    public bool IsInSlowRun(int index)
    {
        var (next, afterNext) = Gaps(index, +1);
        var (previous, beforePrevious) = Gaps(index, -1);
        return (next is >= ShortMs and <= CoarsestMs && afterNext >= ShortMs)
            || (previous is >= ShortMs and <= CoarsestMs && beforePrevious >= ShortMs);
    }

    // Missing rows lengthen gaps and never shorten them, so the shortest gap nearby is the cadence. An unbroken run on
    // one side overrules the other side, where the cadence may have been another.
    private long SlowDurationMs(int index, long next)
    {
        if (next <= NominalMaxMs)
        {
            return EventTime.SlotMs;
        }

        var before = SlowGaps(index, -1);
        var after = SlowGaps(index, +1);
        var cadence =
            after.Regular ? after.ShortestMs
            : before.Regular ? before.ShortestMs
            : before.Count + after.Count >= 2 ? Math.Min(before.ShortestMs, after.ShortestMs)
            : NoGap;
        if (cadence is <= NominalMaxMs or > CoarsestMs)
        {
            return EventTime.SlotMs;
        }

        // Coarse cadences are whole multiples of five minutes, give or take the jitter of the stamps.
        const long step = 5 * EventTime.MinuteMs;
        var duration = Math.Min(cadence, next);
        var rounded = (duration + (step / 2)) / step * step;
        return Math.Abs(rounded - duration) <= JitterMs ? rounded : duration;
    }

    private (long ShortestMs, int Count, bool Regular) SlowGaps(int index, int direction)
    {
        long shortest = NoGap,
            longest = 0;
        var count = 0;

        // A row with wind and no power is the same kind of row with a value missing, and not a sign of coarser power.
        var kind = (masks[index] & PowerOrWind) != 0 ? PowerOrWind : masks[index];
        for (int steps = 1, previous = index; steps <= RollUp.ContextSamples && count < GapsPerSide; steps++)
        {
            var at = index + (direction * steps);
            if (at < 0 || at >= times.Length)
            {
                break;
            }

            if (!Shares(at, kind))
            {
                continue;
            }

            var gap = Math.Abs(times[at] - times[previous]);
            previous = at;
            if (gap >= ShortMs)
            {
                (shortest, longest) = (Math.Min(shortest, gap), Math.Max(longest, gap));
                count++;
            }
        }

        return (shortest, count, count == GapsPerSide && longest - shortest <= JitterMs);
    }

    // A sample with no value at all still marks the cadence.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Shares(int index, int kind) => (masks[index] & kind) != 0 || masks[index] == 0 || kind == 0;

    // The gaps to the nearest and on to the second nearest sample that share a signal with this one. Energy rests on
    // power, so that keeps its own spacing even where faster signals come with it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (long First, long Second) Gaps(int index, int direction)
    {
        var (first, kind) = (NoGap, (masks[index] & Power) != 0 ? Power : masks[index]);
        for (var steps = 1; steps <= RollUp.ContextSamples; steps++)
        {
            var at = index + (direction * steps);
            if (at < 0 || at >= times.Length)
            {
                break;
            }

            if (!Shares(at, kind))
            {
                continue;
            }

            var distance = Math.Abs(times[at] - times[index]);
            if (first != NoGap)
            {
                return (first, distance - first);
            }

            first = distance;
        }

        return (first, NoGap);
    }
}
